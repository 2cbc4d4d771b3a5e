import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { textScanner } from "../wasm/text.js";
import { type ReadOptions, type Source, decodeBytes, toBytes } from "./decode.js";
import { adviceOnNumber, hasDecimalComma, parseReal } from "./values.js";

const MAX_LINES = 30_000_000;
/** In bytes. */
const SHORT_FILE = 2 ** 15;
const [LF, CR, DOS_END] = [10, 13, 26];

export function words(line: string): string[] {
  const trimmed = line.trim();
  return trimmed === "" ? [] : trimmed.split(/\s+/);
}

export function lineError(name: string, line: number, message: string): InputError {
  return new InputError(`${name}, line ${line}: ${message}`);
}

/** The place after each line break from `from` up to `to`. A line ends in LF, CR, CR LF or CR CR LF. */
function breaksIn(bytes: Uint8Array, from: number, to: number): number[] {
  const found = [];
  for (let at = from; at < to;) {
    const byte = bytes[at++];
    if (byte > CR) continue;
    if (byte === LF || (byte === CR && bytes[bytes[at] === CR ? at + 1 : at] !== LF)) found.push(at);
  }
  return found;
}

/** The offset of each line, and then that of the end. */
function lineStarts(bytes: Uint8Array, name: string): Int32Array {
  const { length } = bytes;
  const scanner = length > SHORT_FILE ? textScanner() : null;
  const stride = scanner?.capacity ?? SHORT_FILE;
  let starts = new Int32Array(16 + (length >> 5));
  let count = 1;
  for (let from = 0; from < length; from += stride) {
    const found =
      (from + stride < length && scanner?.lineStarts(bytes, from)) ||
      breaksIn(bytes, from, Math.min(length, from + stride));
    if (count + found.length > MAX_LINES + 1)
      throw new InputError(`${name}: the file is over the limit of ${MAX_LINES} lines. Split it.`);
    if (count + found.length >= starts.length) {
      const old = starts;
      (starts = new Int32Array(2 * (count + found.length))).set(old);
    }
    starts.set(found, count);
    count += found.length;
  }
  if (starts[count - 1] < length) starts[count++] = length;
  return starts.subarray(0, count);
}

/** A text file, read a line at a time, with errors and warnings that give the line. */
export class Lines {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  /** How many lines have been read. */
  position = 0;
  private readonly doubts = new Set<string>();

  constructor(
    source: Source,
    readonly name: string,
    private readonly onWarning: ReadOptions["onWarning"] = console.warn,
  ) {
    const bytes = toBytes(source, name);
    this.bytes = new Uint8Array(
      bytes.buffer,
      bytes.byteOffset,
      bytes.length - Number(bytes.at(-1) === DOS_END),
    );
    this.starts = lineStarts(this.bytes, name);
  }

  get remaining(): number {
    return this.starts.length - 1 - this.position;
  }

  peek(ahead = 0): string | undefined {
    if (!(ahead < this.remaining)) return undefined;
    const start = this.starts[this.position + ahead];
    let end = this.starts[this.position + ahead + 1];
    while (end > start && (this.bytes[end - 1] === LF || this.bytes[end - 1] === CR)) end--;
    return decodeBytes(this.bytes.subarray(start, end));
  }

  skip(count: number): void {
    this.position += Math.min(count, this.remaining);
  }

  next(): string | undefined {
    const line = this.peek();
    this.skip(1);
    return line;
  }

  /** Moves past blank lines, and returns the line after them without reading it. */
  peekFilled(): string | undefined {
    const { bytes, starts } = this;
    for (; this.remaining > 0; this.position++) {
      let at = starts[this.position];
      while (at < starts[this.position + 1] && bytes[at] <= 32) at++;
      const line = at < starts[this.position + 1] ? this.peek() : undefined;
      if (line?.trim()) return line;
    }
    return undefined;
  }

  /** The next line that is not blank. */
  nextFilled(): string | undefined {
    const line = this.peekFilled();
    this.skip(1);
    return line;
  }

  /** The same, where the file must not end. */
  require(wanted: string): string {
    const line = this.nextFilled();
    if (line === undefined) throw this.error(`the file ends before ${wanted}. Is it truncated?`);
    return line;
  }

  /** An error at the line last read. */
  error(message: string): InputError {
    return lineError(this.name, Math.max(1, this.position), message);
  }

  /** A warning at the line last read, once a file for each `kind`. */
  warn(message: string, kind = message): void {
    if (!this.doubts.has(kind)) this.onWarning?.(this.error(message).message);
    this.doubts.add(kind);
  }

  real(text: string | undefined, what: string): number {
    const value = parseReal(text ?? "");
    if (!Number.isNaN(value)) return value;
    if (text === undefined) throw this.error(`${what} is missing. Is the line cut off?`);
    throw this.error(`${what} is ${show(text)}, which is not a finite number. ${adviceOnNumber(text)}`);
  }

  /** For text in which commas may also part the fields. A comma within a word that is otherwise one number is taken for a decimal mark. */
  refuseDecimalComma(text: string, what: string): void {
    const field = text.includes(",")
      ? words(text.replaceAll("$", "")).find(
          (word) => /^\S?\d/.test(word) && word[0] !== "," && hasDecimalComma(word.replace(/,$/, "")),
        )
      : undefined;
    if (field) this.real(field.replace(/,$/, ""), what);
  }

  /** So many numbers, from the field `first` on. */
  reals(fields: readonly string[], what: string, count = 3, first = 0): number[] {
    const values = [];
    for (let k = 0; k < count; k++) values.push(this.real(fields[first + k], what));
    return values;
  }

  whole(text: string | undefined, what: string, least: number, most: number): number {
    const value = this.real(text, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.error(`${what} is ${text}, but must be a whole number from ${least} to ${most}. Correct it.`);
  }

  /** Refuses a count of rows that the rest of the file cannot hold, before anything is allocated for it. */
  expectRows(count: number, what: string): void {
    if (count > this.remaining || 2 * count > this.bytes.length - this.starts[this.position] + 1) {
      throw this.error(
        `there should be ${count} ${what}, but the file ends after ${this.remaining} more lines. It is truncated, or the count is wrong.`,
      );
    }
  }
}
