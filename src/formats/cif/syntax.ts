// The syntax of CIF 1.1: data blocks of items and loops, with quoted values and semicolon text fields.
import { show } from "../../checks.js";
import type { InputError } from "../../errors.js";
import { type Source, toText } from "../../text/decode.js";
import { lineError } from "../../text/lines.js";
import { adviceOnNumber, parseReal } from "../../text/values.js";

const [LF, HASH, QUOTE, APOSTROPHE, SEMICOLON] = [10, 35, 34, 39, 59];

/** Of blocks and tables together. A dictionary of 50,000 components with ten tables each has fewer. */
const MAX_PARTS = 600_000;

/** A file's text, and a cursor over its tokens. */
class Scanner {
  start = 0;
  end = 0;
  quoted = false;
  private at = 0;

  constructor(
    readonly text: string,
    private readonly name: string,
  ) {}

  errorAt(offset: number, message: string): InputError {
    let line = 1;
    for (let at = this.text.indexOf("\n"); at >= 0 && at < offset; at = this.text.indexOf("\n", at + 1))
      line++;
    return lineError(this.name, line, message);
  }

  /** Moves to the next token, and tells whether there is one. */
  advance(): boolean {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      if (text.charCodeAt(at) === HASH) while (at < text.length && text.charCodeAt(at) !== LF) at++;
      else if (text.charCodeAt(at) > 32) break;
    }
    if (at >= text.length) return false;
    const first = text.charCodeAt(at);
    const field = first === SEMICOLON && text.charCodeAt(at - 1) === LF;
    this.quoted = field || first === QUOTE || first === APOSTROPHE;
    this.start = at += Number(this.quoted);
    if (field) at = text.indexOf("\n;", at);
    else if (!this.quoted) while (text.charCodeAt(at) > 32) at++;
    else {
      // A quote closes a value only before white space, so that O5' can stand inside one.
      while (
        at < text.length &&
        text.charCodeAt(at) !== LF &&
        (text.charCodeAt(at) !== first || text.charCodeAt(at + 1) > 32)
      )
        at++;
      if (text.charCodeAt(at) !== first) at = -1;
    }
    if (at < 0)
      throw this.errorAt(this.start, "a quoted value or text field is never closed. Is the file truncated?");
    this.end = at;
    this.at = at + (field ? 2 : Number(this.quoted));
    return true;
  }

  /** The token in lower case, if it is a tag or a keyword and not a value. */
  keyword(): string | undefined {
    const { text, start, end } = this;
    if (this.quoted || (text[start] !== "_" && text[start + 4] !== "_")) return undefined;
    const word = text.slice(start, end).toLowerCase();
    return /^(_|data_|save_|loop_$)/.test(word) ? word : undefined;
  }
}

/** One category. Its values stay in the text until they are asked for. */
export class Table {
  readonly columns = new Map<string, number>();
  private offsets = new Int32Array(32);
  private values = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly category: string,
  ) {}

  get rows(): number {
    return Math.floor(this.values / this.columns.size);
  }

  /** Takes the scanner's token as the next value. "?" and "." are stored as empty. */
  push(): void {
    const { start, end, quoted, text } = this.scanner;
    if (2 * this.values === this.offsets.length) {
      const old = this.offsets;
      (this.offsets = new Int32Array(2 * old.length)).set(old);
    }
    this.offsets[2 * this.values] = start;
    this.offsets[2 * this.values++ + 1] =
      !quoted && end === start + 1 && "?.".includes(text[start]) ? start : end;
  }

  checkComplete(): void {
    const left = this.values % this.columns.size;
    if (left > 0)
      throw this.error(
        this.rows,
        `the last row of ${this.category} is cut off after ${left} of its ${this.columns.size} values. Is the file truncated, or a value missing above?`,
      );
  }

  /** The value in the first of these columns that has one, or empty text. Their names are in lower case. */
  text(row: number, ...names: string[]): string {
    for (const name of names) {
      const at = 2 * (row * this.columns.size + (this.columns.get(name) ?? NaN));
      if (this.offsets[at + 1] > this.offsets[at])
        return this.scanner.text.slice(this.offsets[at], this.offsets[at + 1]);
    }
    return "";
  }

  /** A number, without its uncertainty in brackets. An empty value is `blank`, or an error if that is left out. */
  real(row: number, name: string, blank?: number): number {
    const text = this.text(row, name);
    const value =
      text === "" ? (blank ?? NaN) : parseReal(text.endsWith(")") ? text.replace(/\(\d+\)$/, "") : text);
    if (!Number.isNaN(value)) return value;
    throw this.error(
      row,
      `${name.startsWith("_") ? name : `${this.category}.${name}`} is ${text ? `${show(text)}, not a number` : "missing"}. ${adviceOnNumber(text)}`,
    );
  }

  map<T>(read: (row: number) => T): T[] {
    return Array.from({ length: this.rows }, (_, row) => read(row));
  }

  error(row: number, message: string): InputError {
    return this.scanner.errorAt(this.offsets[2 * row * this.columns.size], message);
  }
}

