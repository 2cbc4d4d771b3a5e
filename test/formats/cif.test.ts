import {
  assignBiopolymerBonds,
  buildAssembly,
  getPdbAssemblies,
  parseStructures,
  readMmcif,
  readPdb,
  readResidueTemplates,
  writePdb,
} from "birkhoff";
import { expect, test } from "vitest";
import { expectError, expectNear } from "../support/checks.js";
import { record } from "../support/peptide.js";

const loop = (category, items, rows) =>
  `loop_\n${items
    .split(" ")
    .map((item) => `_${category}.${item}\n`)
    .join("")}${rows}\n`;
const MATRIX = [1, 2, 3].map((i) => `matrix[${i}][1] matrix[${i}][2] matrix[${i}][3] vector[${i}]`).join(" ");

const ENTRY = `data_test # a comment
_struct.title
;A title with loop_ and 'quotes'
;
_cell.length_a 10.0(2)  _cell.length_b 11  _cell.length_c 12
_symmetry.space_group_name_H-M 'P 1'
_pdbx_struct_assembly_gen.assembly_id 1
_pdbx_struct_assembly_gen.oper_expression '(X)(1-2)'
_pdbx_struct_assembly_gen.asym_id_list A
${loop("pdbx_struct_oper_list", `id ${MATRIX}`, "1 1 0 0 0 0 1 0 0 0 0 1 0\n2 0 -1 0 0 1 0 0 0 0 0 1 0\nX 1 0 0 100 0 1 0 0 0 0 1 0")}${loop(
  "atom_site",
  "group_PDB type_symbol label_atom_id label_alt_id label_comp_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z auth_seq_id auth_asym_id pdbx_PDB_model_num",
  `ATOM O "O5'" . DA A 1 1 2 3 17 C 1\nHETATM ZN ZN B ZN B . 4 5 6 99 C 1\nATOM O "O5'" . DA A 1 7 8 9 17 C 2`,
)}`;

const COMPONENT = `data_FMT
${loop("chem_comp_atom", "comp_id atom_id type_symbol model_Cartn_x model_Cartn_y model_Cartn_z", "FMT C C 0 0 0\nFMT O1 O 1.2 0 0\nFMT H H -1 0 0")}
${loop("chem_comp_bond", "comp_id atom_id_1 atom_id_2 value_order", "FMT C O1 DOUB\nFMT C H SING")}`;

test("models, the author's names, the cell and the title are read", () => {
  const [first, second] = parseStructures(ENTRY);
  expect(
    first.atoms.map((atom) => `${atom.symbol} ${atom.name} ${atom.residue} ${atom.site.altLoc}`),
  ).toEqual(["O O5' DA C17 ", "Zn ZN ZN C99 B"]);
  expect([[...second.positions], first.cell[0], first.pbc[0], first.title]).toEqual([
    [7, 8, 9],
    10,
    true,
    "A title with loop_ and 'quotes'",
  ]);
});

test("an assembly's product of operators acts from the right, on the listed subchains, and survives as REMARK 350", () => {
  const [model] = readMmcif(ENTRY);
  expectNear(buildAssembly(model, "1").positions, [101, 2, 3, 98, 1, 3], 1e-12);
  expect(getPdbAssemblies(writePdb(model))[1].transforms).toEqual(model.assemblies[1].transforms);
});

test("a dictionary entry is a molecule, and a ligand's template", () => {
  const orders = ({ bonds }) => bonds.map((bond) => `${bond} ${bond.order}`);
  expect(orders(readMmcif(COMPONENT)[0])).toEqual(["C0–O1 2", "C0–H2 1"]);
  const [ligand] = readPdb(
    [record(1, " O1", "FMT A   1", [0, 0, 0]), record(2, " C", "FMT A   1", [1.2, 0, 0])].join("\n"),
  );
  expect([assignBiopolymerBonds(ligand).map(String), orders(ligand)]).toEqual([["FMT A1"], []]);
  expect([
    assignBiopolymerBonds(ligand, { templates: readResidueTemplates(COMPONENT) }),
    orders(ligand),
  ]).toEqual([[], ["C1–O0 2"]]);
});

test.each([
  [ENTRY.replace("4 5 6", "4 five 6"), /line 42: atom_site.cartn_y is "five"/],
  [ENTRY.replace("HETATM ZN", "HETATM Qq"), /line 42: "Qq" is an unknown element/],
  [ENTRY.slice(0, -8), /line 43: the last row of atom_site is cut off/],
  [ENTRY.slice(0, 50), /line 3: .*never closed/],
  [ENTRY.replace("1-2", "1-9999999999"), /operator "3"/],
  ["data_x\n_cell_length_a 3\nloop_\n_atom_site_label\n_atom_site_fract_x\nC1 0.5", /sites have no cell/],
  ["just some words", /line 1: the value "just" follows no tag/],
])("bad file %# gets its name and line", (text, message) =>
  expectError(
    () => readMmcif(text, { name: "a.cif" }),
    "InputError",
    new RegExp(`^a.cif, .*${message.source}`),
  ),
);
