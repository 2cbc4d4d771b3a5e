// Core CIF, of small molecules and inorganic crystals: the cell, the sites, and their images under the listed operations.
import { show } from "../../checks.js";
import { inverse, rowTimes } from "../../math/mat3.js";
import { type Vec3, length, minus } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions } from "../../text/decode.js";
import { cellFromParameters, fillsCell } from "../crystal.js";
import { Elements, type Species, speciesOf } from "../element-label.js";
import { type Site, chooseImages, warnOfSplitSites } from "./disorder.js";
import { type Operation, imageOf, readOperations, spaceGroupOf } from "./symmetry.js";
import { type Block, type Item, type Table, itemsOf, textOf } from "./syntax.js";

type Find = ReturnType<typeof itemsOf>;

export const CELL_ITEMS = ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];
/** Images closer than this, in Å, are one atom: a third written as 0.333 misses its place by a few hundredths. */
const SAME_PLACE = 0.1;
/** Sites times operations, in one file. */
const MAX_IMAGES = 2_000_000;

const realOf = (item: Item | undefined, row: number, blank?: number) =>
  item ? item.table.real(row, item.column, blank) : (blank ?? NaN);

/** A label starts with a symbol, and may go on in letters: Ca1, CA, OW, Cl2A or HO3. */
function speciesOfSite(symbol: string, label: string): Species | undefined {
  if (symbol) return speciesOf(symbol.replace(/^(Wat|OH|OW)\d*$/i, "O"));
  const letters = /^[A-Za-z]*/.exec(label)?.[0] ?? "";
  if (/^wat/i.test(letters)) return speciesOf("O");
  const light = /^[CHNO][A-Z]/.test(letters) && !/^(CL|CU|CR|NI|NA)$/.test(letters);
  return (light ? undefined : speciesOf(letters.slice(0, 2))) ?? speciesOf(letters.slice(0, 1));
}

function readSites(find: Find, table: Table, cell: number[], warn: (doubt: string) => void): Site[] {
  const inTable = (tag: string) =>
    find(`atom_site_${tag}`)?.table === table ? find(`atom_site_${tag}`) : undefined;
  const fractional = inTable("fract_x") !== undefined;
  const axes = [..."xyz"].map((axis) => inTable(`${fractional ? "fract" : "cartn"}_${axis}`));
  if (axes.includes(undefined)) throw table.error(0, "the sites need an x, a y and a z. Is the file whole?");
  const [symbols, labels, occupancies, flags, groups, assemblies, hydrogens] = [
    "type_symbol",
    "label",
    "occupancy",
    "calc_flag",
    "disorder_group",
    "disorder_assembly",
    "attached_hydrogens",
  ].map(inTable);
  const firstGroups = new Map<string, string>();
  const toScaled = inverse(cell);
  return table
    .map((row): Site[] => {
      const [group, assembly, label] = [groups, assemblies, labels].map((item) => textOf(item, row));
      if (textOf(flags, row) === "dum") return [];
      // A negative group is the alternative of its own images, and of no positive group unless an assembly names both.
      const special = group.startsWith("-");
      const part = assembly || (special ? "-" : "");
      if (group && group !== "0") {
        if (!firstGroups.has(part)) firstGroups.set(part, group);
        if (firstGroups.get(part) !== group)
          return (warn("it is disordered, and only the first group of each disordered part is kept."), []);
      }
      const species = speciesOfSite(textOf(symbols, row), label);
      if (!species)
        throw table.error(
          row,
          `${show(textOf(symbols, row) || label)} is no element. Give a symbol as its _atom_site_type_symbol.`,
        );
      if (!symbols && /^[CHNO][A-Z]/.test(label) && speciesOf(label.slice(0, 2)))
        warn(
          "the sites have no type symbols, and labels in capitals such as CA or CO are ambiguous. Check the elements.",
        );
      if (realOf(hydrogens, row, 0) > 0)
        warn(
          "it counts hydrogens in _atom_site_attached_hydrogens without placing them, and they are not added. Add them before you compute.",
        );
      const given = axes.map((axis) => realOf(axis, row)) as Vec3;
      return [
        {
          ...{ species, label, special },
          at: fractional ? given : rowTimes(given, toScaled),
          occupancy: realOf(occupancies, row, 1),
        },
      ];
    })
    .flat();
}

