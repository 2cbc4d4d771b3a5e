// Picking elements of arrays of `count` doubles. Unlike ./vector, this need not compile under AssemblyScript 0.18.
import { bytes, get, getInt, set, sumLanes } from "../memory";

export function copy(out: usize, x: usize, count: i32): void {
  memory.copy(out, x, bytes(count));
}

/** Returns max |x[i]|, or NaN if any element is NaN. */
export function maxAbs(x: usize, count: i32): f64 {
  let largest = f64x2.splat(0);
  // pmax drops a NaN, and a sum keeps it.
  let sum = f64x2.splat(0);
  for (let at = x, end = x + bytes(count & ~3); at < end; at += 32) {
    const a = f64x2.abs(v128.load(at));
    const b = f64x2.abs(v128.load(at, 16));
    largest = f64x2.pmax(largest, f64x2.pmax(a, b));
    sum = f64x2.add(sum, f64x2.add(a, b));
  }
  if (isNaN(sumLanes(sum))) return NaN;
  let result = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  for (let i = count & ~3; i < count; i++) result = max(result, abs(get(x, i)));
  return result;
}

/** out[i] = a·x[indices[i]]. `indices` holds 32-bit integers. */
export function gather(out: usize, a: f64, x: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) set(out, i, a * get(x, getInt(indices, i)));
}

/** out[indices[i]] = x[i]. */
export function scatter(out: usize, x: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) set(out, getInt(indices, i), get(x, i));
}
