// Molfiles, and SD files: molfiles with data fields, each ended by $$$$.
import { isStateKey } from "../../molecule/electrons.js";
import { FORMAL_CHARGES, usualValence } from "../../molecule/lewis.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines } from "../../text/lines.js";
import { limitedBonds } from "../bond-limit.js";
import { Elements } from "../element-label.js";
import { addFrame } from "../frames.js";
import { type Table, readV2000, readV3000 } from "./table.js";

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

function warnOfDrawing(lines: Lines, { atoms, bonds }: Table, header: string[]): void {
  const flat = atoms.length > 2 && atoms.every(({ position }) => position[2] === 0);
  if (flat && header.some((line) => /^.{12,20}2D/.test(line)))
    lines.warn("the coordinates are those of a 2D drawing. Make a 3D structure of it before you compute.");
  const used = atoms.map(({ radical }) => [0, 2, 1, 2][radical]);
  for (const [first, second, order] of bonds) for (const atom of [first, second]) used[atom] += order;
  if (
    atoms.some(
      ({ species, charge, hasValence }, k) =>
        !hasValence && used[k] + 1 <= (usualValence(species.number, charge) ?? 0),
    )
  )
    lines.warn("the file leaves hydrogens implied, and they are not added. Save it with all its hydrogens.");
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
  const molecule = Elements.of(atoms.map(({ species }) => species)).build({
    positions: atoms.map(({ position }) => position),
    bonds: limitedBonds(lines, bonds, atoms.length),
    name,
  });
  molecule.title = (header.length === 3 ? header[0] : "").trim();
  readData(lines, molecule);
  const charges = Float64Array.from(atoms, ({ charge }) => charge);
  if (charges.some(Boolean)) molecule.columns.set(FORMAL_CHARGES, { type: "I", width: 1, values: charges });
  const says = (kind: "charge" | "spin") =>
    [...molecule.info.keys()].some((key) => isStateKey(key) && /ch/i.test(key) === (kind === "charge"));
  const [charge, unpaired] = [
    charges.reduce((sum, one) => sum + one),
    atoms.reduce((sum, { radical }) => sum + Math.max(0, radical - 1), 0),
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
