// The connection table of a molfile, in both versions of BIOVIA's "CTfile Formats" (2020). Of stereochemistry, only
// the coordinates are read.
import { show } from "../../checks.js";
import { MASSES } from "../../molecule/periodic-table.js";
import { type Lines, words } from "../../text/lines.js";
import { type Species, isotope, speciesOf } from "../element-label.js";

export interface TableAtom {
  species: Species;
  position: number[];
  charge: number;
  /** 1 is a singlet, 2 a doublet and 3 a triplet. */
  radical: number;
  /** The sum of its bond orders, those to implied hydrogens included, if the file gives that. */
  valence?: number;
  /** The implied hydrogens that the file counts outright. */
  hydrogens?: number;
}

export interface Table {
  atoms: TableAtom[];
  bonds: [first: number, second: number, order: number][];
  /** The coordination bonds, by their index. The first atom gives both electrons. */
  dative: Set<number>;
}

/** The columns that keep what a molfile says of each atom beyond its charge: its radical's code, and the hydrogens that it leaves out. */
export const RADICAL_CODES = "radical_codes";
export const IMPLIED_HYDROGENS = "implied_hydrogens";
/** By a radical's code: its electrons, and those of them that are unpaired. */
export const RADICAL_ELECTRONS = [0, 2, 1, 2];
export const UNPAIRED = [0, 0, 1, 2];
export const COORDINATION_BOND = 9;
/** How V2000 and V3000 write a valence of 0, since 0 means that none is given. */
export const NO_VALENCE = { v2000: 15, v3000: -1 };

export function aromaticAtoms({ bonds }: Pick<Table, "bonds">): Set<number> {
  return new Set(bonds.flatMap(([first, second, order]) => (order === 1.5 ? [first, second] : [])));
}

/** Each atom's sum of bond orders. A coordination bond counts only at the atom that accepts it. */
export function bondOrderSums(atomCount: number, { bonds, dative }: Omit<Table, "atoms">): number[] {
  const sums = new Array<number>(atomCount).fill(0);
  bonds.forEach(([first, second, order], index) => {
    if (!dative.has(index)) sums[first] += order;
    sums[second] += order;
  });
  return sums;
}

/** By the type of a bond: single, double, triple, aromatic and coordinative. */
const ORDERS: Record<number, number> = { 1: 1, 2: 2, 3: 3, 4: 1.5, 9: 1 };
const MAX_ATOMS = 1_000_000;
const MAX_CONTINUED = 1000;

function newAtom(lines: Lines, symbol: string | undefined, coordinates: string[]): TableAtom {
  const position = lines.reals(coordinates, "a coordinate");
  const species = /^[A-Za-z]+$/.test(symbol ?? "") ? speciesOf(symbol as string) : undefined;
  if (species) return { species, position, charge: 0, radical: 0 };
  throw lines.error(`${show(symbol ?? "")} is no element. Replace query atoms and R groups by real atoms.`);
}

function addBond(
  lines: Lines,
  { bonds, dative }: Table,
  first: number | undefined,
  second: number | undefined,
  type: string,
): void {
  if (first === undefined || second === undefined || first === second)
    throw lines.error(
      "a bond must join two different atoms of the table. Is the count of atoms or bonds wrong?",
    );
  const order = ORDERS[lines.whole(type, "a bond's type", 0, 10)];
  if (Number(type) === COORDINATION_BOND) dative.add(bonds.length);
  if (order) bonds.push([first, second, order]);
  else lines.warn(`bonds of type ${type.trim()}, which have no order, are left out.`);
}

/** Fields of three columns, which touch from 100 on; or words, where the columns have been lost. */
export function triples(line: string, count: number): string[] {
  const fields = Array.from({ length: count }, (_, k) => line.slice(3 * k, 3 * k + 3));
  return fields.every((field) => /^( {2}\d| \d\d|\d{3})$/.test(field))
    ? fields.map((field) => field.trim())
    : words(line);
}

function readProperties(lines: Lines, atoms: TableAtom[]): void {
  let superseded = false;
  for (
    let line = lines.peekFilled();
    line !== undefined && !/^\s*(\$\$\$\$|>)/.test(line);
    line = lines.peekFilled()
  ) {
    lines.skip(1);
    const [mark, key, count, ...pairs] = words(line);
    if (mark === "M" && key === "END") return;
    if (/^[\d-]/.test(mark))
      throw lines.error(
        `there are more rows than the counts line says: ${show(line.trim())}. Correct the counts.`,
      );
    if (mark !== "M" || !["CHG", "RAD", "ISO"].includes(key)) {
      lines.warn(
        `properties other than charges, radicals and isotopes, such as ${show(line.trim())}, are left out.`,
        "property",
      );
      continue;
    }
    if (key !== "ISO" && !superseded) for (const atom of atoms) atom.charge = atom.radical = 0;
    superseded ||= key !== "ISO";
    for (let k = 0; k < lines.whole(count, "the count of entries", 0, 999); k++)
      setProperty(
        lines,
        atoms[lines.whole(pairs[2 * k], "an atom's number", 1, atoms.length) - 1],
        key,
        pairs[2 * k + 1],
      );
  }
  lines.warn("the table has no M  END, so charges may be missing. Is the file truncated?");
}

