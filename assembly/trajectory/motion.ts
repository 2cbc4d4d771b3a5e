// A curve has `nodes` points of `count` doubles each, ends included.
import { bytes, get, mulAdd, pairedBytes, set } from "../memory";
import { segmentProduct } from "../geodesic/norm";

/** Writes the mass-weighted length of each of the nodes − 1 segments. `scratch` holds `count` doubles. */
export function segmentLengths(
  out: usize,
  points: usize,
  mass: usize,
  count: i32,
  nodes: i32,
  scratch: usize,
): void {
  for (let i = 0; i < nodes - 1; i++) {
    const point = points + bytes(i * count);
    set(out, i, segmentProduct(scratch, point, point + bytes(count), mass, false, count, 0));
  }
}

/**
 * Writes −M·q̈ − ∇V at the nodes − 2 inner points, with q̈ from differences over the nodes − 1 time `steps`.
 * At equal steps h this is M·(2q[i] − q[i−1] − q[i+1])/h² − ∇V.
 */
export function motionResidual(
  out: usize,
  points: usize,
  gradients: usize,
  mass: usize,
  steps: usize,
  count: i32,
  nodes: i32,
): void {
  const row = bytes(count);
  const end = pairedBytes(count);
  for (let i = 1; i < nodes - 1; i++) {
    const span = 2 / (get(steps, i - 1) + get(steps, i));
    const back = span / get(steps, i - 1);
    const ahead = span / get(steps, i);
    const backLanes = f64x2.splat(back);
    const aheadLanes = f64x2.splat(ahead);
    const point = points + bytes(i * count);
    const gradient = gradients + bytes(i * count);
    const residual = out + bytes((i - 1) * count);
    for (let at: usize = 0; at < end; at += 16) {
      const here = v128.load(point + at);
      const before = f64x2.sub(here, v128.load(point - row + at));
      const after = f64x2.sub(here, v128.load(point + row + at));
      const bend = mulAdd(backLanes, before, f64x2.mul(aheadLanes, after));
      v128.store(residual + at, f64x2.sub(f64x2.mul(v128.load(mass + at), bend), v128.load(gradient + at)));
    }
    if (count & 1) {
      const k = count - 1;
      const here = get(point, k);
      const bend = back * (here - get(point - row, k)) + ahead * (here - get(point + row, k));
      set(residual, k, get(mass, k) * bend - get(gradient, k));
    }
  }
}
