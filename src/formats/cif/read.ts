// PDBx/mmCIF: atom_site, cell, symmetry, struct and the assembly categories. Names and numbers are the author's where
// the file has them, as in a PDB file. A Chemical Component Dictionary entry reads as its one molecule.
import { bondByTemplate } from "../../biopolymers/bonds.js";
import { show } from "../../checks.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { cellFromParameters, isPlaceholder, orientedCell } from "../crystal.js";
import { type Species, speciesOf } from "../element-label.js";
import { addFrame } from "../frames.js";
import { ModelBuilder } from "../model-builder.js";
import { inferSpecies } from "../pdb/elements.js";
import { readAssemblies } from "./assemblies.js";
import { templatesOf } from "./components.js";
import { CELL_ITEMS, crystalReader, isCrystal } from "./crystal.js";
import { spaceGroupOf } from "./symmetry.js";
import { type Block, type Table, itemsOf, parseCif } from "./syntax.js";

function readCell(block: Block, { name, onWarning = console.warn }: ReadOptions): number[] | undefined {
  const [table, sites] = [block.get("cell"), block.get("atom_sites")];
  if (!table) return undefined;
  const parameters = CELL_ITEMS.map((item, k) => table.real(0, item, k < 3 ? 0 : 90));
  if (isPlaceholder(parameters)) return undefined;
  const cell = cellFromParameters(parameters);
  if (!cell) throw table.error(0, "these lengths and angles make a singular cell. Correct or remove them.");
  if (!sites?.text(0, "fract_transf_matrix[1][1]")) return cell;
  const matrix = [1, 2, 3].flatMap((i) =>
    [1, 2, 3].map((j) => sites.real(0, `fract_transf_matrix[${i}][${j}]`, 0)),
  );
  const turned = orientedCell(cell, matrix);
  if (!turned)
    onWarning(`${name ?? "The file"}: fract_transf_matrix does not fit the cell, and is not used.`);
  return turned ?? cell;
}

function speciesAt(table: Table, row: number, name: string, residue: string): Species {
  const symbol = table.text(row, "type_symbol");
  const species = symbol ? speciesOf(symbol) : inferSpecies(` ${name}`, residue);
  if (!species)
    throw table.error(
      row,
      `${show(symbol || name)} is an unknown element. Write a symbol such as FE as the type_symbol, or X for a dummy atom.`,
    );
  return species;
}

function wholeAt(table: Table, row: number, item: string, blank: number, limit = 2 ** 31): number {
  const value = table.real(row, item, blank);
  if (!Number.isInteger(value) || Math.abs(value) >= limit)
    throw table.error(row, `${item} is ${value}, but must be a whole number below ${limit}. Correct it.`);
  return value;
}

function addAtom(
  builder: ModelBuilder,
  table: Table,
  row: number,
  next: number | undefined,
  coordinates: string[],
): void {
  const name = table.text(row, "auth_atom_id", "label_atom_id", "atom_id");
  const residue = table.text(row, "auth_comp_id", "label_comp_id", "comp_id");
  const [x, y, z] = coordinates.map((item) => table.real(row, item));
  const atom = builder.add(speciesAt(table, row, name, residue), x, y, z);
  const { sites } = builder;
  const subchain = table.text(row, "label_asym_id");
  const polymer = table.text(row, "label_seq_id") !== "";
  sites.name.set(atom, name);
  sites.residueName.set(atom, residue);
  sites.altLoc.set(atom, table.text(row, "label_alt_id"));
  sites.insertionCode.set(atom, table.text(row, "pdbx_pdb_ins_code"));
  sites.chain.set(atom, table.text(row, "auth_asym_id") || subchain);
  sites.subchain.set(atom, subchain);
  sites.serial[atom] = Number(table.text(row, "id")) || atom + 1;
  sites.residueNumber[atom] = wholeAt(table, row, "auth_seq_id", wholeAt(table, row, "label_seq_id", 1));
  sites.occupancy[atom] = table.real(row, "occupancy", 1);
  sites.bFactor[atom] = table.real(row, "b_iso_or_equiv", 0);
  sites.charge[atom] = wholeAt(
    table,
    row,
    table.columns.has("charge") ? "charge" : "pdbx_formal_charge",
    0,
    100,
  );
  sites.hetero[atom] = Number(
    table.columns.has("group_pdb") ? table.text(row, "group_pdb") !== "ATOM" : !polymer,
  );
  sites.ter[atom] = Number(polymer && (next === undefined || table.text(next, "label_asym_id") !== subchain));
}

function readModels(block: Block, table: Table, options: ReadOptions): Molecule[] {
  const cell = readCell(block, options);
  const chainOf = new Map<string, string>();
  const entry = { records: [], assemblies: {}, spaceGroup: spaceGroupOf(itemsOf(block)) || undefined };
  const builder = new ModelBuilder(table.rows, options.name);
  // The rows of the models may be interleaved.
  const rowsOf = new Map<string, number[]>();
  for (let row = 0; row < table.rows; row++) {
    const model = table.text(row, "pdbx_pdb_model_num");
    if (!rowsOf.get(model)?.push(row)) rowsOf.set(model, [row]);
  }
  const models = Array.from(rowsOf.values(), (rows) => {
    rows.forEach((row, k) => {
      addAtom(builder, table, row, rows[k + 1], ["cartn_x", "cartn_y", "cartn_z"]);
      chainOf.set(table.text(row, "label_asym_id"), table.text(row, "auth_asym_id", "label_asym_id"));
    });
    return builder.finish(cell, entry);
  });
  entry.assemblies = readAssemblies(block, chainOf);
  for (const model of models) model.title = block.get("struct")?.text(0, "title").trim() ?? "";
  return models;
}

function readComponent(block: Block, table: Table, name: string | undefined): Molecule[] {
  const choices = ["pdbx_model_cartn_#_ideal", "model_cartn_#", "#"].map((item) =>
    ["x", "y", "z"].map((axis) => item.replace("#", axis)),
  );
  const coordinates = choices.find(([x]) => table.map((row) => table.text(row, x)).every(Boolean));
  if (!coordinates) return [];
  const builder = new ModelBuilder(table.rows, name);
  table.map((row) => addAtom(builder, table, row, row + 1 < table.rows ? row + 1 : undefined, coordinates));
  const molecule = builder.finish(undefined, { records: [], assemblies: {} });
  for (const template of templatesOf(block)) bondByTemplate(molecule.residues[0], template);
  return [molecule];
}

/**
 * One molecule for each model of an mmCIF file, without bonds; for each entry of a component dictionary, with them;
 * or for each block of a crystal CIF.
 * @throws InputError, with the line, if the file is damaged or has no atoms.
 */
export function readMmcif(source: Source, options: ReadOptions = {}): Molecule[] {
  const { blocks, errorAtEnd } = parseCif(source, options.name ?? "mmCIF text");
  const readCrystal = crystalReader(options);
  const frames: Molecule[] = [];
  const read = (block: Block) => {
    const [atoms, component] = [block.get("atom_site"), block.get("chem_comp_atom")];
    if (isCrystal(block)) return readCrystal(block);
    if (atoms) return readModels(block, atoms, options);
    return component?.rows ? readComponent(block, component, options.name) : [];
  };
  for (const block of blocks)
    for (const frame of read(block)) addFrame(frames, frame, options.name ?? "The file");
  if (frames.length > 0) return frames;
  throw errorAtEnd(
    "the file has no atoms in an atom_site table. Is it a CIF file of a structure, and whole?",
  );
}
