// The fast way through a long table: a line's fields straight from its bytes, with no string made.
import type { Lines } from "./lines.js";

const [SPACE, PLUS, MINUS, POINT, ZERO, LETTER_E] = [32, 43, 45, 46, 48, 101];
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
/** Whole numbers below this are exact, and stay so with one more digit. */
const EXACT = 9e14;
/** Seven characters of seven bits fit a double. */
const LONGEST_WORD = 7;
const FOUR_SPACES = 0x20202020;
export const MAX_FIELDS = 30;

/** One line is read at a time, so all rows share these. */
const VALUES = /* @__PURE__ */ new Float64Array(MAX_FIELDS);

/** What the rounded product a·b lacks (Dekker, Numer. Math. 18, 224). */
function productError(a: number, b: number): number {
  const highA = a * 134217729 - (a * 134217729 - a);
  const highB = b * 134217729 - (b * 134217729 - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** The double nearest to (high·scale + low) / power, or NaN if it lies too near a tie to tell. */
function longQuotient(high: number, scale: number, low: number, power: number): number {
  const head = high * scale;
  const rough = head / power;
  const rest =
    (head - rough * power - productError(rough, power) + (productError(high, scale) + low)) / power;
  const doubt = rough * 1e-26;
  return rough + (rest - doubt) === rough + (rest + doubt) ? rough + rest : NaN;
}

/** A short word as one number. */
export function wordCode(word: string): number {
  return [...word].reduce((code, letter) => 128 * code + letter.charCodeAt(0), 0);
}

export function wordOf(code: number): string {
  return code > 0 ? wordOf(Math.floor(code / 128)) + String.fromCharCode(code % 128) : "";
}

/** One line of plain decimal numbers and short words. */
export class Row {
  /** Each field's value, which for a word is its `wordCode`. */
  readonly values = VALUES;
  /** One bit for each field that is a word. */
  words = 0;

  constructor(private readonly lines: Lines) {}

  /** Looks at the next line without reading it, and returns its count of fields, or −1 if any is not plain. */
  scan(): number {
    const { bytes, view, starts, position } = this.lines;
    if (position + 1 >= starts.length) return -1;
    const { values } = this;
    const end = starts[position + 1];
    // A last line without a break would run the loops below off the end.
    if (bytes[end - 1] > SPACE) return -1;
    let count = 0;
    let words = 0;
    for (let at = starts[position]; at < end; at++) {
      let byte = bytes[at];
      if (byte <= SPACE) {
        while (at + 5 < end && view.getInt32(at + 1) === FOUR_SPACES) at += 4;
        continue;
      }
      if (count === MAX_FIELDS) return -1;
      let value = 0;
      if (byte >= 65) {
        for (const first = at; byte > SPACE; byte = bytes[++at]) {
          if (byte > 122 || byte < ZERO || at - first === LONGEST_WORD) return -1;
          value = 128 * value + byte;
        }
        words |= 1 << count;
        values[count++] = value;
        continue;
      }
      const negative = byte === MINUS;
      if (negative) byte = bytes[++at];
      const first = at;
      for (; byte >= ZERO && byte <= 57; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
      if (at === first || value > EXACT) return -1;
      let decimals = 0;
      let low = 0;
      let lowDigits = 0;
      if (byte === POINT) {
        const point = at;
        for (; at + 5 < end && value < EXACT / 1000; at += 4) {
          // Four digits at once: a byte is one if neither taking 48 from it nor adding 70 sets its top bit.
          const digits = (view.getInt32(at + 1, true) - 0x30303030) | 0;
          if ((digits | (digits + 0x76767676)) & 0x80808080) break;
          const pairs = (Math.imul(10, digits) + (digits >> 8)) & 0x00ff00ff;
          value = 10000 * value + (100 * (pairs & 0xff) + (pairs >> 16));
        }
        for (byte = bytes[++at]; byte >= ZERO && byte <= 57 && value < EXACT; byte = bytes[++at])
          value = 10 * value + (byte - ZERO);
        for (; byte >= ZERO && byte <= 57; byte = bytes[++at], lowDigits++) low = 10 * low + (byte - ZERO);
        decimals = at - point - 1;
      }
      if ((byte | 32) === LETTER_E) {
        const sign = bytes[++at];
        if (sign === MINUS || sign === PLUS) at++;
        const from = at;
        let exponent = 0;
        for (byte = bytes[at]; byte >= ZERO && byte <= 57 && exponent < 999; byte = bytes[++at])
          exponent = 10 * exponent + (byte - ZERO);
        if (at === from) return -1;
        decimals += sign === MINUS ? exponent : -exponent;
      }
      if (byte > SPACE || decimals > 22 || decimals < (lowDigits ? 0 : -22) || lowDigits > 8) return -1;
      // Both operands are exact, so the result is the nearest double to the text.
      if (lowDigits === 0) value = decimals >= 0 ? value / POWERS[decimals] : value * POWERS[-decimals];
      else if (Number.isNaN((value = longQuotient(value, POWERS[lowDigits], low, POWERS[decimals]))))
        return -1;
      values[count++] = negative ? -value : value;
    }
    this.words = words;
    return count;
  }

  /** Reads the next line if it has so many plain fields, with words just where the bits of `words` say. */
  take(count: number, words = 0): boolean {
    if (this.scan() !== count || this.words !== words) return false;
    this.lines.position++;
    return true;
  }
}
