// XYZ, and extended XYZ after the libAtoms specification. Beyond that it takes blank lines, a missing comment line,
// commas between fields, atomic numbers or labels for symbols, and Fortran's exponents.
import { show } from "../../checks.js";
import { InputError } from "../../errors.js";
import { type Column, MAX_ATOMS, Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { type Species, speciesOf } from "../element-label.js";
import { type Header, type Property, readHeader } from "./header.js";
import { parseFlag, parseReal } from "../../text/values.js";

/** A frame takes over a kilobyte, however few its atoms. */
const MAX_FRAMES = 250_000;

function fieldsOf(line: string, width: number): string[] {
  const fields = line.includes('"') ? (line.match(/"[^"]*"|\S+/g) ?? []) : words(line);
  if (!line.includes(",")) return fields;
  const separated = line.split(/[\s,]+/).filter(Boolean);
  return separated.length === width ? separated : fields;
}

function looksLikeAtom(line: string | undefined): boolean {
  const [label, ...rest] = fieldsOf(line ?? "", 4);
  return (
    rest.length >= 3 && speciesOf(label) !== undefined && !rest.slice(0, 3).map(parseReal).some(Number.isNaN)
  );
}

/** The comment line, which may be blank, missing, or set off by blank lines. */
function readComment(lines: Lines, count: number): string {
  if (looksLikeAtom(lines.peek()) && words(lines.peek(count) ?? "").length <= 1) return "";
  const line = lines.next() ?? "";
  const displaced = line.trim() === "" && lines.peek(1)?.trim() === "" && !looksLikeAtom(lines.peek());
  return displaced && looksLikeAtom(lines.peek(2)) ? (lines.next() as string) : line;
}

function emptyColumn({ type, width }: Property, count: number): Column {
  return type === "S"
    ? { type, width, values: [] }
    : { type, width, values: new Float64Array(count * width) };
}

function readValue(lines: Lines, text: string, { name, type }: Property): number {
  if (type !== "L") return lines.real(text, name === "pos" ? "a coordinate" : `a value of ${name}`);
  const flag = parseFlag(text);
  if (flag === undefined) throw lines.error(`a value of ${name} is ${show(text)}. Write T or F.`);
  return Number(flag);
}

function readRows(
  lines: Lines,
  count: number,
  { properties, declared }: Header,
): { species: Species[]; columns: Map<string, Column> } {
  const columns = properties.map((property) => emptyColumn(property, count));
  const width = properties.reduce((sum, property) => sum + property.width, 0);
  const labelled =
    properties.find(({ name }) => name === "species") ?? properties.find(({ name }) => name === "Z");
  const known = new Map<string, Species | undefined>();
  const species: Species[] = [];
  for (let atom = 0; atom < count; atom++) {
    const line = lines.nextFilled();
    if (line === undefined) throw truncated(lines, count, atom);
    const fields = fieldsOf(line, width);
    if (fields.length < width || (declared && fields.length > width && !fields[width].startsWith("#"))) {
      const layout = declared ? "that Properties lists" : "of an element and x, y and z";
      throw lines.error(
        `atom ${atom} of ${count} needs the ${width} fields ${layout}, but the line has ${fields.length}: ${show(line.trim())}. Is the file truncated, or the atom count wrong?`,
      );
    }
    let field = 0;
    properties.forEach((property, index) => {
      const column = columns[index];
      if (property === labelled) {
        const label = fields[field].replaceAll('"', "");
        if (!known.has(label)) known.set(label, speciesOf(label));
        const found = known.get(label);
        if (!found)
          throw lines.error(`${show(label)} is no element. Write a symbol such as Cu, or an atomic number.`);
        species.push(found);
      }
      for (let k = 0; k < property.width; k++, field++) {
        if (column.type === "S") column.values.push(fields[field].replace(/^"(.*)"$/, "$1"));
        else column.values[atom * property.width + k] = readValue(lines, fields[field], property);
      }
    });
  }
  return { species, columns: new Map(properties.map(({ name }, index) => [name, columns[index]])) };
}

function truncated(lines: Lines, count: number, found: number): Error {
  return lines.error(
    `the frame should have ${count} atoms, but the file ends after ${found}. It is truncated, or the atom count is wrong.`,
  );
}

function readFrame(lines: Lines, countLine: string, name: string | undefined): Molecule {
  const count = Number(/^\s*\+?(\d+)(?:\s+[^\s\d.+-].*)?\s*$/.exec(countLine)?.[1]);
  if (!(count >= 1 && count <= MAX_ATOMS)) {
    const hint = looksLikeAtom(countLine) ? " Is the count above too small, or missing?" : "";
    throw lines.error(
      `expected the number of atoms (1 to ${MAX_ATOMS}), but found ${show(countLine.trim())}.${hint}`,
    );
  }
  const header = readHeader(lines, readComment(lines, count));
  if (count > lines.remaining) throw truncated(lines, count, lines.remaining);
  const { species, columns } = readRows(lines, count, header);
  const take = (key: string) => {
    const column = columns.get(key);
    columns.delete(key);
    return column?.values as Float64Array | undefined;
  };
  const { cell, pbc } = header;
  const molecule = new Molecule({
    numbers: species.map(({ number }) => number),
    positions: take("pos") as Float64Array,
    cell,
    pbc,
    name,
  });
  species.forEach(({ mass }, atom) => mass && (molecule.masses[atom] = mass));
  molecule.masses.set(take("masses") ?? []);
  const moving = take("move_mask");
  if (moving)
    molecule.frozen.set(
      molecule.frozen.map((_, k) => Number(!moving[moving.length === count ? Math.floor(k / 3) : k])),
    );
  for (const key of ["species", "Z"]) take(key);
  for (const [key, column] of columns) molecule.columns.set(key, column);
  for (const [key, value] of header.info) molecule.info.set(key, value);
  molecule.title = header.title;
  return molecule;
}

/** Counts frames by their first lines alone, as far as those follow each other regularly. */
function hasTooManyFrames(lines: Lines): boolean {
  for (let ahead = 0, frames = 0; frames <= MAX_FRAMES; frames++) {
    const count = Number(lines.peek(ahead));
    if (!(count >= 1)) return false;
    ahead += count + 2;
  }
  return true;
}

/**
 * Every frame of an XYZ or extended XYZ file.
 * @throws InputError, with the line, if the file is damaged or holds no frame.
 */
export function readXyz(source: Source, { name }: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, name ?? "XYZ text");
  const frames: Molecule[] = [];
  const tooMany = () =>
    new InputError(`${lines.name}: the file is over the limit of ${MAX_FRAMES} frames. Split it.`);
  if (hasTooManyFrames(lines)) throw tooMany();
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    if (frames.push(readFrame(lines, line, name)) > MAX_FRAMES) throw tooMany();
  }
  if (frames.length === 0)
    throw lines.error("the file is empty. An XYZ file starts with its number of atoms.");
  return frames;
}
