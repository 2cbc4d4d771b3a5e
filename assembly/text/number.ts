// A decimal number's text, up to 16 digits at a time.
import { decimal, shortDecimal } from "./decimal";
import { SPACE, byteAt } from "./window";

const PLUS: u32 = 43;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const ZERO: u32 = 48;
const LETTER_E: u32 = 101;
/** Digits below this can take one more, and stay below 10¹⁹. */
const ROOM: u64 = 1000000000000000000;

/** V8 loads a vector faster than it builds a constant one. */
// prettier-ignore
const LANES = memory.data<u32>([
  0x30303030, 0x30303030, 0x30303030, 0x30303030, // "0"
  0x76767676, 0x76767676, 0x76767676, 0x76767676, // sets the top bit of what is above 9
  0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c, // each byte's place
  0x0a010a01, 0x0a010a01, 0x0a010a01, 0x0a010a01, // 10 × one digit + the next, in the upper byte
  0x00010064, 0x00010064, 0x00010064, 0x00010064, // 100 and 1
  0x00012710, 0x00012710, 0x00012710, 0x00012710, // 10000 and 1
], 16);

/** The number that the first `length` bytes spell without the one at `point`, by joining neighbours four times. */
@inline
function joinDigits(bytes: v128, point: i32, length: i32): u64 {
  // The digits move to the last places, and those before the point one further. A place below 0 gives a zero.
  const places = i8x16.add(v128.load(LANES, 32), i8x16.splat((length - 16) as i8));
  const ones = v128.swizzle(bytes, i8x16.add(places, i8x16.gt_s(i8x16.splat((point + 1) as i8), places)));
  const pairs = i16x8.shr_u(i16x8.mul(ones, v128.load(LANES, 48)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(LANES, 64));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(LANES, 80));
  const both = i64x2.extract_lane(eights, 0) as u64;
  return (both & 0xffffffff) * 100000000 + (both >> 32);
}

/** What follows the first 16 bytes of a number or its last digit: more decimals, and an exponent. */
function finish(at: usize, digits: u64, decimals: i32, pointed: bool): f64 {
  for (; pointed && digits < ROOM && byteAt(at) - ZERO < 10; decimals++)
    digits = 10 * digits + (byteAt(at++) - ZERO);
  if ((byteAt(at) | 32) == LETTER_E) {
    const sign = byteAt(++at);
    if (sign == MINUS || sign == PLUS) at++;
    const first = at;
    let exponent = 0;
    for (; exponent < 999 && byteAt(at) - ZERO < 10; at++)
      exponent = 10 * exponent + ((byteAt(at) - ZERO) as i32);
    if (at == first) return NaN;
    decimals += sign == MINUS ? exponent : -exponent;
  }
  return byteAt(at) > SPACE ? NaN : decimal(digits, decimals);
}

/** The number at `at`, or NaN unless it is plain and a blank follows. */
@inline
export function numberAt(at: usize): f64 {
  const negative = byteAt(at) == MINUS;
  at += negative as usize;
  const bytes = i8x16.sub(v128.load(at), v128.load(LANES));
  const others = i8x16.bitmask(i8x16.add_sat_u(bytes, v128.load(LANES, 16))) | 0x30000;
  const point = ctz(others);
  if (point == 0 || point > 15) return NaN;
  const pointed = byteAt(at + point) == POINT;
  const length = pointed ? ctz(others & (others - 1)) : point;
  const digits = joinDigits(bytes, point, length + (!pointed as i32));
  const decimals = length - point - (pointed as i32);
  let value: f64;
  if (byteAt(at + length) > SPACE) value = finish(at + length, digits, decimals, pointed);
  else value = shortDecimal(digits, decimals);
  // The sign goes in without a branch, which coordinates would make unforeseeable.
  return reinterpret<f64>(reinterpret<u64>(value) | ((negative as u64) << 63));
}
