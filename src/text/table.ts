// The fast way through a long table: its fields straight from the bytes, with no string made.
import { type RowLayout, textScanner } from "../wasm/text.js";
import type { Lines } from "./lines.js";

export const MAX_FIELDS = 30;
/** A file of fewer lines does not repay the scanner's start. */
const MIN_LINES = 100;

/** A short word as one number. */
export function wordCode(word: string): number {
  return [...word].reduce((code, letter) => 128 * code + letter.charCodeAt(0), 0);
}

export function wordOf(code: number): string {
  return code > 0 ? wordOf(Math.floor(code / 128)) + String.fromCharCode(code % 128) : "";
}

export interface TableReader {
  /** Takes rows from `first` on, as numbers and `wordCode`s, while their lines are still unread. Returns how many, if not all. */
  plain(values: Float64Array, first: number, rows: number): number | void;
  /** Reads one row in any other spelling from its line, or throws. */
  other(row: number): void;
}

/** Reads the next `count` rows. Without a layout, none is plain. */
export function readTable(
  lines: Lines,
  count: number,
  layout: RowLayout | undefined,
  reader: TableReader,
): void {
  const { bytes, starts } = lines;
  const scanner = layout && layout.width <= MAX_FIELDS && starts.length > MIN_LINES && textScanner();
  // After a row that is not plain, few are tried at once, since each try copies them.
  for (let row = 0, most = count; row < count;) {
    if (scanner) {
      const first = lines.position;
      let tried = Math.min(most, count - row, lines.remaining);
      for (let span; (span = starts[first + tried] - starts[first]) > scanner.capacity;)
        tried = Math.floor((tried * scanner.capacity) / span);
      const values = scanner.rows(bytes, starts.subarray(first, first + tried + 1), layout);
      const found = values.length / layout.width;
      const taken = found && (reader.plain(values, row, found) ?? found);
      lines.position += taken;
      row += taken;
      most = 2 * taken + 1;
      if (taken === tried && tried > 0) continue;
    }
    reader.other(row++);
  }
}
