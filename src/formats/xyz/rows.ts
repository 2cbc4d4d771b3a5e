// The atoms' lines of one XYZ frame.
import { show } from "../../checks.js";
import type { Column } from "../../molecule/molecule.js";
import { type Lines, words } from "../../text/lines.js";
import { MAX_FIELDS, Row, wordCode, wordOf } from "../../text/row.js";
import { parseFlag, parseReal } from "../../text/values.js";
import { speciesOf } from "../element-label.js";
import type { Header, Property } from "./header.js";

const [TRUE, FALSE] = [wordCode("T"), wordCode("F")];

export function fieldsOf(line: string, width: number): string[] {
  const fields = line.includes('"') ? (line.match(/"[^"]*"|\S+/g) ?? []) : words(line);
  if (!line.includes(",")) return fields;
  const separated = line.split(/[\s,]+/).filter(Boolean);
  return separated.length === width ? separated : fields;
}

export function looksLikeAtom(line: string | undefined): boolean {
  const [label, ...rest] = fieldsOf(line ?? "", 4);
  return (
    rest.length >= 3 && speciesOf(label) !== undefined && !rest.slice(0, 3).map(parseReal).some(Number.isNaN)
  );
}

export function truncated(lines: Lines, count: number, found: number): Error {
  return lines.error(
    `the frame should have ${count} atoms, but the file ends after ${found}. It is truncated, or the atom count is wrong.`,
  );
}

const property = (name: string, type: Property["type"] = "I", width = 1): Property => ({ name, type, width });

/** The columns of a frame that declares none, and whose first line has more than four fields. */
function undeclaredColumns(lines: Lines, count: number, plain: Property[]): Property[] {
  const rows = Array.from({ length: Math.min(count, 200) }, (_, k) => words(lines.peek(k) ?? "")).filter(
    (row) => row.length > 0,
  );
  const all = (test: (row: string[], k: number) => boolean) => rows.every(test);
  const whole = (field: number) => all((row) => /^[+-]?\d+$/.test(row[field] ?? ""));
  const pointed = (first: number) =>
    all((row) =>
      [0, 1, 2].every(
        (k) => /\d*\.\d*/.test(row[first + k] ?? "") && !Number.isNaN(parseReal(row[first + k])),
      ),
    );
  const [species, pos] = plain;
  const found = (what: string, properties: Property[]) => (
    lines.warn(`the columns are read as ${what}, then x, y and z.`),
    properties
  );
  if (all((row, k) => row[0] === String(k + 1))) {
    if (whole(1) && whole(2) && pointed(3))
      return found("Gaussian's centre, atomic number and type", [
        property(""),
        property("Z"),
        property(""),
        pos,
      ]);
    if (all((row) => /^[A-Za-z]/.test(row[1] ?? "")) && pointed(2))
      return found("a serial number and the element", [property(""), species, pos]);
  }
  if (pointed(2) && all((row) => Number(row[1]) === speciesOf(row[0])?.number))
    return found("the element and its nuclear charge", [species, property("", "R"), pos]);
  if (whole(1) && pointed(2)) {
    if (all((row) => /^(0|-1)$/.test(row[1])) && rows.some((row) => row[1] === "-1"))
      return found("the element and Gaussian's freeze code", [species, property("freeze"), pos]);
    throw lines.error(
      "each atom has a whole number before three decimal ones, so it is unclear which are x, y and z. Remove the extra column, or list all in this line, as in Properties=species:S:1:tag:I:1:pos:R:3.",
    );
  }
  if (!/^[#!]/.test(rows[0]?.[4] ?? "#"))
    lines.warn(
      "the three fields after each element are read as x, y and z, and the rest left out. To keep them, list all in this line, as in Properties=species:S:1:pos:R:3:q:R:1.",
    );
  return plain;
}

/** The distinct texts of a column, and which of them each atom has. */
export interface Labels {
  texts: string[];
  /** The line in which each first stands. */
  lines: number[];
  indices: Int32Array;
}

export class RowReader {
  readonly labels: Labels;
  readonly columns: Column[];
  readonly properties: Property[];
  private readonly width: number;
  private readonly labelled: number;
  private readonly taken = new Set(["", "species"]);
  private readonly known = new Map<string | number, number>();

  constructor(
    private readonly lines: Lines,
    private readonly count: number,
    private readonly header: Header,
  ) {
    const wide = !header.declared && fieldsOf(lines.peek() ?? "", 4).length > 4;
    this.properties = wide ? undeclaredColumns(lines, count, header.properties) : header.properties;
    this.width = this.properties.reduce((sum, { width }) => sum + width, 0);
    if (count * this.width > lines.bytes.length)
      throw lines.error(
        `the file is too short for ${count} atoms of ${this.width} fields. It is truncated, or the atom count is wrong.`,
      );
    this.labelled = this.properties.findIndex(({ name }) => name === "species");
    this.labels = { texts: [], lines: [], indices: new Int32Array(this.labelled < 0 ? 0 : count) };
    this.columns = this.properties.map(({ type, width }) =>
      type === "S" ? { type, width, values: [] } : { type, width, values: new Float64Array(count * width) },
    );
  }

  private labelIndex(text: string): number {
    let index = this.known.get(text);
    if (index === undefined) {
      this.known.set(text, (index = this.labels.texts.push(text) - 1));
      this.labels.lines.push(this.lines.position);
    }
    return index;
  }

  private readValue(text: string, { name, type }: Property): number {
    const { lines } = this;
    if (type !== "L") return lines.real(text, name === "pos" ? "a coordinate" : `a value of ${name}`);
    const flag = parseFlag(text);
    if (flag === undefined) throw lines.error(`a value of ${name} is ${show(text)}. Write T or F.`);
    return Number(flag);
  }

  /** One line in any spelling. */
  private readText(atom: number): void {
    const { lines, count, width } = this;
    const { declared } = this.header;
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
    this.columns.forEach((column, index) => {
      for (let k = 0; k < column.width; k++, field++) {
        if (index === this.labelled)
          this.labels.indices[atom] = this.labelIndex(fields[field].replaceAll('"', ""));
        else if (column.type === "S") column.values.push(fields[field].replace(/^"(.*)"$/, "$1"));
        else column.values[atom * column.width + k] = this.readValue(fields[field], this.properties[index]);
      }
    });
  }

  /** Lines from this atom on, for as long as they are plain. Returns the first atom that is left. */
  private readPlain(row: Row, first: number, wordBits: number): number {
    const { lines, columns, count, labelled, width, known } = this;
    const { declared } = this.header;
    const { values } = row;
    const { indices } = this.labels;
    const free =
      labelled < 0 ? 0 : 1 << this.properties.slice(0, labelled).reduce((sum, one) => sum + one.width, 0);
    const used = (1 << width) - 1;
    let [lastCode, lastIndex] = [NaN, 0];
    // Most files have only an element and a position.
    const plain =
      width === 4 && labelled === 0 && columns[1].type === "R" && columns[1].width === 3
        ? columns[1].values
        : undefined;
    for (let atom = first; atom < count; atom++) {
      const found = row.scan();
      if ((declared ? found !== width : found < width) || ((row.words & used) | free) !== wordBits)
        return atom;
      if (plain && row.words === 1 && values[0] === lastCode) {
        indices[atom] = lastIndex;
        plain[3 * atom] = values[1];
        plain[3 * atom + 1] = values[2];
        plain[3 * atom + 2] = values[3];
        lines.position++;
        continue;
      }
      for (let index = 0, field = 0; index < columns.length; index++) {
        const column = columns[index];
        const size = column.width;
        if (index === labelled) {
          // An atomic number is told from a word's code by its sign.
          const code = row.words & free ? values[field] : -Math.abs(values[field]);
          if (code !== lastCode) {
            if (!known.has(code)) {
              lines.position++;
              known.set(code, this.labelIndex(code > 0 ? wordOf(code) : String(values[field])));
              lines.position--;
            }
            [lastCode, lastIndex] = [code, known.get(code) as number];
          }
          indices[atom] = lastIndex;
        } else if (column.type === "L") {
          for (let k = 0; k < size; k++) {
            if (values[field + k] !== TRUE && values[field + k] !== FALSE) return atom;
            column.values[atom * size + k] = Number(values[field + k] === TRUE);
          }
        } else if (column.type === "S") {
          for (let k = 0; k < size; k++) column.values[atom * size + k] = wordOf(values[field + k]);
        } else for (let k = 0, to = column.values; k < size; k++) to[atom * size + k] = values[field + k];
        field += size;
      }
      lines.position++;
    }
    return count;
  }

  read(): this {
    const row = new Row(this.lines);
    const types = this.properties
      .map(({ type, width }) => type.repeat(width))
      .join("")
      .split("");
    const wordBits = types.reduce(
      (bits, type, field) => (type === "S" || type === "L" ? bits | (1 << field) : bits),
      0,
    );
    for (let atom = 0; atom < this.count; atom++) {
      if (this.width <= MAX_FIELDS) atom = this.readPlain(row, atom, wordBits);
      if (atom === this.count) break;
      for (const column of this.columns)
        if (column.type === "S") column.values.length = Math.min(column.values.length, atom * column.width);
      this.readText(atom);
    }
    return this;
  }

  /** The values of a column, which is then no longer among the `rest`. */
  take(name: string): Float64Array | undefined {
    const index = this.properties.findIndex((one) => one.name === name);
    this.taken.add(name);
    return this.columns[index]?.values as Float64Array | undefined;
  }

  rest(): [string, Column][] {
    return this.properties.flatMap(({ name }, index): [string, Column][] =>
      this.taken.has(name) ? [] : [[name, this.columns[index]]],
    );
  }
}
