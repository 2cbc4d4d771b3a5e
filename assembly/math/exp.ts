import { mulAdd } from "../memory";

// V8 builds a v128 literal from two scalars at each use; a load from memory is one instruction.
// After log₂e, the two clamps and the number that rounds come the Taylor coefficients of (2^f − 1)/f.
const CONSTANTS = memory.data<f64>(
  [
    1.4426950408889634, 1.4426950408889634, -500, -500, 500, 500, 26388279067647.0, 26388279067647.0,
    0.6931471805599453, 0.6931471805599453, 0.2402265069591007, 0.2402265069591007, 0.055504108664821576,
    0.055504108664821576, 0.009618129107628477, 0.009618129107628477,
  ],
  16,
);

/** The bits of 2^(j/256), less those of 1 and less j·2^44, so that adding the bits of a rounded power scales it. */
const STEPS = memory.data(2048, 8);
for (let j = 0; j < 256; j++) {
  let power: f64 = 1;
  for (let term = 20; term > 0; term--) power = 1 + (power * (Math.LN2 / 256) * j) / term;
  store<i64>(STEPS + 8 * j, reinterpret<i64>(power) - reinterpret<i64>(1.0) - (i64(j) << 44));
}

/** e^x in each lane, to a relative error of 2e-16·(2 + |x|). The result is clamped to 2^±500. */
@inline
export function expLanes(x: v128): v128 {
  return exp2Lanes(f64x2.mul(x, v128.load(CONSTANTS)));
}

/** 2^power, for a caller that can fold log₂e into its own constants. */
@inline
export function exp2Lanes(power: v128): v128 {
  power = f64x2.pmin(f64x2.pmax(power, v128.load(CONSTANTS, 16)), v128.load(CONSTANTS, 32));
  // Adding 1.5·2^44 + 1023 rounds to a 256th, and leaves in the low bits the biased exponent and then j.
  const magic = v128.load(CONSTANTS, 48);
  const rounded = f64x2.add(power, magic);
  const f = f64x2.sub(power, f64x2.sub(rounded, magic));
  const first = v128.load64_zero(usize(i8x16.extract_lane_u(rounded, 0)) << 3, STEPS);
  const step = v128.load64_lane(STEPS + (usize(i8x16.extract_lane_u(rounded, 8)) << 3), first, 1);
  const whole = i64x2.add(i64x2.shl(rounded, 44), step);
  const high = mulAdd(f, v128.load(CONSTANTS, 112), v128.load(CONSTANTS, 96));
  const series = mulAdd(f64x2.mul(f, f), high, mulAdd(f, v128.load(CONSTANTS, 80), v128.load(CONSTANTS, 64)));
  return mulAdd(f64x2.mul(whole, f), series, whole);
}

/** The same for one number. */
export function exp(x: f64): f64 {
  return f64x2.extract_lane(expLanes(f64x2.splat(x)), 0);
}

/** ln x, for a positive normal x, to two roundings. The standard library's brings 4 kB of tables. */
export function log(x: f64): f64 {
  // x = 2^exponent·m with m in [√½, √2), and ln m = 2·atanh((m − 1)/(m + 1)).
  const bits = reinterpret<i64>(x);
  const exponent = (bits - 0x3fe6a09e667f3bcd) >> 52;
  const m = reinterpret<f64>(bits - (exponent << 52));
  const s = (m - 1) / (m + 1);
  const z = s * s;
  const w = z * z;
  const even = 1.0 / 5 + w * (1.0 / 9 + w * (1.0 / 13 + w * (1.0 / 17 + w * (1.0 / 21))));
  const odd = 1.0 / 3 + w * (1.0 / 7 + w * (1.0 / 11 + w * (1.0 / 15 + w * (1.0 / 19))));
  return f64(exponent) * Math.LN2 + 2 * (s + s * (z * odd + w * even));
}

export function logistic(x: f64): f64 {
  return 1 / (1 + exp(-x));
}
