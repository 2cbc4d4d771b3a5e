// The atoms' lines of one XYZ frame.
import { show } from "../../checks.js";
import type { Column } from "../../molecule/molecule.js";
import { type Lines, words } from "../../text/lines.js";
import { readTable, wordCode, wordOf } from "../../text/table.js";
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

/** Copies `count` values between two arrays, each with its own start and stride. */
function copyField(
  to: Float64Array,
  at: number,
  step: number,
  from: Float64Array,
  start: number,
  stride: number,
  count: number,
): void {
  for (let k = 0; k < count; k++) to[at + k * step] = from[start + k * stride];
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

  private labelIndex(text: string, line = this.lines.position): number {
    let index = this.known.get(text);
    if (index === undefined) {
      this.known.set(text, (index = this.labels.texts.push(text) - 1));
      this.labels.lines.push(line);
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
    if (line.includes(",") && fields.length !== words(line).length)
      lines.refuseDecimalComma(line, "a coordinate");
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

  /** One field of some plain rows, as the labels of the atoms from `first` on. */
  private takeLabels(values: Float64Array, field: number, first: number, rows: number): void {
    const { known, width, lines } = this;
    const { indices } = this.labels;
    for (let row = 0, last = NaN, index = 0; row < rows; row++) {
      const code = values[row * width + field];
      if (code !== last) {
        if (!known.has(code)) known.set(code, this.labelIndex(wordOf(code), lines.position + row + 1));
        index = known.get((last = code)) as number;
      }
      indices[first + row] = index;
    }
  }

  /** Takes plain rows up to the first with a flag that is not T or F, and returns their count. */
  private takePlain(values: Float64Array, first: number, found: number, flags: number[]): number {
    const { width } = this;
    let rows = found;
    for (const field of flags) {
      for (let row = 0, at = field; row < rows; row++, at += width) {
        if (values[at] === TRUE || values[at] === FALSE) values[at] = Number(values[at] === TRUE);
        else rows = row;
      }
    }
    let field = 0;
    this.columns.forEach((column, index) => {
      if (index === this.labelled) this.takeLabels(values, field, first, rows);
      else if (column.type === "S") {
        for (let row = 0; row < rows; row++)
          for (let k = 0; k < column.width; k++) column.values.push(wordOf(values[row * width + field + k]));
      } else {
        for (let k = 0; k < column.width; k++)
          copyField(column.values, first * column.width + k, column.width, values, field + k, width, rows);
      }
      field += column.width;
    });
    return rows;
  }

  read(): this {
    const { lines, count, width } = this;
    const types = [...this.properties.map(({ type, width }) => type.repeat(width)).join("")];
    const flags = [...types.keys()].filter((field) => types[field] === "L");
    const words = types.reduce((bits, type, field) => ("SL".includes(type) ? bits | (1 << field) : bits), 0);
    readTable(
      lines,
      count,
      { width, words, surplus: !this.header.declared },
      {
        plain: (values, first, rows) => this.takePlain(values, first, rows, flags),
        other: (atom) => this.readText(atom),
      },
    );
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
