import { setInt } from "../memory";
import { STARTS, TEXT } from "./window";

/**
 * Writes the place after each LF in the window, which lies at `offset` in its file, and returns their count; or −1 if
 * a CR stands anywhere but before an LF. `length` is a multiple of 16, and the text goes on for one more byte.
 */
export function findLines(length: i32, offset: i32): i32 {
  const lf = i8x16.splat(10);
  let strays = i8x16.splat(0);
  let count = 0;
  for (let at = 0; at < length; at += 16) {
    const bytes = v128.load(TEXT + at);
    const beforeLf = i8x16.eq(v128.load(TEXT + at, 1), lf);
    strays = v128.or(strays, v128.andnot(i8x16.eq(bytes, i8x16.splat(13)), beforeLf));
    for (let found = i8x16.bitmask(i8x16.eq(bytes, lf)); found; found &= found - 1)
      setInt(STARTS, count++, offset + at + ctz(found) + 1);
  }
  return v128.any_true(strays) ? -1 : count;
}
