import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { type ReadOptions, type Source, decodeBytes, toBytes } from "./decode.js";
import { parseReal } from "./values.js";

const MAX_LINES = 30_000_000;
const [LF, CR, DOS_END] = [10, 13, 26];

export function words(line: string): string[] {
  const trimmed = line.trim();
  return trimmed === "" ? [] : trimmed.split(/\s+/);
}

export function lineError(name: string, line: number, message: string): InputError {
  return new InputError(`${name}, line ${line}: ${message}`);
}

/** The offset of each line, and then that of the end. A line ends in LF, CR, CR LF or CR CR LF. */
function lineStarts(bytes: Uint8Array, view: DataView, name: string): Int32Array {
  const { length } = bytes;
  let starts = new Int32Array(16 + (length >> 5));
  let count = 1;
  for (let at = 0; at < length;) {
    // Four bytes at a time, up to one below 14: the difference borrows only from such a byte.
    for (; at + 8 <= length; at += 8) {
      const first = view.getInt32(at, true);
      const second = view.getInt32(at + 4, true);
      if ((((first - 0x0e0e0e0e) & ~first) | ((second - 0x0e0e0e0e) & ~second)) & 0x80808080) break;
    }
    for (; at + 4 <= length; at += 4) {
      const word = view.getInt32(at, true);
      const low = (word - 0x0e0e0e0e) & ~word & 0x80808080;
      if (low === 0) continue;
      at += (31 - Math.clz32(low & -low)) >> 3;
      break;
    }
    const byte = bytes[at++];
    if (at < length && byte !== LF && (byte !== CR || bytes[bytes[at] === CR ? at + 1 : at] === LF)) continue;
    if (count > MAX_LINES)
      throw new InputError(`${name}: the file is over the limit of ${MAX_LINES} lines. Split it.`);
    if (count === starts.length) {
      const old = starts;
      (starts = new Int32Array(2 * count)).set(old);
    }
    starts[count++] = Math.min(at, length);
  }
  return starts.subarray(0, count);
}

/** A text file, read a line at a time, with errors and warnings that give the line. */
export class Lines {
  readonly bytes: Uint8Array;
  readonly view: DataView;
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
    this.view = new DataView(bytes.buffer, bytes.byteOffset, this.bytes.length);
    this.starts = lineStarts(this.bytes, this.view, name);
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
    const advice = /^[+-]?\d+,\d+$/.test(text) ? "Write a decimal point, not a comma." : "Correct it.";
    throw this.error(`${what} is ${show(text)}, which is not a finite number. ${advice}`);
  }

  /** So many numbers, from the field `first` on. */
  reals(fields: readonly string[], what: string, count = 3, first = 0): number[] {
    return Array.from({ length: count }, (_, k) => this.real(fields[first + k], what));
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