function setProperty(lines: Lines, atom: TableAtom, key: string, value: string): void {
  if (key === "CHG") atom.charge = lines.whole(value, "a charge", -15, 15);
  else if (key === "RAD") atom.radical = lines.whole(value, "a radical's code", 0, 3);
  else if (key === "VAL") {
    const code = lines.whole(value, "a valence", NO_VALENCE.v3000, NO_VALENCE.v2000);
    if (code !== 0) atom.valence = Object.values(NO_VALENCE).includes(code) ? 0 : code;
  } else if (key === "HCOUNT")
    atom.hydrogens = Math.max(0, lines.whole(value, "a count of hydrogens", -1, 9));
  else if (key === "ISO" || key === "MASS")
    atom.species = isotope(atom.species.number, lines.whole(value, "a mass number", 1, 300));
}

export function readV2000(lines: Lines, countsLine: string): Table {
  const counts = triples(countsLine, 2);
  const [atomCount, bondCount] = ["atoms", "bonds"].map((what, k) =>
    lines.whole(counts[k], `the count of ${what}`, 1 - k, 999),
  );
  const table: Table = { atoms: [], bonds: [], dative: new Set() };
  for (let k = 0; k < atomCount; k++) {
    const line = lines.require(`atom ${k} of ${atomCount}`);
    const columns = /^([ \d-]{5}\.\d{4})([ \d-]{5}\.\d{4})([ \d-]{5}\.\d{4})( .*)/.exec(line);
    const fields = columns
      ? [...columns.slice(1, 4).map((field) => field.trim()), ...words(columns[4])]
      : words(line);
    const atom = newAtom(lines, fields[3], fields);
    const [shift, code] = [
      lines.whole(fields[4] ?? "0", "a mass difference", -9, 9),
      lines.whole(fields[5] ?? "0", "a charge's code", 0, 7),
    ];
    if (shift !== 0) setProperty(lines, atom, "ISO", String(Math.round(MASSES[atom.species.number]) + shift));
    // V2000 writes one more than the count of hydrogens.
    if (Number(fields[7]) > 0) setProperty(lines, atom, "HCOUNT", String(Number(fields[7]) - 1));
    if (Number(fields[9]) > 0) setProperty(lines, atom, "VAL", fields[9]);
    table.atoms.push({ ...atom, charge: code && 4 - code, radical: code === 4 ? 2 : 0 });
  }
  for (let k = 0; k < bondCount; k++) {
    const fields = triples(lines.require(`bond ${k} of ${bondCount}`), 3);
    const [first, second] = [0, 1].map((end) => lines.whole(fields[end], "a bonded atom", 1, atomCount) - 1);
    addBond(lines, table, first, second, fields[2]);
  }
  readProperties(lines, table.atoms);
  return table;
}

/** The words of a V3000 entry, which goes on where a line ends in a dash; none at M  END. */
function readEntry(lines: Lines): string[] | undefined {
  let text = "";
  for (let continued = 0; continued < MAX_CONTINUED; continued++) {
    const line = lines.require("M  END").trimEnd();
    if (/^\s*M\s+END/.test(line)) return undefined;
    const rest = /^\s*M\s+V30\s?(.*)/.exec(line)?.[1];
    if (rest === undefined)
      throw lines.error(
        `expected a line that starts "M  V30", but found ${show(line)}. Is the file damaged?`,
      );
    if (!rest.endsWith("-")) return words(text + rest);
    text += rest.slice(0, -1);
  }
  throw lines.error(`an entry is over the limit of ${MAX_CONTINUED} lines.`);
}

export function readV3000(lines: Lines): Table {
  const table: Table = { atoms: [], bonds: [], dative: new Set() };
  const indices = new Map<string, number>();
  const blocks: string[] = [];
  let [counts, bondRows] = [[-1, -1], 0];
  for (let fields = readEntry(lines); fields; fields = readEntry(lines)) {
    if (
      table.atoms.length > Math.max(0, counts[0]) ||
      bondRows > Math.max(0, counts[1]) ||
      blocks.length > 100
    )
      break;
    const block = blocks.length > 2 ? "" : blocks.join();
    if (fields[0] === "BEGIN") blocks.push(fields[1]);
    else if (fields[0] === "END") blocks.pop();
    else if (block === "CTAB" && fields[0] === "COUNTS")
      counts = [
        lines.whole(fields[1], "the count of atoms", 1, MAX_ATOMS),
        lines.whole(fields[2], "the count of bonds", 0, 4 * MAX_ATOMS),
      ];
    else if (block === "CTAB,ATOM") {
      const atom = newAtom(lines, fields[1], fields.slice(2));
      for (const [key, value] of fields.slice(6).map((field) => field.split("=")))
        setProperty(lines, atom, key, value);
      if (indices.has(fields[0])) throw lines.error(`two atoms have the number ${fields[0]}. Correct it.`);
      indices.set(fields[0], table.atoms.push(atom) - 1);
    } else if (block === "CTAB,BOND") {
      addBond(lines, table, indices.get(fields[2]), indices.get(fields[3]), fields[1]);
      bondRows++;
    } else
      lines.warn(`only atoms and bonds are read, and not ${show(blocks.at(-1) ?? "the rest")}.`, "block");
  }
  if (table.atoms.length === counts[0] && bondRows === counts[1]) return table;
  throw lines.error(
    `the table has ${table.atoms.length} atoms and ${bondRows} bonds, which is not what its COUNTS line says. Is it truncated?`,
  );
}
