import { show } from "../../checks.js";
import type { InputError } from "../../errors.js";
import { type Source, decodeBytes, toBytes } from "../../text/decode.js";
import { lineError } from "../../text/lines.js";
import { decodeHybrid36 } from "./hybrid36.js";
import { adviceOnNumber, hasDecimalComma, parseReal } from "../../text/values.js";

const [LF, CR, SPACE, MINUS, POINT, ZERO] = [10, 13, 32, 45, 46, 48];
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

export const IRREGULAR = 100_000_000;

/** What turns the base-36 value of a field of each width into its hybrid-36 value. */
const FIRST_BLOCK = [0, 0, -260, -11_960, -456_560, -16_696_160];

/** A long file of plain text, a piece at a time, so that it need never be in memory whole. */
export interface Pieces {
  size: number;
  /** Whole lines, in bytes that last until the next call; none at the end of the file. */
  next(): Uint8Array;
}

/** A cursor over the lines of a PDB file. Columns count from 1 and include both ends, as in the specification. */
export class Records {
  readonly size: number;
  line = 0;
  /** The offset of column 0 of the current line, and its length. */
  private origin = -1;
  length = 0;
  private following = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private words: DataView = new DataView(this.bytes.buffer);
  private readonly newline: number;
  private readonly pieces: Pieces | undefined;

  constructor(
    source: Source | Pieces,
    readonly name: string,
  ) {
    this.pieces = typeof source === "object" && source !== null && "next" in source ? source : undefined;
    this.take(this.pieces?.next() ?? toBytes(source as Source, name));
    this.size = this.pieces?.size ?? this.bytes.length;
    this.newline = this.bytes.includes(LF) ? LF : CR;
  }

  private take(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.following = 0;
  }

  /** Moves to the next line, and tells whether there is one. */
  advance(): boolean {
    if (this.pieces && this.following >= this.bytes.length) this.take(this.pieces.next());
    const { bytes, following: start, newline } = this;
    if (start >= bytes.length) return false;
    let end = start;
    // Eight bytes at a time, up to those that hold a line break: the sum borrows only from a byte that matches.
    for (
      const last = bytes.length - 8, pattern = newline * 0x01010101, { words } = this;
      end <= last;
      end += 8
    ) {
      const first = words.getInt32(end, true) ^ pattern;
      const second = words.getInt32(end + 4, true) ^ pattern;
      if ((((first - 0x01010101) & ~first) | ((second - 0x01010101) & ~second)) & 0x80808080) break;
    }
    while (end < bytes.length && bytes[end] !== newline) end++;
    this.following = end + 1;
    while (end > start && bytes[end - 1] === CR) end--;
    this.origin = start - 1;
    this.length = end - start;
    this.line++;
    return true;
  }

  /** Whether the file ends in this line, without a line break. */
  get unterminated(): boolean {
    return this.following > this.bytes.length;
  }

  /** The columns as they stand, as far as the line goes. */
  raw(from = 1, to = this.length): string {
    const part = this.bytes.subarray(this.origin + from, this.origin + Math.min(to, this.length) + 1);
    return part.length > 100 || part.some((byte) => byte > 127)
      ? decodeBytes(part)
      : String.fromCharCode(...part);
  }

  text(from: number, to: number): string {
    return this.raw(from, to).trim();
  }

  at(column: number): number {
    return column <= this.length ? this.bytes[this.origin + column] : SPACE;
  }

  /** Up to four columns without their blanks, packed as `Labels` packs them. */
  code(from: number, to: number): number {
    const { bytes, origin } = this;
    let code = 0;
    for (let at = origin + Math.min(to, this.length); at >= origin + from; at--) {
      if (bytes[at] > SPACE) code = (code << 8) | (bytes[at] & 127);
    }
    return code;
  }