/** Every distinct image of every site, in the cell. Of sites at one place, the most occupied is kept. */
function expand(
  sites: Site[],
  operations: Operation[],
  cell: number[],
  warn: (doubt: string) => void,
): Site[] {
  const toScaled = inverse(cell);
  const margins = [0, 1, 2].map(
    (axis) => SAME_PLACE * Math.hypot(toScaled[axis], toScaled[3 + axis], toScaled[6 + axis]),
  );
  const bins = margins.map((margin) => Math.max(1, Math.min(2 ** 16, Math.floor(0.25 / margin))));
  const binOf = (value: number, axis: number) =>
    Math.floor((value - Math.floor(value)) * bins[axis]) % bins[axis];
  const keyOf = (i: number, j: number, k: number) => (i * bins[1] + j) * bins[2] + k;
  const grid = new Map<number, Site[]>();
  const rivalOf = (at: Vec3) => {
    const [is, js, ks] = at.map(
      (value, axis) => new Set([-1, 1].map((side) => binOf(value + side * margins[axis], axis))),
    );
    const near = ({ at: other }: Site) =>
      length(
        rowTimes(
          minus(at, other).map((value) => value - Math.round(value)),
          cell,
        ),
      ) < SAME_PLACE;
    for (const i of is)
      for (const j of js)
        for (const k of ks) {
          const found = grid.get(keyOf(i, j, k))?.find(near);
          if (found) return found;
        }
    return undefined;
  };
  const images: Site[] = [];
  for (const site of sites) {
    for (const operation of site.operations ?? operations) {
      const moved = imageOf(site.at, operation);
      const at = (
        operations.length > 1 ? moved.map((value) => value - Math.floor(value + 1e-12)) : moved
      ) as Vec3;
      const rival = rivalOf(at);
      if (!rival) {
        const key = keyOf(binOf(at[0], 0), binOf(at[1], 1), binOf(at[2], 2));
        images.push({ ...site, at });
        grid.set(key, [...(grid.get(key) ?? []), images[images.length - 1]]);
      } else if (rival.species.number !== site.species.number) {
        warn("some sites are shared by several elements. Each keeps its most abundant one.");
        if (site.occupancy > rival.occupancy) Object.assign(rival, site, { at: rival.at });
      }
    }
  }
  return images;
}

export function isCrystal(block: Block): boolean {
  const columns = block.get("atom_site")?.columns;
  return columns
    ? columns.has("fract_x") && !columns.has("cartn_x")
    : [...block.keys()].some((key) => key.startsWith("atom_site_"));
}

/** Returns a reader for the blocks of one file. It gives the whole cell, periodic on all axes. */
export function crystalReader({ name, onWarning = console.warn }: ReadOptions): (block: Block) => Molecule[] {
  const doubts = new Set<string>();
  const warn = (doubt: string) =>
    void (doubts.has(doubt) || (doubts.add(doubt), onWarning(`${name ?? "The CIF"}: ${doubt}`)));
  let generated = 0;
  return (block) => {
    const find = itemsOf(block);
    const table = find("atom_site_fract_x", "atom_site_cartn_x")?.table;
    if (!table) return [];
    const cell = cellFromParameters(
      CELL_ITEMS.map((item, k) => realOf(find(`cell_${item}`), 0, k < 3 ? 0 : 90)),
    );
    if (!cell)
      throw table.error(0, "these sites have no cell, or a singular one. Give _cell_length_a and the rest.");
    const [listed, group] = [readOperations(find), spaceGroupOf(find)];
    if ((!listed && !fillsCell(group)) || find("space_group_symop_magn_operation_xyz")) {
      throw table.error(
        0,
        `the space group${group ? ` ${show(group)}` : ""} comes without a list of ordinary operations, which is needed. Convert it with: ase convert FILE out.xyz`,
      );
    }
    if (listed?.length === 1 && !fillsCell(group))
      warn(`the space group is ${show(group)}, but only one operation is listed, and used.`);
    const operations = listed ?? [[0, 1, 2].map((axis) => [0, 1, 2, 3].map((k) => Number(k === axis)))];
    if ((generated += table.rows * operations.length) > MAX_IMAGES)
      throw table.error(
        0,
        `the sites times the operations are over the limit of ${MAX_IMAGES}. Split the file.`,
      );
    const sites = readSites(find, table, cell, warn);
    chooseImages(sites, operations, cell, warn);
    const atoms = expand(sites, operations, cell, warn);
    warnOfSplitSites(atoms, cell, warn);
    const molecule = Elements.of(atoms.map(({ species }) => species)).build({
      positions: atoms.flatMap(({ at }) => rowTimes(at, cell)),
      cell,
      name,
    });
    molecule.title = textOf(
      find("chemical_name_common", "chemical_name_mineral", "chemical_name_systematic"),
    ).replace(/\s+/g, " ");
    if (atoms.some(({ occupancy }) => occupancy < 0.999)) {
      warn("some sites are only partly occupied. Each becomes a whole atom, with a column of occupancies.");
      molecule.columns.set("occupancy", {
        type: "R",
        width: 1,
        values: Float64Array.from(atoms, ({ occupancy }) => occupancy),
      });
    }
    return [molecule];
  };
}
