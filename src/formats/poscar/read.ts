// POSCAR, CONTCAR and XDATCAR of VASP 4 to 6. In VASP 4's form the elements come from labels after the positions, or
// from the title. Cartesian velocities become the column `momenta`.
import { show } from "../../checks.js";
import { IDENTITY } from "../../math/mat3.js";
import { type Molecule, OBLIQUE_FLAGS } from "../../molecule/molecule.js";
import { SYMBOLS } from "../../molecule/periodic-table.js";
import { units } from "../../molecule/units.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { readTable } from "../../text/table.js";
import { parseLogical } from "../../text/values.js";
import { type Elements, givenSpecies } from "../element-label.js";
import { MAX_FRAMES, addFrame, tooManyFrames } from "../frames.js";
import { toCartesianFlags } from "./flags.js";
import { type Header, elementsOf, isVector, nextFields, readHeader } from "./header.js";

const CONFIGURATION = /^\s*(direct|cartesian)\s+configuration/i;
/** A CONTCAR's lattice velocities: a title, a state, three velocities and three vectors. */
const LATTICE_BLOCK = 8;

interface Rows {
  positions: Float64Array;
  /** Selective dynamics. */
  free: boolean[][];
  /** The labels after the positions. */
  trailing: string[];
}

function readMode(lines: Lines): { selective: boolean; cartesian: boolean } {
  const keyword = () => {
    const [word = ""] = nextFields(lines, "the positions");
    // VASP looks only at the first letter, and would take Si for Selective, and Cu for Cartesian.
    if (word.length === 2 && SYMBOLS.includes(word))
      throw lines.error(
        `expected Direct or Cartesian, but found the element ${word}. Put the symbols above the counts.`,
      );
    return word;
  };
  const first = keyword();
  const selective = /^s/i.test(first);
  const mode = selective ? keyword() : first;
  if (!/^[cdfkr]/i.test(mode)) throw lines.error(`expected Direct or Cartesian, but found ${show(mode)}.`);
  return { selective, cartesian: /^[ck]/i.test(mode) };
}

function readAfterPosition(
  lines: Lines,
  fields: string[],
  selective: boolean,
  { free, trailing }: Rows,
): void {
  const flags = [3, 4, 5].map((field) => parseLogical(fields[field] ?? ""));
  const flagged = !flags.includes(undefined);
  if (selective && (!flagged || (fields[3] === "F" && fields[6] === "T")))
    throw lines.error(
      "selective dynamics needs three flags, T or F, after each position, and any label after those.",
    );
  if (selective) free.push(flags as boolean[]);
  else if (flagged)
    lines.warn('the flags are left out, as VASP would: the line "Selective dynamics" is missing.');
  trailing.push(fields[flagged ? 6 : 3] ?? "");
}

/** Multiplies each position, as a row, by a matrix. */
function transformRows(positions: Float64Array, [a, b, c, d, e, f, g, h, i]: readonly number[]): void {
  for (let at = 0; at < positions.length; at += 3) {
    const u = positions[at];
    const v = positions[at + 1];
    const w = positions[at + 2];
    positions[at] = u * a + v * d + w * g;
    positions[at + 1] = u * b + v * e + w * h;
    positions[at + 2] = u * c + v * f + w * i;
  }
}

