// Effective-medium theory: Jacobsen, Stoltze and Nørskov, Surf. Sci. 366, 394 (1996).
// With θ = 1/(1 + exp(steepness·(r − edge))), a neighbour of type t gives the density θ·exp(densityLog − η·r),
// and an atom of type s the energy −pairWeight[s]·θ·exp(pairLog[t] − pairRate[t]·r).
// The parameters are the steepness, the edge, and then one `Species` a type.
import { evaluateManyBody } from "../field/evaluate";
import { Field } from "../field/field";
import { expLanes, log } from "../math/exp";
import { held, heldAddress, lanes } from "../math/lanes";
import { bytes, get, getInt, mulAdd, set, sumLanes } from "../memory";
import { Status } from "../neighbours/list";


@unmanaged
class Species {
  pairRate: f64;
  pairLog: f64;
  pairWeight: f64;
  eta: f64;
  densityLog: f64;
  /** Turns a density into its ratio to that of the perfect crystal. */
  densityWeight: f64;
  /** β·η: the logarithm of that ratio, over this, is the change of the neutral-sphere radius. */
  radiusRate: f64;
  cohesion: f64;
  v0: f64;
  lambda: f64;
  kappa: f64;
}


@inline
function speciesOf(field: Field, atom: i32): Species {
  return changetype<Species>(field.parameters + 16 + usize(getInt(field.types, atom)) * offsetof<Species>());
}

/**
 * What the atoms `givers` do to the atoms `takers`, pair by pair, once `gains` holds θ. It replaces that by the gain,
 * stores the gain's slope, adds to the pair slope, and returns the energy. With one species, it counts both directions.
 */
@inline
function influence(
  field: Field,
  givers: usize,
  takers: usize,
  gains: usize,
  gainSlopes: usize,
  alloy: bool,
): f64 {
  const steepness = held(get(field.parameters, 0));
  const copies = alloy ? 1.0 : 2.0;
  const one = held(1);
  const distances = field.distances;
  const slopes = heldAddress(field.slope + bytes(field.offset));
  const only = changetype<Species>(field.parameters + 16);
  let eta = held(only.eta);
  let rate = held(only.pairRate);
  let densityLog = held(only.densityLog);
  let pairLog = held(only.pairLog);
  let weight = held(copies * only.pairWeight);
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = bytes(field.count); at < end; at += 16, givers += 8, takers += 8) {
    if (alloy) {
      const a = speciesOf(field, load<i32>(givers));
      const b = speciesOf(field, load<i32>(givers, 4));
      eta = lanes(a.eta, b.eta);
      rate = lanes(a.pairRate, b.pairRate);
      densityLog = lanes(a.densityLog, b.densityLog);
      pairLog = lanes(a.pairLog, b.pairLog);
      weight = lanes(
        speciesOf(field, load<i32>(takers)).pairWeight,
        speciesOf(field, load<i32>(takers, 4)).pairWeight,
      );
    }
    const r = v128.load(distances + at);
    const theta = v128.load(gains + at);
    const inverse = f64x2.div(one, r);
    // This is −θ′/θ.
    const fall = f64x2.mul(steepness, f64x2.sub(one, theta));
    const density = f64x2.mul(theta, expLanes(f64x2.sub(densityLog, f64x2.mul(eta, r))));
    const energy = f64x2.mul(f64x2.mul(theta, weight), expLanes(f64x2.sub(pairLog, f64x2.mul(rate, r))));
    v128.store(gains + at, density);
    v128.store(gainSlopes + at, f64x2.neg(f64x2.mul(density, f64x2.mul(f64x2.add(eta, fall), inverse))));
    v128.store(
      slopes + at,
      mulAdd(energy, f64x2.mul(f64x2.add(rate, fall), inverse), v128.load(slopes + at)),
    );
    sum = f64x2.add(sum, energy);
  }
  return sumLanes(sum);
}

/** The radial kernel, for the pairs that were gathered last. Returns their energy. */
function emtBlock(field: Field): f64 {
  const offset = field.offset;
  const count = field.count;
  const steepness = held(get(field.parameters, 0));
  const edge = held(get(field.parameters, 1));
  const one = held(1);
  const distances = field.distances;
  const gainFirst = field.gainFirst;
  const gainSecond = field.gainSecond;
  const slopes = heldAddress(field.slope + bytes(offset));
  // The cutoff function goes first: short loops overlap more of their iterations.
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const beyond = expLanes(f64x2.mul(steepness, f64x2.sub(v128.load(distances + at), edge)));
    const theta = f64x2.div(one, f64x2.add(one, beyond));
    v128.store(gainFirst + at, theta);
    v128.store(gainSecond + at, theta);
    v128.store(slopes + at, f64x2.splat(0));
  }
  if (field.typeCount == 1)
    return -influence(field, 0, 0, gainFirst, field.slopeFirst + bytes(offset), false);
  const seconds = field.seconds + 4 * usize(offset);
  let energy: f64 = 0;
  for (let back = 0; back < 2; back++) {
    const gainSlopes = (back ? field.slopeSecond : field.slopeFirst) + bytes(offset);
    energy -= influence(
      field,
      back ? field.firsts : seconds,
      back ? seconds : field.firsts,
      back ? gainSecond : gainFirst,
      gainSlopes,
      true,
    );
  }
  return energy;
}

/** Replaces each atom's density by the slope of its embedding energy, and returns the sum of those energies. */
function emtEmbed(field: Field): f64 {
  // The logarithms go first, through the block's distances: short loops overlap more of their iterations.
  const growths = field.distances;
  for (let atom = 0; atom < field.atoms; atom++) {
    const species = speciesOf(field, atom);
    set(growths, atom, -log(get(field.density, atom) * species.densityWeight) / species.radiusRate);
  }
  let energy: f64 = 0;
  for (let atom = 0; atom < field.atoms; atom++) {
    const species = speciesOf(field, atom);
    const density = get(field.density, atom);
    if (density == 0) {
      energy -= species.cohesion;
      continue;
    }
    const x = species.lambda * get(growths, atom);
    const decays = expLanes(lanes(-x, -species.kappa * get(growths, atom)));
    const binding = species.cohesion * f64x2.extract_lane(decays, 0);
    const reference = 6 * species.v0 * f64x2.extract_lane(decays, 1);
    set(
      field.density,
      atom,
      (x * binding * species.lambda + species.kappa * reference) / (density * species.radiusRate),
    );
    energy += (1 + x) * binding - species.cohesion + reference;
  }
  return energy;
}

export function emtEvaluate(out: usize, field: Field, positions: usize, cell: usize): Status {
  return evaluateManyBody(out, field, positions, cell, emtBlock, emtEmbed);
}
