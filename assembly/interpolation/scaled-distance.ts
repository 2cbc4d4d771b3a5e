// The space of scaled pair distances w = exp(1.7·(1 − r/rₑ)) + 0.01·rₑ/r (Zhu, Thompson and Martínez, 2019).
// A path's cost is Σ |w[k+1] − w[k]|² over its samples, which is least for an evenly spaced geodesic.
import { component } from "../math/cell";
import { expLanes } from "../math/exp";
import { bytes, get, getInt, increase, mulAdd, set, sumLanes } from "../memory";

const ALPHA: f64 = 1.7;
const BETA: f64 = 0.01;
/** The weight of the wall, which starts where a pair is closer than its `floor`. */
const WALL: f64 = 20;

// A sample has six rows of doubles, one element a pair and one of padding: x, y and z of the separation, and these.
const VALUE: usize = 3;
/** dw/dr over r. */
const SLOPE: usize = 4;
/** The depth in the wall over r. */
const DEPTH: usize = 5;
const ROWS: usize = 6;

/** Fills one sample's rows, and returns the cost of its walls. */
function measure(
  rows: usize,
  stride: usize,
  positions: usize,
  cell: usize,
  pairs: usize,
  radii: usize,
  floors: usize,
  count: i32,
): f64 {
  for (let k = 0; k < count; k++) {
    const pair = pairs + 20 * usize(k);
    const first = positions + bytes(3 * getInt(pair, 0));
    const second = positions + bytes(3 * getInt(pair, 1));
    let x = get(second, 0) - get(first, 0);
    let y = get(second, 1) - get(first, 1);
    let z = get(second, 2) - get(first, 2);
    if (getInt(pair, 2) | getInt(pair, 3) | getInt(pair, 4)) {
      x += component(getInt(pair, 2), getInt(pair, 3), getInt(pair, 4), cell, 0);
      y += component(getInt(pair, 2), getInt(pair, 3), getInt(pair, 4), cell, 1);
      z += component(getInt(pair, 2), getInt(pair, 3), getInt(pair, 4), cell, 2);
    }
    set(rows, k, x);
    set(rows + stride, k, y);
    set(rows + 2 * stride, k, z);
  }
  for (let axis: usize = 0; axis < 3; axis++) set(rows + axis * stride, count, 1);
  const one = f64x2.splat(1);
  const alpha = f64x2.splat(ALPHA);
  const beta = f64x2.splat(BETA);
  const least = f64x2.splat(1e-12);
  const zero = f64x2.splat(0);
  let walls = zero;
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const x = v128.load(rows + at);
    const y = v128.load(rows + stride + at);
    const z = v128.load(rows + 2 * stride + at);
    const r = f64x2.sqrt(mulAdd(x, x, mulAdd(y, y, mulAdd(z, z, least))));
    const inverse = f64x2.div(one, r);
    const radius = v128.load(radii + at);
    const rate = f64x2.div(alpha, radius);
    const near = expLanes(f64x2.sub(alpha, f64x2.mul(rate, r)));
    const far = f64x2.mul(f64x2.mul(beta, radius), inverse);
    const depth = f64x2.pmax(zero, f64x2.sub(v128.load(floors + at), r));
    walls = mulAdd(depth, depth, walls);
    v128.store(rows + VALUE * stride + at, f64x2.add(near, far));
    v128.store(
      rows + SLOPE * stride + at,
      f64x2.neg(f64x2.mul(mulAdd(rate, near, f64x2.mul(far, inverse)), inverse)),
    );
    v128.store(rows + DEPTH * stride + at, f64x2.mul(depth, inverse));
  }
  return WALL * sumLanes(walls);
}

/**
 * Returns the cost of `samples` sets of positions, each with its cell, and writes its gradient in all but the first
 * and last. `pairs` is as `flattenList` writes it. `radii` and `floors` end in one element of padding: 1 and 0.
 * `scratch` holds 18·(count + 1) doubles.
 */
export function scaledDistanceCost(
  gradients: usize,
  positions: usize,
  cells: usize,
  atoms: i32,
  samples: i32,
  pairs: usize,
  radii: usize,
  floors: usize,
  count: i32,
  scratch: usize,
): f64 {
  const stride = bytes(count + 1);
  const frame = bytes(3 * atoms);
  let before = scratch;
  let here = before + ROWS * stride;
  let after = here + ROWS * stride;
  let cost: f64 = 0;
  memory.fill(gradients, 0, frame * samples);
  measure(here, stride, positions, cells, pairs, radii, floors, count);
  for (let sample = 0; sample < samples - 1; sample++) {
    cost += measure(
      after,
      stride,
      positions + frame * (sample + 1),
      cells + bytes(9 * (sample + 1)),
      pairs,
      radii,
      floors,
      count,
    );
    const gradient = gradients + frame * sample;
    for (let k = 0; k < count; k++) {
      const value = get(here + VALUE * stride, k);
      const ahead = value - get(after + VALUE * stride, k);
      cost += ahead * ahead;
      if (sample == 0) continue;
      const bend = ahead + value - get(before + VALUE * stride, k);
      const pull = 2 * (bend * get(here + SLOPE * stride, k) - WALL * get(here + DEPTH * stride, k));
      const first = gradient + bytes(3 * getInt(pairs, 5 * k));
      const second = gradient + bytes(3 * getInt(pairs, 5 * k + 1));
      const xy = f64x2.mul(
        f64x2.splat(pull),
        f64x2.replace_lane(f64x2.splat(get(here, k)), 1, get(here + stride, k)),
      );
      const z = pull * get(here + 2 * stride, k);
      v128.store(first, f64x2.sub(v128.load(first), xy));
      v128.store(second, f64x2.add(v128.load(second), xy));
      increase(first, 2, -z);
      increase(second, 2, z);
    }
    const spare = before;
    before = here;
    here = after;
    after = spare;
  }
  return cost;
}