  /** The digits of a word of four columns as a whole number, after any spaces and a minus, which gives its complement. Else IRREGULAR. */
  private static digitsOf(word: number): number {
    const marks = word & 0x10101010;
    const shift = (31 - Math.clz32(marks & -marks)) & 24;
    const lead = word & ((1 << shift) - 1);
    const digits = ((word ^ lead) - (0x30303030 << shift)) | 0;
    const spaces = 0x20202020 & ((1 << shift) - 1);
    const negative = lead !== spaces;
    if (
      (digits | (digits + 0x76767676)) & 0x80808080 ||
      (negative && lead !== spaces + ((MINUS - SPACE) << (shift - 8)))
    )
      return IRREGULAR;
    const pairs = (Math.imul(10, digits) + (digits >> 8)) & 0x00ff00ff;
    const value = 100 * (pairs & 0xff) + (pairs >> 16);
    return negative ? ~value : value;
  }

  /** Four columns as one number. They must lie within the line. */
  word(from: number): number {
    return this.words.getInt32(this.origin + from, true);
  }

  /**
   * Thousandths of a number that stands as the specification has it, in 8.3f or 6.2f; else IRREGULAR. Being whole, the
   * result needs no memory, as a double's would.
   */
  thousandths(from: number, to: number): number {
    if (to > this.length) return IRREGULAR;
    const narrow = to - from === 5;
    const tail = narrow ? (this.word(to - 3) >>> 8) | 0x30000000 : this.word(to - 3);
    const whole = Records.digitsOf(narrow ? (this.word(from - 1) & ~0xff) | SPACE : this.word(from));
    const fraction = (tail & 0xff) === POINT ? Records.digitsOf(tail + (ZERO - POINT)) : IRREGULAR;
    if (whole === IRREGULAR || fraction === IRREGULAR) return IRREGULAR;
    return whole >= 0 ? 1000 * whole + fraction : 0 - (1000 * ~whole + fraction) || IRREGULAR;
  }

  /** A number. A blank field is `blank`, or an error if that is left out. */
  real(from: number, to: number, what: string, blank?: number): number {
    const { bytes } = this;
    const end = this.origin + Math.min(to, this.length) + 1;
    let at = this.origin + from;
    while (at < end && bytes[at] === SPACE) at++;
    const sign = at < end && bytes[at] === MINUS ? (at++, -1) : 1;
    let digits = 0;
    let point = -1;
    const first = at;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    // Both operands are exact, so the quotient is the nearest double to the text.
    if (at === end && end - first > Number(point >= 0))
      return point < 0 ? sign * digits : (sign * digits) / POWERS[end - 1 - point];
    return this.checked(parseReal(this.text(from, to)), from, to, what, blank);
  }

  /** A whole number, in hybrid-36. */
  integer(from: number, to: number, what: string, blank?: number): number {
    const value = this.integerOrNaN(from, to);
    return Number.isNaN(value) ? this.checked(value, from, to, what, blank) : value;
  }

  integerOrNaN(from: number, to: number): number {
    const { bytes } = this;
    const end = this.origin + Math.min(to, this.length) + 1;
    let at = this.origin + from;
    while (at < end && bytes[at] === SPACE) at++;
    // A digit first means decimal; a capital in the first column means the first block of base 36.
    const base = at === this.origin + from && to <= this.length && bytes[at] >= 65 ? 36 : 10;
    let value = at < end ? 0 : NaN;
    for (; at < end; at++) {
      const byte = bytes[at];
      const digit = byte >= ZERO && byte <= 57 ? byte - ZERO : byte >= 65 && byte <= 90 ? byte - 55 : base;
      if (digit >= base) return decodeHybrid36(this.raw(from, to), to - from + 1);
      value = base * value + digit;
    }
    return base === 10 ? value : value + FIRST_BLOCK[to - from + 1];
  }

  private checked(value: number, from: number, to: number, what: string, blank?: number): number {
    if (!Number.isNaN(value)) return value;
    const text = this.text(from, to);
    if (text === "" && blank !== undefined) return blank;
    throw this.error(
      `${what}, in columns ${from}–${to}, is ${text ? `${show(text)}, not a number` : "missing"}. ${hasDecimalComma(text) ? adviceOnNumber(text) : "Correct it, and check that no column has shifted."}`,
    );
  }

  error(message: string): InputError {
    return lineError(this.name, Math.max(1, this.line), message);
  }
}
