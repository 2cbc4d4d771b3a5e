// POSCAR and CONTCAR of VASP 4 to 6. In VASP 4's form the elements come from labels after the positions, or from
// the title. Cartesian velocities become the column `momenta`.
import { show } from "../../checks.js";
import { boxOf } from "../../molecule/cell.js";
import { determinant, rowTimes } from "../../math/mat3.js";
import { MAX_ATOMS, Molecule, OBLIQUE_FLAGS } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { type Species, speciesOf } from "../element-label.js";
import { toCartesianFlags } from "./flags.js";
import { parseLogical, parseReal } from "../../text/values.js";

const isCount = (field: string | undefined) => /^\d+$/.test(field ?? "");
const withoutComment = (line: string) => words(line.split(/[!#]/, 1)[0]);

function nextFields(lines: Lines, wanted: string, split = withoutComment): string[] {
  const line = lines.nextFilled();
  if (line === undefined) throw lines.error(`the file ends before ${wanted}. It is truncated, or no POSCAR.`);
  return split(line);
}

function triple(lines: Lines, fields: string[], what: string): number[] {
  return [0, 1, 2].map((axis) => lines.real(fields[axis], what));
}

/** The scaled cell, and the factor for each Cartesian axis. */
function readCell(lines: Lines): { cell: number[]; factors: number[] } {
  const fields = nextFields(lines, "the scale factor");
  const several = fields.length >= 3 && !Number.isNaN(parseReal(fields[1]));
  const given = several
    ? triple(lines, fields, "a scale factor")
    : [lines.real(fields[0], "the scale factor")];
  if (given.some((factor) => factor === 0 || (several && factor < 0))) {
    throw lines.error("the scale must be one factor, three positive ones, or minus the volume.");
  }
  const vectors = [0, 1, 2].flatMap(() =>
    triple(lines, nextFields(lines, "the three cell vectors"), "a cell component"),
  );
  boxOf({ cell: Float64Array.from(vectors), pbc: [true, true, true], name: lines.name });
  const common = given[0] > 0 ? given[0] : Math.cbrt(-given[0] / Math.abs(determinant(vectors)));
  const factors = several ? given : [common, common, common];
  return { cell: vectors.map((value, k) => value * factors[k % 3]), factors };
}

/** The symbols, if any, and the counts, each on one line or several; and the line that follows them. */
function readCounts(lines: Lines): { labels: string[]; counts: number[]; next: string[] } {
  let labels: string[] = [];
  let counts: number[] = [];
  let fields = nextFields(lines, "the atom counts");
  for (; !isCount(fields[0]); fields = nextFields(lines, "the atom counts")) {
    const unknown = fields.find((label) => !speciesOf(label));
    if (unknown !== undefined)
      throw lines.error(`${show(unknown)} is no element. Expected the symbols, then the count of each.`);
    labels = labels.concat(fields);
  }
  for (; isCount(fields[0]); fields = nextFields(lines, "the positions"))
    counts = counts.concat(fields.filter(isCount).map(Number));
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (labels.length > 0 && labels.length !== counts.length) {
    throw lines.error(
      `there are ${labels.length} symbols above, but ${counts.length} counts. Give one count a symbol.`,
    );
  }
  if (total === 0 || total > Math.min(MAX_ATOMS, lines.remaining)) {
    throw lines.error(
      `the counts add up to ${total} atoms, and ${lines.remaining} lines follow. The file is truncated, or a count is wrong.`,
    );
  }
  return { labels, counts, next: fields };
}

function elementsOf(
  lines: Lines,
  labels: string[],
  counts: number[],
  trailing: string[],
  title: string,
): Species[] {
  const repeated = (names: string[]) => counts.flatMap((count, k) => new Array<string>(count).fill(names[k]));
  const inTitle = title.match(/[A-Z][a-z]*/g) ?? [];
  const choices =
    labels.length > 0
      ? [repeated(labels)]
      : [trailing, ...(inTitle.length === counts.length ? [repeated(inTitle)] : [])];
  for (const names of choices) {
    const species = names.map((name) => (isCount(name) ? undefined : speciesOf(name)));
    if (!species.includes(undefined)) return species as Species[];
  }
  throw lines.error("the file names no elements. Add a line of symbols above the atom counts.");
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
  if (!/^\s*([ck].*)?$/i.test(lines.next() ?? "-") || lines.remaining < molecule.atomCount) return;
  const velocities = Array.from(molecule.masses, (_, atom) =>
    words(lines.peek(atom) ?? "").map(parseReal),
  ).flat();
  if (
    velocities.length !== molecule.positions.length ||
    velocities.some(Number.isNaN) ||
    !velocities.some(Boolean)
  )
    return;
  const values = Float64Array.from(
    velocities,
    (velocity, k) => (velocity * molecule.masses[Math.floor(k / 3)]) / units.fs,
  );
  molecule.columns.set("momenta", { type: "R", width: 3, values });
}

/**
 * The one structure of a POSCAR or CONTCAR, periodic on all axes.
 * @throws InputError, with the line, if the file is damaged.
 */
export function readPoscar(source: Source, { name }: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, name ?? "POSCAR text");
  // Blank lines before the title are told from a blank title by what follows: a scale, then a vector.
  const isVector = (line = "") => words(line).length >= 3 && !Number.isNaN(parseReal(words(line)[0]));
  while (lines.peek()?.trim() === "" && !isVector(lines.peek(2))) lines.next();
  const title = (lines.next() ?? "").trim();
  const { cell, factors } = readCell(lines);
  const { labels, counts, next } = readCounts(lines);
  const selective = /^s/i.test(next[0]);
  const mode = (selective ? nextFields(lines, "the positions") : next)[0] ?? "";
  if (!/^[cdfkr]/i.test(mode)) throw lines.error(`expected Direct or Cartesian, but found ${show(mode)}.`);
  const positions: number[] = [];
  const free: boolean[][] = [];
  const trailing: string[] = [];
  for (let atom = 0, total = counts.reduce((sum, count) => sum + count); atom < total; atom++) {
    const fields = nextFields(lines, `atom ${atom} of ${total}`, (line) => words(line.replace(/[!#]/, " ")));
    const given = triple(lines, fields, "a coordinate");
    positions.push(
      ...(/^[ck]/i.test(mode) ? given.map((value, axis) => value * factors[axis]) : rowTimes(given, cell)),
    );
    trailing.push(fields[selective ? 6 : 3] ?? "");
    if (!selective) continue;
    const flags = [3, 4, 5].map((field) => parseLogical(fields[field] ?? ""));
    if (flags.includes(undefined))
      throw lines.error("selective dynamics needs three flags, T or F, after each position.");
    free.push(flags as boolean[]);
  }
  const species = elementsOf(lines, labels, counts, trailing, title);
  const molecule = new Molecule({ numbers: species.map(({ number }) => number), positions, cell, name });
  species.forEach(({ mass }, atom) => mass && (molecule.masses[atom] = mass));
  molecule.title = title;
  applyFlags(molecule, free, cell);
  readVelocities(lines, molecule);
  return [molecule];
}
