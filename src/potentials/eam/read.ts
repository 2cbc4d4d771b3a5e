// The three DYNAMO table formats, as the LAMMPS manual describes them under pair_style eam: funcfl (.eam),
// setfl (.eam.alloy) and its Finnis–Sinclair form (.eam.fs). Beyond that, "#" starts a comment.
import { SYMBOLS, atomicNumber } from "../../molecule/periodic-table.js";
import type { Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { parseReal } from "../../text/values.js";

export interface EamTables {
  name: string;
  symbols: string[];
  cutoff: number;
  radialStep: number;
  densityStep: number;
  maxDensity: number;
  /** F(ρ) of each element. */
  embedding: Float64Array[];
  /** density[a][b] is what an atom of element a gives one of element b. */
  density: Float64Array[][];
  /** pair[a][b], for b ≤ a, is r times the pair energy. */
  pair: Float64Array[][];
}

/** Hartree × bohr in eV·Å, as rounded in DYNAMO: funcfl's charges were fitted with it. */
const CHARGE_UNIT = 27.2 * 0.529;
const MAX_POINTS = 1_000_000;

function nextFields(lines: Lines, wanted: string): string[] {
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const fields = words(line.split("#", 1)[0]);
    if (fields.length > 0) return fields;
  }
  throw lines.error(`the file ends before ${wanted}. It may be truncated; fetch it again.`);
}

/** Reads tables that may run on from one line to the next. */
class TableReader {
  private pending: string[] = [];

  constructor(private readonly lines: Lines) {}

  table(length: number, what: string): Float64Array {
    const values = new Float64Array(length);
    for (let i = 0; i < length; i++) {
      if (this.pending.length === 0)
        this.pending = nextFields(this.lines, `value ${i + 1} of ${length} of ${what}`).reverse();
      values[i] = this.lines.real(this.pending.pop() as string, what);
    }
    return values;
  }

  /** Some published files pad the last line of a table. */
  dropRestOfLine(): void {
    this.pending = [];
  }
}

function readGrid(lines: Lines) {
  const fields = nextFields(lines, "the line of table sizes");
  const [densityPoints, densityStep, radialPoints, radialStep, cutoff] = fields.map(parseReal);
  const sized = [densityPoints, radialPoints].every((n) => Number.isInteger(n) && n >= 5 && n <= MAX_POINTS);
  if (!sized || !(densityStep > 0 && radialStep > 0 && cutoff > 0)) {
    throw lines.error(
      `expected "Nrho drho Nr dr cutoff", all positive and with 5 to ${MAX_POINTS} points. Is this an EAM file?`,
    );
  }
  if (!Number.isNaN(parseReal(fields[5] ?? ""))) {
    throw lines.error(
      "a sixth number here marks LAMMPS's eam/he, whose densities start below zero, and which is not computed. Use LAMMPS through ipi.",
    );
  }
  return {
    densityPoints,
    radialPoints,
    grid: { densityStep, radialStep, cutoff, maxDensity: (densityPoints - 1) * densityStep },
  };
}

function readFuncfl(lines: Lines, name: string): EamTables {
  const symbol = SYMBOLS[Number(nextFields(lines, "the atomic number")[0])];
  if (!symbol) throw lines.error("expected the atomic number, mass, lattice constant and lattice.");
  const { densityPoints, radialPoints, grid } = readGrid(lines);
  const reader = new TableReader(lines);
  // LAMMPS regrids these tables onto one point fewer.
  const read = (points: number, what: string) => {
    const values = reader.table(points, what).slice(0, -1);
    reader.dropRestOfLine();
    return values;
  };
  const embedding = read(densityPoints, "the embedding energy");
  const pair = read(radialPoints, "the effective charge").map((charge) => CHARGE_UNIT * charge * charge);
  return {
    name,
    symbols: [symbol],
    ...grid,
    embedding: [embedding],
    pair: [[pair]],
    density: [[read(radialPoints, "the density")]],
  };
}

function readSetfl(lines: Lines, name: string): EamTables {
  const [count, ...labels] = nextFields(lines, "the list of elements");
  if (Number(count) !== labels.length || labels.length === 0) {
    throw lines.error(
      'expected the number of elements and their symbols, as in "2 Al Cu". Is this an EAM file?',
    );
  }
  const { densityPoints, radialPoints, grid } = readGrid(lines);
  const finnisSinclair = labels.length > 1 && !elementFollows(lines, densityPoints + radialPoints);
  const reader = new TableReader(lines);
  const tables: EamTables = { name, symbols: [], ...grid, embedding: [], density: [], pair: [] };
  for (const label of labels) {
    reader.dropRestOfLine();
    const header = nextFields(lines, `the tables of ${label}`);
    if (!isElementLine(header))
      throw lines.error(`expected the atomic number and mass of ${label}. Is a table too long or too short?`);
    tables.symbols.push(SYMBOLS[atomicNumber(label) ?? Number(header[0])] ?? label);
    tables.embedding.push(reader.table(densityPoints, `the embedding energy of ${label}`));
    const density = () => reader.table(radialPoints, `the density of ${label}`);
    tables.density.push(finnisSinclair ? labels.map(density) : new Array(labels.length).fill(density()));
  }
  tables.pair = labels.map((a, i) =>
    labels.slice(0, i + 1).map((b) => reader.table(radialPoints, `the ${a}–${b} pair energy`)),
  );
  return tables;
}

/** Whether the second element's header comes after `values` numbers of the first one's tables. */
function elementFollows(lines: Lines, values: number): boolean {
  const { position } = lines;
  nextFields(lines, "the first element");
  new TableReader(lines).table(values, "the first element's tables");
  const follows = isElementLine(nextFields(lines, "the second element"));
  lines.position = position;
  return follows;
}

/** An element's header starts with a whole number and a positive mass; in a table, numbers have a point. */
function isElementLine(fields: string[]): boolean {
  return (
    /^\d+$/.test(fields[0]) &&
    parseReal(fields[1] ?? "") > 0 &&
    fields.length <= 4 &&
    (fields.length < 4 || Number.isNaN(parseReal(fields[3])))
  );
}

export function readEam(file: Source, name: string): EamTables {
  const lines = new Lines(file, name);
  const third = words(lines.peek(2) ?? "");
  const funcfl = third.length >= 5 && third.slice(0, 5).every((field) => parseReal(field) >= 0);
  lines.skip(funcfl ? 1 : 3);
  const tables = funcfl ? readFuncfl(lines, name) : readSetfl(lines, name);
  for (let extra = lines.nextFilled(); extra !== undefined; extra = lines.nextFilled()) {
    if (Number.isNaN(parseReal(words(extra)[0]))) continue;
    throw lines.error(
      "numbers go on after the last table. Do the sizes in the header match? ADP and eam/cd files, which hold more, are not computed: use LAMMPS through ipi.",
    );
  }
  return tables;
}
