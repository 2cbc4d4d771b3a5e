// Every array holds `count` doubles; `count` may be odd. An output may be one of the inputs.
import { bytes, get, increase, mulAdd, pairedBytes, set, sumLanes } from "../memory";

/** Returns Σ x[i]·y[i]. */
export function dot(x: usize, y: usize, count: i32): f64 {
  // Two sums, so that an addition need not wait for the one before it.
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  const end = bytes(count & ~3);
  for (let at: usize = 0; at < end; at += 32) {
    even = mulAdd(v128.load(x + at), v128.load(y + at), even);
    odd = mulAdd(v128.load(x + at, 16), v128.load(y + at, 16), odd);
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (let i = count & ~3; i < count; i++) sum += get(x, i) * get(y, i);
  return sum;
}

/** out = a·x + b·y. */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, count: i32): void {
  const aLanes = f64x2.splat(a);
  const bLanes = f64x2.splat(b);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) {
    v128.store(out + at, mulAdd(aLanes, v128.load(x + at), f64x2.mul(bLanes, v128.load(y + at))));
  }
  if (count & 1) set(out, count - 1, a * get(x, count - 1) + b * get(y, count - 1));
}

/** out = weight·base + a·x + b·y. */
export function combineThree(
  out: usize,
  weight: f64,
  base: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  count: i32,
): void {
  const weightLanes = f64x2.splat(weight);
  const aLanes = f64x2.splat(a);
  const bLanes = f64x2.splat(b);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) {
    const sum = mulAdd(aLanes, v128.load(x + at), f64x2.mul(bLanes, v128.load(y + at)));
    v128.store(out + at, mulAdd(weightLanes, v128.load(base + at), sum));
  }
  const last = count - 1;
  if (count & 1) set(out, last, weight * get(base, last) + (a * get(x, last) + b * get(y, last)));
}

/** out += a·x. */
export function addScaled(out: usize, a: f64, x: usize, count: i32): void {
  const lanes = f64x2.splat(a);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16)
    v128.store(out + at, mulAdd(lanes, v128.load(x + at), v128.load(out + at)));
  if (count & 1) increase(out, count - 1, a * get(x, count - 1));
}

/** out = a·x. */
export function scale(out: usize, a: f64, x: usize, count: i32): void {
  const lanes = f64x2.splat(a);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, f64x2.mul(lanes, v128.load(x + at)));
  if (count & 1) set(out, count - 1, a * get(x, count - 1));
}

/** out[i] = x[i]·y[i]. */
export function multiply(out: usize, x: usize, y: usize, count: i32): void {
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) {
    v128.store(out + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
  }
  if (count & 1) set(out, count - 1, get(x, count - 1) * get(y, count - 1));
}
