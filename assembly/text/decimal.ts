// The double nearest to a decimal number.
import { get } from "../memory";

const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
/** The highest power of ten that a double holds exactly. */
const MAX_POWER = 22;

/** The upper half of a double's bits. */
@inline
function upper(a: f64): f64 {
  const split = a * 134217729;
  return split - (split - a);
}

/** What the rounded product a·b lacks (Dekker, Numer. Math. 18, 224). */
function productError(a: f64, b: f64): f64 {
  const highA = upper(a);
  const highB = upper(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** For digits that no double holds. NaN if the quotient lies too near a tie to tell. */
function longQuotient(digits: u64, power: f64): f64 {
  const head = digits as f64;
  const rough = head / power;
  const tail = (digits - (head as u64)) as i64 as f64;
  const rest = (head - rough * power - productError(rough, power) + tail) / power;
  const doubt = rough * 1e-26;
  return rough + (rest - doubt) == rough + (rest + doubt) ? rough + rest : NaN;
}

/** digits × 10^−decimals, for digits below 2⁵³ and up to 22 decimals. Both operands are exact, so it is rounded once. */
@inline
export function shortDecimal(digits: u64, decimals: i32): f64 {
  return (digits as i64 as f64) / get(POWERS, decimals);
}

/** The same for any, or NaN where that needs a slower method. */
export function decimal(digits: u64, decimals: i32): f64 {
  if (abs(decimals) > MAX_POWER) return NaN;
  if (digits >> 53) return decimals < 0 ? NaN : longQuotient(digits, get(POWERS, decimals));
  return decimals < 0 ? (digits as i64 as f64) * get(POWERS, -decimals) : shortDecimal(digits, decimals);
}
