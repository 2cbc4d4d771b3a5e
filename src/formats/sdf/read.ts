// Molfiles, and SD files: molfiles with data fields, each ended by $$$$.
import { FORMAL_CHARGES, isStateKey } from "../../molecule/electrons.js";
import type { Molecule } from "../../molecule/molecule.js";
import { SYMBOLS } from "../../molecule/periodic-table.js";
import { openValence, usualValence, valenceElectrons } from "../../molecule/valence.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines } from "../../text/lines.js";
import { limitedBonds } from "../bond-limit.js";
import { Elements } from "../element-label.js";
import { addFrame } from "../frames.js";
import {
  IMPLIED_HYDROGENS,
  RADICAL_CODES,
  RADICAL_ELECTRONS,
  type Table,
  UNPAIRED,
  aromaticAtoms,
  bondOrderSums,
  readV2000,
  readV3000,
} from "./table.js";

/** The three lines above the counts may be blank, so editors lose or double them. */
const MAX_HEADER = 12;

function readHeader(lines: Lines): { header: string[]; counts: string } {
  const ahead = Array.from({ length: MAX_HEADER }, (_, k) => lines.peek(k) ?? "");
  const versioned = ahead.findIndex((line) => /^[\s\d]+V[23]000\s*$/i.test(line));
  const at = versioned >= 0 ? versioned : 3;
  lines.skip(at + 1);
  if (/^\s*\d+\s*\d/.test(ahead[at])) return { header: ahead.slice(0, at), counts: ahead[at] };
  throw lines.error(
    "expected the counts of atoms and bonds, which are a molfile's fourth line. Is the file truncated, or of another format?",
  );
}

function warnOfDrawing(lines: Lines, { atoms }: Table, header: string[]): void {
  const flat = atoms.length > 2 && atoms.every(({ position }) => position[2] === 0);
  if (flat && header.some((line) => /^.{12,20}2D/.test(line)))
    lines.warn("the coordinates are those of a 2D drawing. Make a 3D structure of it before you compute.");
}

/** The valence model of molfiles gives implied hydrogens only to the groups from boron's on. */
const takesHydrogens = (number: number) => number === 1 || (valenceElectrons(number) ?? 0) > 2;

/** The hydrogens that each atom's valence calls for, and that the table does not list. */
function impliedHydrogens(table: Table): number[] {
  const sums = bondOrderSums(table.atoms.length, table);
  const aromatic = aromaticAtoms(table);
  return table.atoms.map(({ species: { number }, charge, radical, valence, hydrogens = 0 }, atom) => {
    if (valence !== undefined) return Math.max(hydrogens, Math.floor(valence - sums[atom]));
    const taken = sums[atom] + RADICAL_ELECTRONS[radical];
    // Aromatic bonds overcount at the sulfur of a thiophene, which must not seem to be on its way to a valence of four.
    const open = aromatic.has(atom)
      ? (usualValence(number, charge) ?? 0) - taken
      : openValence(number, charge, taken);
    return Math.max(hydrogens, takesHydrogens(number) ? Math.floor(open) : 0);
  });
}

function readData(lines: Lines, { info }: Molecule): void {
  let [key, values] = [undefined as string | undefined, [] as string[]];
  const finish = () => {
    const text = values.join("\n");
    if (key !== undefined)
      info.set(key, /^-?(0|[1-9]\d{0,14})(\.\d+(e[+-]\d\d?)?)?$/.test(text) ? Number(text) : text);
  };
  for (
    let line = lines.nextFilled();
    line !== undefined && !/^\s*\$\$\$\$/.test(line);
    line = lines.nextFilled()
  ) {
    const heading = /^\s*>[^<]*<([^>]*)>|^>\s+(DT\d+)/.exec(line);
    if (heading) {
      finish();
      [key, values] = [heading[1] ?? heading[2], []];
    } else if (/^[\s\d]+V[23]000\s*$/.test(line))
      throw lines.error("a second molecule starts here. Put a line $$$$ after each.");
    else if (key === undefined) lines.warn("text outside any data field is left out.");
    else values.push(line.trim());
  }
  finish();
}

function readRecord(lines: Lines, name: string | undefined): Molecule {
  const { header, counts } = readHeader(lines);
  const table = /V3000/i.test(counts) ? readV3000(lines) : readV2000(lines, counts);
  const { atoms, bonds } = table;
  warnOfDrawing(lines, table, header);
  const hydrogens = impliedHydrogens(table);
  const lacking = hydrogens.findIndex(Boolean);
  if (lacking >= 0)
    lines.warn(
      `the file leaves hydrogens implied, ${hydrogens.reduce((a, b) => a + b)} in all and the first on atom ${lacking} (${SYMBOLS[atoms[lacking].species.number]}), and they are not added. Save it with all its hydrogens.`,
      "hydrogens",
    );
  const molecule = Elements.of(atoms.map(({ species }) => species)).build({
    positions: atoms.map(({ position }) => position),
    bonds: limitedBonds(lines, bonds, atoms.length),
    name,
  });
  for (const index of table.dative)
    molecule.bondTable.dative.add(molecule.bondTable.find(bonds[index][0], bonds[index][1]));
  molecule.title = (header.length === 3 ? header[0] : "").trim();
  readData(lines, molecule);
  const charges = Float64Array.from(atoms, ({ charge }) => charge);
  for (const [key, values] of [
    [FORMAL_CHARGES, charges],
    [RADICAL_CODES, Float64Array.from(atoms, ({ radical }) => radical)],
    [IMPLIED_HYDROGENS, Float64Array.from(hydrogens)],
  ] as const)
    if (values.some(Boolean)) molecule.columns.set(key, { type: "I", width: 1, values });
  const says = (kind: "charge" | "spin") =>
    [...molecule.info.keys()].some((key) => isStateKey(key) && /ch/i.test(key) === (kind === "charge"));
  const [charge, unpaired] = [
    charges.reduce((sum, one) => sum + one),
    atoms.reduce((sum, { radical }) => sum + UNPAIRED[radical], 0),
  ];
  if (charge !== 0 && !says("charge")) molecule.info.set("charge", charge);
  if (unpaired > 0 && !says("spin")) molecule.info.set("multiplicity", unpaired + 1);
  return molecule;
}

export function readSdf(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "SDF text", options.onWarning);
  const frames: Molecule[] = [];
  for (let more = true; more;) {
    addFrame(frames, readRecord(lines, options.name), lines.name);
    const { position } = lines;
    more = lines.peekFilled() !== undefined;
    lines.position = position;
  }
  return frames;
}
