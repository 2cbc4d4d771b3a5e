// Radial kernels of the pair potentials. Each takes a block of `count` pairs, and returns its energy.
import { evaluatePairs } from "../near-pairs/evaluate";
import { PairSystem } from "../near-pairs/system";
import { exp2Lanes } from "../math/exp";
import { held } from "../math/lanes";
import { bytes, get, mulAdd, sumLanes } from "../memory";
import { Status } from "../neighbours/list";

/** 4ε·((σ/r)¹² − (σ/r)⁶) − shift. The parameters are ε, σ and the shift. */
function lennardJonesBlock(system: PairSystem): f64 {
  const count = system.count;
  const epsilon = get(system.parameters, 0);
  const sigma = get(system.parameters, 1);
  const sigmaSquared = held(sigma * sigma);
  const strength = held((-24 * epsilon) / (sigma * sigma));
  const distances = system.distances;
  const slope = system.slope;
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const r = v128.load(distances + at);
    const second = f64x2.div(sigmaSquared, f64x2.mul(r, r));
    const sixth = f64x2.mul(f64x2.mul(second, second), second);
    const twelfth = f64x2.mul(sixth, sixth);
    const energy = f64x2.sub(twelfth, sixth);
    sum = f64x2.add(sum, energy);
    v128.store(slope + at, f64x2.mul(f64x2.mul(strength, second), f64x2.add(energy, twelfth)));
  }
  return 4 * epsilon * sumLanes(sum) - count * get(system.parameters, 2);
}

/** D·(e² − 2e) − shift, with e = exp(−α·(r − r₀)). The parameters are D, α, r₀ and the shift. */
function morseBlock(system: PairSystem): f64 {
  const count = system.count;
  const depth = get(system.parameters, 0);
  const alpha = get(system.parameters, 1);
  const rate = held(-alpha * Math.LOG2E);
  const lead = held(alpha * Math.LOG2E * get(system.parameters, 2));
  const strength = held(-2 * depth * alpha);
  const distances = system.distances;
  const slope = system.slope;
  const end = bytes(count);
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const r = v128.load(distances + at);
    const e = exp2Lanes(mulAdd(rate, r, lead));
    const excess = f64x2.sub(f64x2.mul(e, e), e);
    sum = f64x2.add(sum, f64x2.sub(excess, e));
    v128.store(slope + at, f64x2.mul(f64x2.div(strength, r), excess));
  }
  return depth * sumLanes(sum) - count * get(system.parameters, 3);
}

export function lennardJonesEvaluate(out: usize, system: PairSystem, positions: usize, cell: usize): Status {
  return evaluatePairs(out, system, positions, cell, lennardJonesBlock);
}

export function morseEvaluate(out: usize, system: PairSystem, positions: usize, cell: usize): Status {
  return evaluatePairs(out, system, positions, cell, morseBlock);
}
