import { evaluatePairs } from "../near-pairs/evaluate";
import { PairSystem } from "../near-pairs/system";
import { expLanes } from "../math/exp";
import { held } from "../math/lanes";
import { bytes, get, sumLanes } from "../memory";
import { Status } from "../neighbours/list";

/** A·exp(−r/ρ) − C/r⁶ − shift, or NaN if a pair is inside the wall. The parameters are A, ρ, C, the shift and the wall. */
function buckinghamBlock(system: PairSystem): f64 {
  const a = held(get(system.parameters, 0));
  const rate = held(-1 / get(system.parameters, 1));
  const c = held(get(system.parameters, 2));
  const wall = held(get(system.parameters, 4));
  const distances = system.distances;
  const slope = system.slope;
  let sum = f64x2.splat(0);
  let inside = f64x2.splat(0);
  for (let at: usize = 0, end = bytes(system.count); at < end; at += 16) {
    const r = v128.load(distances + at);
    const inverse = f64x2.div(f64x2.splat(1), r);
    const second = f64x2.mul(inverse, inverse);
    const repulsion = f64x2.mul(a, expLanes(f64x2.mul(rate, r)));
    const dispersion = f64x2.mul(f64x2.mul(c, second), f64x2.mul(second, second));
    const pull = f64x2.mul(f64x2.mul(f64x2.splat(6), dispersion), inverse);
    sum = f64x2.add(sum, f64x2.sub(repulsion, dispersion));
    inside = v128.or(inside, f64x2.lt(r, wall));
    v128.store(slope + at, f64x2.mul(f64x2.add(f64x2.mul(rate, repulsion), pull), inverse));
  }
  return v128.any_true(inside) ? NaN : sumLanes(sum) - system.count * get(system.parameters, 3);
}

export function buckinghamEvaluate(out: usize, system: PairSystem, positions: usize, cell: usize): Status {
  return evaluatePairs(out, system, positions, cell, buckinghamBlock);
}