function readRows(lines: Lines, { cell, factors, total }: Header): Rows {
  const { selective, cartesian } = readMode(lines);
  lines.expectRows(total, "atoms");
  const positions = new Float64Array(3 * total);
  const rows: Rows = { positions, free: [], trailing: [] };
  readTable(lines, total, selective ? undefined : { width: 3 }, {
    plain: (values, first) => positions.set(values, 3 * first),
    other(atom) {
      const fields = nextFields(lines, `atom ${atom} of ${total}`, (line) =>
        words(line.replace(/[!#]/, " ")),
      );
      positions.set(lines.reals(fields, "a coordinate"), 3 * atom);
      readAfterPosition(lines, fields, selective, rows);
    },
  });
  transformRows(positions, cartesian ? IDENTITY.map((one, k) => one * factors[k % 3]) : cell);
  return rows;
}

function applyFlags(molecule: Molecule, free: boolean[][], cell: number[]): void {
  const cartesian = free.map((flags) => toCartesianFlags(flags, cell));
  molecule.frozen.set(
    cartesian.flatMap((flags, atom) => (flags ?? free[atom]).map((moves) => Number(!moves))),
  );
  if (cartesian.includes(undefined)) {
    molecule.columns.set(OBLIQUE_FLAGS, {
      type: "L",
      width: 3,
      values: Float64Array.from(free.flat(), Number),
    });
  }
}

/** A CONTCAR's velocities, in Å/fs, follow a blank line or one that starts with C or K. */
function readVelocities(lines: Lines, molecule: Molecule): void {
  const { atomCount, masses } = molecule;
  const block = (first: number) => {
    for (let atom = 0; atom < atomCount; atom++) if (!isVector(lines.peek(first + atom))) return false;
    return true;
  };
  if (/^\s*l/i.test(lines.peek() ?? "") && isVector(lines.peek(2))) {
    lines.skip(LATTICE_BLOCK);
    lines.warn("the lattice velocities are left out.");
  }
  if (!block(1) || !/^\s*([ckd].*)?$/i.test(lines.peek() ?? "")) return;
  if (/^\s*d/i.test(lines.next() ?? "")) {
    lines.warn("the velocities are left out: Direct ones are per time step, which the file does not give.");
    return lines.skip(atomCount);
  }
  const values = new Float64Array(3 * atomCount);
  for (let atom = 0; atom < atomCount; atom++) {
    const velocity = lines.reals(words(lines.next() ?? ""), "a velocity");
    values.set(
      velocity.map((part) => (part * masses[atom]) / units.fs),
      3 * atom,
    );
  }
  if (values.some(Boolean)) molecule.columns.set("momenta", { type: "R", width: 3, values });
}

/** What follows a frame's positions: more positions, a whole new header, or no more frames. */
function whatFollows(lines: Lines): "positions" | "header" | undefined {
  const { position } = lines;
  const line = lines.peekFilled() ?? "";
  const scaleAt = (ahead: number) =>
    /^\s*-?[\d.]+\S*\s*$/.test(lines.peek(ahead) ?? "") &&
    [1, 2, 3].every((k) => isVector(lines.peek(ahead + k)));
  if (CONFIGURATION.test(line)) return "positions";
  const titled = scaleAt(1) && !isVector(lines.peek(5));
  if (titled && !isVector(line)) return "header";
  // A blank title.
  if (lines.position > position && scaleAt(0) && /^\s*[A-Z]/.test(lines.peek(4) ?? ""))
    return (lines.position--, "header");
  lines.position = position;
  return undefined;
}

/**
 * The one structure of a POSCAR or CONTCAR, or each of an XDATCAR's, periodic on all axes.
 * @throws InputError, with the line, if the file is damaged.
 */
export function readPoscar(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "POSCAR text", options.onWarning);
  const [frames, types] = [[] as Molecule[], givenSpecies(options)];
  let header = readHeader(lines);
  if (CONFIGURATION.test(lines.peek() ?? "") && lines.remaining > MAX_FRAMES * (header.total + 8))
    throw tooManyFrames(lines.name);
  let elements: Elements | undefined;
  for (;;) {
    const { positions, free, trailing } = readRows(lines, header);
    elements ??= elementsOf(lines, header, trailing, types);
    const molecule = elements.build({ positions, cell: header.cell, name: options.name });
    molecule.title = header.title;
    if (free.length > 0) applyFlags(molecule, free, header.cell);
    addFrame(frames, molecule, lines.name);
    if (isVector(lines.peek())) {
      lines.skip(1);
      throw lines.error(
        `the counts add up to ${header.total} atoms, but more positions follow. Correct the counts, or remove the rest.`,
      );
    }
    let next = whatFollows(lines);
    if (!next) {
      readVelocities(lines, molecule);
      next = whatFollows(lines);
    }
    if (!next) break;
    if (next === "header") [header, elements] = [readHeader(lines), undefined];
  }
  const rest = lines.nextFilled();
  if (rest !== undefined) lines.warn(`the text after the atoms, from ${show(rest.trim())} on, is left out.`);
  return frames;
}
