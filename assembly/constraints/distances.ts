// SHAKE in its first form, for distances alone. It needs no set-up and no square root, so while its sweeps converge
// fast, as they do on bonds, nothing is cheaper.
import { bytes, get, getInt, increase, sumLanes } from "../memory";

/** Sweeps go on only while each leaves at most this share of the worst error. */
const CONTRACTION: f64 = 0.6;
/** So many pairs stay in the first cache between their two half sweeps. */
const BLOCK = 256;

/** Corrects every other pair, from `first` on, and returns the worst error over its tolerance that it met, or 0. */
function halfSweep(
  positions: usize,
  reference: usize,
  pairs: usize,
  lengths: usize,
  tolerances: usize,
  weights: usize,
  first: i32,
  count: i32,
  relaxation: f64,
): f64 {
  let worst: f64 = 0;
  for (let k = first; k < count; k += 2) {
    const i = bytes(3 * getInt(pairs, 2 * k));
    const j = bytes(3 * getInt(pairs, 2 * k + 1));
    const xy = f64x2.sub(v128.load(positions + i), v128.load(positions + j));
    const z = get(positions + i, 2) - get(positions + j, 2);
    const squares = f64x2.mul(xy, xy);
    const length = get(lengths, k);
    const excess = sumLanes(squares) + z * z - length * length;
    const allowed = 0.99 * get(tolerances, k) * (2 * length - get(tolerances, k));
    if (abs(excess) <= allowed) continue;
    if (abs(excess) > worst * allowed) worst = abs(excess) / allowed;

    const oldXy = f64x2.sub(v128.load(reference + i), v128.load(reference + j));
    const oldZ = get(reference + i, 2) - get(reference + j, 2);
    const firstXy = f64x2.mul(oldXy, v128.load(weights + i));
    const secondXy = f64x2.mul(oldXy, v128.load(weights + j));
    const firstZ = oldZ * get(weights + i, 2);
    const secondZ = oldZ * get(weights + j, 2);
    const products = f64x2.mul(xy, f64x2.add(firstXy, secondXy));
    const slope = sumLanes(products) + z * (firstZ + secondZ);
    // A move of a good part of the bond's length needs the care of the general method.
    if (!(abs(excess) < 0.5 * length * length && slope > 0)) return Infinity;
    const multiplier = (relaxation * excess) / (slope + slope);
    const lanes = f64x2.splat(multiplier);
    v128.store(positions + i, f64x2.sub(v128.load(positions + i), f64x2.mul(lanes, firstXy)));
    v128.store(positions + j, f64x2.add(v128.load(positions + j), f64x2.mul(lanes, secondXy)));
    increase(positions + i, 2, -multiplier * firstZ);
    increase(positions + j, 2, multiplier * secondZ);
  }
  return worst;
}

/** Returns −1 once all `count` distances are within their tolerances, or else the sweeps made before it gave up. */
export function sweepDistances(
  positions: usize,
  reference: usize,
  pairs: usize,
  lengths: usize,
  tolerances: usize,
  weights: usize,
  count: i32,
  maxCycles: i32,
): i32 {
  let previous: f64 = Infinity;
  let relaxation: f64 = 1;
  for (let cycle = 0; cycle < maxCycles; cycle++) {
    let worst: f64 = 0;
    for (let from = 0; from < count; from += BLOCK) {
      // Neighbours in the list tend to share an atom. Taking every other one, no correction waits for the last.
      for (let first = from; first < from + 2; first++)
        worst = max(
          worst,
          halfSweep(
            positions,
            reference,
            pairs,
            lengths,
            tolerances,
            weights,
            first,
            min(count, from + BLOCK),
            relaxation,
          ),
        );
    }
    if (worst == 0) return -1;
    if (!(worst < CONTRACTION * previous || worst < 2)) return cycle + 1;
    // Young's best over-relaxation, from the first rate that shows the coupling and no longer the curvature.
    if (cycle == 2) relaxation = 2 / (1 + sqrt(1 - min(worst / previous, CONTRACTION)));
    previous = worst;
  }
  return maxCycles;
}
