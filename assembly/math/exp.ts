import { mulAdd } from "../memory";

// V8 builds a v128 literal from two scalars at each use; a load from memory is one instruction.
// After the four leading constants come the Chebyshev-fitted coefficients of (2^f − 1)/f on [−½, ½].
const CONSTANTS = memory.data<f64>(
  [
    1.4426950408889634, 1.4426950408889634, -500, -500, 500, 500, 6755399441056767, 6755399441056767,
    0.6931471805599462, 0.6931471805599462, 0.24022650695910075, 0.24022650695910075, 0.05550410866465167,
    0.05550410866465167, 0.009618129107618665, 0.009618129107618665, 0.0013333558200794592,
    0.0013333558200794592, 0.00015403530424776529, 0.00015403530424776529, 1.5252672924850737e-5,
    1.5252672924850737e-5, 1.3215451633221434e-6, 1.3215451633221434e-6, 1.0205905413765595e-7,
    1.0205905413765595e-7, 7.070977866508138e-9, 7.070977866508138e-9,
  ],
  16,
);

/** e^x in each lane, to a relative error of 2e-16·(2 + |x|). The result is clamped to 2^±500. */
@inline
export function expLanes(x: v128): v128 {
  return exp2Lanes(f64x2.mul(x, v128.load(CONSTANTS)));
}

/** 2^power, for a caller that can fold log₂e into its own constants. */
@inline
export function exp2Lanes(power: v128): v128 {
  power = f64x2.pmin(f64x2.pmax(power, v128.load(CONSTANTS, 16)), v128.load(CONSTANTS, 32));
  // Adding 1.5·2^52 + 1023 rounds to an integer and leaves the biased exponent in the low bits.
  const magic = v128.load(CONSTANTS, 48);
  const rounded = f64x2.add(power, magic);
  const f = f64x2.sub(power, f64x2.sub(rounded, magic));
  const f2 = f64x2.mul(f, f);
  const f4 = f64x2.mul(f2, f2);
  const c01 = mulAdd(f, v128.load(CONSTANTS, 80), v128.load(CONSTANTS, 64));
  const c23 = mulAdd(f, v128.load(CONSTANTS, 112), v128.load(CONSTANTS, 96));
  const c45 = mulAdd(f, v128.load(CONSTANTS, 144), v128.load(CONSTANTS, 128));
  const c67 = mulAdd(f, v128.load(CONSTANTS, 176), v128.load(CONSTANTS, 160));
  const c89 = mulAdd(f, v128.load(CONSTANTS, 208), v128.load(CONSTANTS, 192));
  const series = mulAdd(mulAdd(c89, f4, mulAdd(c67, f2, c45)), f4, mulAdd(c23, f2, c01));
  const whole = i64x2.shl(rounded, 52);
  return mulAdd(f64x2.mul(whole, f), series, whole);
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
