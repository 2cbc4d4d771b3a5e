// XYZ, and extended XYZ after the libAtoms specification. Beyond that it takes blank lines, a missing comment line,
// commas between fields, atomic numbers or labels for symbols, Fortran's exponents, ORCA's ">" between frames, and
// cell vectors or other text after the atoms.
import { show } from "../../checks.js";
import { MAX_ATOMS, type Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { type Species, givenSpecies, warnOfMasses } from "../element-label.js";
import { MAX_FRAMES, addFrame, tooManyFrames } from "../frames.js";
import { type Recent, readHeader } from "./header.js";
import { RowReader, looksLikeAtom, truncated } from "./rows.js";
import { elementsOf } from "./species.js";

const COUNT = /^\s*\+?(\d+)(\s+[^\s\d.+-].*)?\s*$/;
/** A cell vector, as AMS, Open Babel, Gaussian and FHI-aims write one. */
const VECTOR = /^\s*(vec(tor)?[123]|tv|lattice_vector)\s/i;
const MAX_TRAILING_LINES = 100_000;

/** The comment line, which may be blank, missing, or set off by blank lines. */
function readComment(lines: Lines, count: number): string {
  const line = lines.peek() ?? "";
  if (!/^\w+=/.test(line) && looksLikeAtom(line) && words(lines.peek(count) ?? "").length <= 1) return "";
  lines.skip(1);
  const displaced = line.trim() === "" && lines.peek(1)?.trim() === "" && !looksLikeAtom(lines.peek());
  return displaced && looksLikeAtom(lines.peek(2)) ? (lines.next() as string) : line;
}

function badCount(lines: Lines, line: string): Error {
  const hint = looksLikeAtom(line) ? " Is the count above too small, or missing?" : "";
  return lines.error(
    `expected the number of atoms (1 to ${MAX_ATOMS}), but found ${show(line.trim())}.${hint}`,
  );
}

/** Reads up to the next frame, and returns the cell vectors that it meets. */
function readTrailer(lines: Lines): number[][] {
  const vectors: number[][] = [];
  for (let line = lines.peekFilled(), read = 0; line !== undefined; line = lines.peekFilled()) {
    if (/^\s*\+?\d+\s*$/.test(line) || (COUNT.test(line) && words(lines.peek(2) ?? "").length >= 4)) break;
    lines.skip(1);
    // A damaged atom must not pass for a remark.
    if (VECTOR.test(line) && vectors.length < 3)
      vectors.push(lines.reals(words(line), "a cell component", 3, 1));
    else if (looksLikeAtom(line) || ++read > MAX_TRAILING_LINES) throw badCount(lines, line);
    else if (!/^\s*(>|offset\s.*)\s*$/i.test(line))
      lines.warn(`the text after the last atom, from ${show(line.trim())} on, is left out.`, "trailer");
  }
  return vectors;
}

function readFrame(
  lines: Lines,
  countLine: string,
  last: Recent,
  name: string | undefined,
  types?: Species[],
): Molecule {
  const [, digits, afterCount = ""] = COUNT.exec(countLine) ?? [];
  let count = Number(digits);
  if (!(count >= 1 && count <= MAX_ATOMS)) throw badCount(lines, countLine);
  const header = readHeader(lines, afterCount, readComment(lines, count), last);
  if (count > lines.remaining) throw truncated(lines, count, lines.remaining);
  // Some programs count the cell vectors as atoms.
  for (let k = 0; k < 3 && count > 1 && VECTOR.test(lines.peek(count - 1) ?? ""); k++) count--;
  const rows = new RowReader(lines, count, header).read();
  const elements = elementsOf(lines, rows.labels, rows.take("Z"), header.title, types);
  const { unit } = header;
  const positions = rows.take("pos") as Float64Array;
  const vectors = readTrailer(lines);
  const cell =
    vectors.length > 0
      ? [0, 1, 2].flatMap((k) => vectors[k] ?? [0, 0, 0]).map((value) => unit * value)
      : undefined;
  const molecule = elements.build({
    positions: unit === 1 ? positions : positions.map((value) => unit * value),
    cell: header.cell ?? cell,
    pbc: header.pbc ?? (cell && !header.cell ? [0, 1, 2].map((k) => k < vectors.length) : undefined),
    name,
  });
  const masses = rows.take("masses");
  if (masses) {
    molecule.masses.set(masses);
    warnOfMasses(molecule, (doubt) => lines.warn(doubt, "masses"));
  }
  const moving =
    rows.take("move_mask") ?? (header.declared ? undefined : rows.take("freeze")?.map((code) => code + 1));
  for (let k = 0; moving && k < 3 * count; k++)
    molecule.frozen[k] = Number(!moving[moving.length === count ? Math.floor(k / 3) : k]);
  for (const [key, column] of rows.rest()) molecule.columns.set(key, column);
  for (const [key, value] of header.info) molecule.info.set(key, value);
  molecule.title = header.title;
  return molecule;
}

/** Counts frames by their first lines alone, as far as those follow each other regularly. */
function hasTooManyFrames(lines: Lines): boolean {
  if (lines.remaining < 2 * MAX_FRAMES) return false;
  for (let ahead = 0, frames = 0; frames <= MAX_FRAMES; frames++) {
    const count = Number(lines.peek(ahead));
    if (!(Number.isInteger(count) && count >= 1)) return false;
    ahead += count + 2;
  }
  return true;
}

/**
 * Every frame of an XYZ or extended XYZ file.
 * @throws InputError, with the line, if the file is damaged or holds no frame.
 */
export function readXyz(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "XYZ text", options.onWarning);
  const [frames, types] = [[] as Molecule[], givenSpecies(options)];
  const last: Recent = new Map();
  if (hasTooManyFrames(lines)) throw tooManyFrames(lines.name);
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled())
    addFrame(frames, readFrame(lines, line, last, options.name, types), lines.name);
  if (frames.length === 0)
    throw lines.error("the file is empty. An XYZ file starts with its number of atoms.");
  return frames;
}
