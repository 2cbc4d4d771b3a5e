// Radial kernels of the pair potentials. Each takes a block of `count` pairs, and returns its energy.
import { expLanes } from "../math/exp";
import { bytes, get, mulAdd, sumLanes } from "../memory";
import { Field } from "./field";

/** 4ε·((σ/r)¹² − (σ/r)⁶) − shift. The parameters are ε, σ and the shift. */
export function lennardJonesBlock(field: Field, count: i32): f64 {
  const epsilon = get(field.parameters, 0);
  const sigma = get(field.parameters, 1);
  const sigmaSquared = f64x2.splat(sigma * sigma);
  const strength = f64x2.splat((-24 * epsilon) / (sigma * sigma));
  const squares = field.squares;
  const slope = field.slope;
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const second = f64x2.div(sigmaSquared, v128.load(squares + at));
    const sixth = f64x2.mul(f64x2.mul(second, second), second);
    const twelfth = f64x2.mul(sixth, sixth);
    const energy = f64x2.sub(twelfth, sixth);
    sum = f64x2.add(sum, energy);
    v128.store(slope + at, f64x2.mul(f64x2.mul(strength, second), f64x2.add(energy, twelfth)));
  }
  return 4 * epsilon * sumLanes(sum) - count * get(field.parameters, 2);
}

/** D·(e² − 2e) − shift, with e = exp(−α·(r − r₀)). The parameters are D, α, r₀ and the shift. */
export function morseBlock(field: Field, count: i32): f64 {
  const depth = get(field.parameters, 0);
  const alpha = get(field.parameters, 1);
  const rate = f64x2.splat(-alpha);
  const lead = f64x2.splat(alpha * get(field.parameters, 2));
  const strength = f64x2.splat(-2 * depth * alpha);
  const squares = field.squares;
  const slope = field.slope;
  const end = bytes(count);
  // Two short loops overlap more of their iterations than one long one.
  for (let at: usize = 0; at < end; at += 16) {
    const r = f64x2.sqrt(v128.load(squares + at));
    v128.store(squares + at, mulAdd(rate, r, lead));
    v128.store(slope + at, f64x2.div(strength, r));
  }
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const e = expLanes(v128.load(squares + at));
    const excess = f64x2.sub(f64x2.mul(e, e), e);
    sum = f64x2.add(sum, f64x2.sub(excess, e));
    v128.store(slope + at, f64x2.mul(v128.load(slope + at), excess));
  }
  return depth * sumLanes(sum) - count * get(field.parameters, 3);
}
