// What POSCAR and XDATCAR say before their positions.
import { show } from "../../checks.js";
import { determinant } from "../../math/mat3.js";
import { boxOf } from "../../molecule/cell.js";
import { MAX_ATOMS } from "../../molecule/molecule.js";
import { type Lines, words } from "../../text/lines.js";
import { parseReal } from "../../text/values.js";
import { Elements, NAME_THE_TYPES, type Species, speciesOf } from "../element-label.js";

export interface Header {
  title: string;
  cell: number[];
  /** The scale along each Cartesian axis. */
  factors: number[];
  labels: string[];
  counts: number[];
  total: number;
}

const isCount = (field: string | undefined) => /^\d+$/.test(field ?? "");
const withoutComment = (line: string) => words(line.split(/[!#]/, 1)[0]);

export function nextFields(lines: Lines, wanted: string, split = withoutComment): string[] {
  const line = lines.nextFilled();
  if (line === undefined) throw lines.error(`the file ends before ${wanted}. It is truncated, or no POSCAR.`);
  return split(line);
}

export function isVector(line = ""): boolean {
  const fields = words(line);
  return fields.length >= 3 && !fields.slice(0, 3).map(parseReal).some(Number.isNaN);
}

function readCell(lines: Lines): Pick<Header, "cell" | "factors"> {
  const fields = nextFields(lines, "the scale factor");
  const several = fields.length >= 3 && !Number.isNaN(parseReal(fields[1]));
  const given = lines.reals(fields, several ? "a scale factor" : "the scale factor", several ? 3 : 1);
  if (given.some((factor) => factor === 0 || (several && factor < 0))) {
    throw lines.error("the scale must be one factor, three positive ones, or minus the volume.");
  }
  const vectors = [0, 1, 2].flatMap(() =>
    lines.reals(nextFields(lines, "the three cell vectors"), "a cell component"),
  );
  boxOf({ cell: Float64Array.from(vectors), pbc: [true, true, true], name: lines.name });
  const common = given[0] > 0 ? given[0] : Math.cbrt(-given[0] / Math.abs(determinant(vectors)));
  const factors = several ? given : [common, common, common];
  return { cell: vectors.map((value, k) => value * factors[k % 3]), factors };
}

/** The symbols, if any, and the counts, each on one line or several. */
function readCounts(lines: Lines): Pick<Header, "labels" | "counts" | "total"> {
  const labels: string[] = [];
  const counts: number[] = [];
  let fields = nextFields(lines, "the atom counts");
  for (; !isCount(fields[0]); fields = nextFields(lines, "the atom counts")) {
    const unknown = fields.find((label) => !speciesOf(label));
    if (unknown !== undefined)
      throw lines.error(`${show(unknown)} is no element. Expected the symbols, then the count of each.`);
    for (const label of fields) labels.push(label);
  }
  for (; ; fields = nextFields(lines, "the positions")) {
    for (const field of fields.filter(isCount)) counts.push(Number(field));
    const { position } = lines;
    const more = withoutComment(lines.peekFilled() ?? "");
    lines.position = position;
    if (more.length === 0 || !more.every(isCount) || counts.length === labels.length) break;
  }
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
  return { labels, counts, total };
}

export function readHeader(lines: Lines): Header {
  // Blank lines before the title are told from a blank title by what follows: a scale, then a vector.
  while (lines.peek()?.trim() === "" && !isVector(lines.peek(2))) lines.next();
  const title = (lines.next() ?? "").trim();
  return { title, ...readCell(lines), ...readCounts(lines) };
}

/** VASP 4 names no elements. A title is free text, so it is believed only if it is a bare list of them, or a formula. */
function fromTitle(lines: Lines, { title, counts }: Header): (Species | undefined)[] | undefined {
  const parts = [...title.matchAll(/([A-Z][a-z]?)(?:_[a-z]+)?(\d*)\s*/g)];
  if (parts.length !== counts.length || parts.map(([part]) => part).join("") !== title) return undefined;
  const listed = words(title).length === parts.length && parts.every((part) => part[2] === "");
  const amounts = parts.map((part) => Number(part[2] || 1));
  if (!listed && amounts.some((amount, k) => amount * counts[0] !== counts[k] * amounts[0])) return undefined;
  const species = parts.map((part) => speciesOf(part[1]));
  if (!species.includes(undefined))
    lines.warn(`the file has no line of symbols, so the elements are taken from its title, ${show(title)}.`);
  return species;
}

/** @param trailing The labels after the positions, if any. */
export function elementsOf(
  lines: Lines,
  header: Header,
  trailing: string[],
  types: Species[] | undefined,
): Elements {
  const { labels, counts, total } = header;
  if (labels.length === 0 && !types && trailing.length === total) {
    const species = trailing.map((name) => (isCount(name) ? undefined : speciesOf(name)));
    if (!species.includes(undefined)) return Elements.of(species as Species[]);
  }
  const kinds = labels.length > 0 ? labels.map(speciesOf) : (types ?? fromTitle(lines, header));
  if (kinds?.length !== counts.length || kinds.includes(undefined))
    throw lines.error(
      `the file names no elements for its ${counts.length} types. Add a line of symbols above the atom counts. Or: ${NAME_THE_TYPES}`,
    );
  const elements = new Elements(total);
  for (let kind = 0, atom = 0; kind < counts.length; kind++)
    for (let k = 0; k < counts[kind]; k++) elements.set(atom++, kinds[kind] as Species);
  return elements;
}