/** The tables of one data block, by category, in lower case and without the underscore. */
export type Block = Map<string, Table>;

export function parseCif(
  source: Source,
  name: string,
): { blocks: Block[]; errorAtEnd(message: string): InputError } {
  const given = toText(source, name);
  const scanner = new Scanner(given.includes("\n") ? given : given.replaceAll("\r", "\n"), name);
  const blocks: Block[] = [];
  let table: Table | undefined;
  let state: "items" | "tag" | "loop tags" | "loop values" = "items";
  const unexpected = (what: string) =>
    scanner.errorAt(scanner.start, `${what}. Is this a CIF file, and whole?`);
  let parts = 0;
  const counted = <T>(part: T): T => {
    if (++parts <= MAX_PARTS) return part;
    throw scanner.errorAt(
      scanner.start,
      `the file is over the limit of ${MAX_PARTS} blocks and tables. Split it.`,
    );
  };
  while (scanner.advance()) {
    const word = scanner.keyword();
    if (word === undefined) {
      if (!table || state === "items")
        throw unexpected(`the value ${show(scanner.text.slice(scanner.start, scanner.end))} follows no tag`);
      table.push();
      state = state === "tag" ? "items" : "loop values";
      continue;
    }
    if (state === "tag") throw unexpected(`the tag before ${show(word)} has no value`);
    if (state === "loop values") table?.checkComplete();
    if (word.startsWith("data_") || blocks.length === 0) blocks.push(counted(new Map()));
    if (!word.startsWith("_")) {
      [table, state] = [undefined, word === "loop_" ? "loop tags" : "items"];
      continue;
    }
    const [category, item = word] = word.slice(1).split(/\.(.*)/);
    const block = blocks[blocks.length - 1];
    if (state !== "loop tags") [table, state] = [block.get(category), "tag"];
    if (!table || table.columns.has(item) || (state === "tag" && table.rows > 1))
      block.set(category, (table = counted(new Table(scanner, category))));
    table.columns.set(item, table.columns.size);
  }
  if (state === "tag") throw unexpected("the last tag has no value");
  if (state === "loop values") table?.checkComplete();
  return { blocks, errorAtEnd: (message) => scanner.errorAt(scanner.text.length - 1, message) };
}

/** One item of a block, in all its rows. */
export interface Item {
  table: Table;
  column: string;
}

/** Returns a function that finds the first of some tags, spelt as in core CIF, whether or not the file has a dot in them. */
export function itemsOf(block: Block): (...tags: string[]) => Item | undefined {
  const items = new Map<string, Item>();
  for (const [category, table] of block) {
    for (const column of table.columns.keys())
      if (table.rows > 0)
        items.set(column.startsWith("_") ? column.slice(1) : `${category}_${column}`, { table, column });
  }
  return (...tags) =>
    tags
      .map((tag) => items.get(tag))
      .find((item) => (item && textOf(item) !== "") || (item && item.table.rows > 1));
}

export function textOf(item: Item | undefined, row = 0): string {
  return item && row < item.table.rows ? item.table.text(row, item.column).trim() : "";
}
