import { get, increase } from "../memory";

/** A bound is seven doubles: four atoms, of which the last two are −1 for a distance; its low, its high and its weight. */
const WIDTH = 7;


@inline
function excessOf(value: f64, bound: usize): f64 {
  return value - max(get(bound, 4), min(get(bound, 5), value));
}

/** The address of an atom's four coordinates, less that of the array. */
@inline
function offsetOf(bound: usize, corner: i32): usize {
  return (get(bound, corner) as usize) << 5;
}


@inline
function addDistance(bound: usize, x: usize, gradient: usize): f64 {
  const a = offsetOf(bound, 0);
  const b = offsetOf(bound, 1);
  const front = f64x2.sub(v128.load(x + a), v128.load(x + b));
  const back = f64x2.sub(v128.load(x + a, 16), v128.load(x + b, 16));
  const squares = f64x2.add(f64x2.mul(front, front), f64x2.mul(back, back));
  const distance = sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + 1e-12);
  const excess = excessOf(distance, bound);
  if (excess == 0) return 0;
  const pull = f64x2.splat((2 * get(bound, 6) * excess) / distance);
  for (let half: usize = 0; half < 32; half += 16) {
    const force = f64x2.mul(pull, half ? back : front);
    v128.store(gradient + a + half, f64x2.add(v128.load(gradient + a + half), force));
    v128.store(gradient + b + half, f64x2.sub(v128.load(gradient + b + half), force));
  }
  return get(bound, 6) * excess * excess;
}

/** Component k of (p − a) × (q − a). */
@inline
function crossed(a: usize, p: usize, q: usize, k: i32): f64 {
  const m = (k + 1) % 3;
  const n = (k + 2) % 3;
  return (
    (get(p, m) - get(a, m)) * (get(q, n) - get(a, n)) - (get(p, n) - get(a, n)) * (get(q, m) - get(a, m))
  );
}

function addVolume(bound: usize, x: usize, gradient: usize): f64 {
  const a = offsetOf(bound, 0);
  let volume = 0.0;
  for (let k = 0; k < 3; k++)
    volume +=
      (get(x + offsetOf(bound, 1), k) - get(x + a, k)) *
      crossed(x + a, x + offsetOf(bound, 2), x + offsetOf(bound, 3), k);
  const excess = excessOf(volume, bound);
  if (excess == 0) return 0;
  for (let corner = 1; corner < 4; corner++) {
    const p = x + offsetOf(bound, 1 + (corner % 3));
    const q = x + offsetOf(bound, 1 + ((corner + 1) % 3));
    for (let k = 0; k < 3; k++) {
      const pull = 2 * get(bound, 6) * excess * crossed(x + a, p, q, k);
      increase(gradient + offsetOf(bound, corner), k, pull);
      increase(gradient + a, k, -pull);
    }
  }
  return get(bound, 6) * excess * excess;
}

/**
 * Returns Σ weight·excess² over `count` bounds, plus pressing·Σ w², and writes its gradient. Each atom has the
 * coordinates x, y, z and w; distances use all four, and volumes, (b − a)·(c − a)×(d − a), the first three.
 */
export function boundsCost(
  gradient: usize,
  x: usize,
  atoms: i32,
  bounds: usize,
  count: i32,
  pressing: f64,
): f64 {
  memory.fill(gradient, 0, (atoms as usize) << 5);
  let cost = 0.0;
  for (let k = 3; k < 4 * atoms; k += 4) {
    cost += pressing * get(x, k) * get(x, k);
    increase(gradient, k, 2 * pressing * get(x, k));
  }
  for (let k = 0; k < count; k++) {
    const bound = bounds + (((WIDTH * k) as usize) << 3);
    cost += get(bound, 2) < 0 ? addDistance(bound, x, gradient) : addVolume(bound, x, gradient);
  }
  return cost;
}
