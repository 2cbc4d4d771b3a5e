// Lines of plain decimal numbers and short words. Any other spelling, and every error, is left to the host.
import { getInt, set } from "../memory";
import { numberAt } from "./number";
import { SPACE, STARTS, TEXT, VALUES, byteAt } from "./window";

/** Seven characters of seven bits fit a double. */
const LONGEST_WORD: usize = 7;

/** One bit for each of 16 bytes that is no blank. */
@inline
function filled(at: usize): u64 {
  return i8x16.bitmask(i8x16.add_sat_u(v128.load(at), i8x16.splat(127 - (SPACE as i8)))) as u32;
}

/** One bit for each of 64 bytes that starts a field. */
@inline
function fieldStarts(at: usize): u64 {
  const bits = filled(at) | (filled(at + 16) << 16) | (filled(at + 32) << 32) | (filled(at + 48) << 48);
  return bits & ~((bits << 1) | ((byteAt(at - 1) > SPACE) as u64));
}

/** The first control character that is no white space, such as the zeros that a crash leaves; or a place from `end` on. */
function firstControl(end: usize): usize {
  for (let at = TEXT; at < end; at += 16) {
    const bytes = v128.load(at);
    const white = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(9)), i8x16.splat(4));
    const found = i8x16.bitmask(v128.andnot(i8x16.le_u(bytes, i8x16.splat(31)), white));
    if (found) return at + ctz(found);
  }
  return end;
}

/** The word at `at`, as the number whose digits to the base 128 are its characters; or NaN. */
@inline
function wordAt(at: usize): f64 {
  const last = at + LONGEST_WORD;
  let code: i64 = 0;
  for (; at < last && byteAt(at) - 48 <= 122 - 48; at++) code = (code << 7) | byteAt(at);
  return byteAt(at) > SPACE ? NaN : (code as f64);
}

/**
 * Reads lines of `width` fields into the values, row after row, and returns how many it read before any that is not
 * plain. The starts hold those of `count` lines and their end; the text begins with the first, and a blank follows it.
 * @param words One bit for each field that is a word.
 * @param surplus Whether anything may follow the fields.
 */
export function scanRows(count: i32, width: i32, words: u32, surplus: bool): i32 {
  const origin = TEXT - getInt(STARTS, 0);
  const damage = firstControl(origin + getInt(STARTS, count));
  // Fields are found ahead of reading them, so that none waits for the one before.
  let block = TEXT;
  let ahead = fieldStarts(block);
  for (let row = 0; row < count; row++) {
    const end = origin + getInt(STARTS, row + 1);
    if (end > damage) return row;
    let field = 0;
    while (true) {
      while (ahead == 0 && block + 64 < end) ahead = fieldStarts((block += 64));
      const at = block + (ctz(ahead) as usize);
      if (at >= end) break;
      ahead &= ahead - 1;
      if (field < width) {
        const value = (words >> field) & 1 ? wordAt(at) : numberAt(at);
        if (isNaN(value)) return row;
        set(VALUES, row * width + field, value);
      }
      field++;
    }
    if (surplus ? field < width : field != width) return row;
  }
  return count;
}
