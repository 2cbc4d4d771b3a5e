// Effective-medium theory: Jacobsen, Stoltze and Nørskov, Surf. Sci. 366, 394 (1996).
// With θ = 1/(1 + exp(steepness·(r − edge))), a neighbour of type t gives the density θ·exp(densityLog − η·r),
// and an atom of type s the energy −pairWeight[s]·θ·exp(pairLog[t] − pairRate[t]·r).
// The parameters are the steepness, the edge, and then one `Species` a type.
import { evaluateManyBody } from "../near-pairs/evaluate";
import { PairSystem } from "../near-pairs/system";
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
function speciesOf(system: PairSystem, atom: i32): Species {
  return changetype<Species>(
    system.parameters + 16 + usize(getInt(system.types, atom)) * offsetof<Species>(),
  );
}

/**
 * What the atoms `givers` do to the atoms `takers`, pair by pair, once `gains` holds θ. It replaces that by the gain,
 * stores the gain's slope, adds to the pair slope, and returns the energy. With one species, it counts both directions.
 */
@inline
function influence(
  system: PairSystem,
  givers: usize,
  takers: usize,
  gains: usize,
  gainSlopes: usize,
  alloy: bool,
): f64 {
  const steepness = held(get(system.parameters, 0));
  const copies = alloy ? 1.0 : 2.0;
  const one = held(1);
  const distances = system.distances;
  const slopes = heldAddress(system.slope + bytes(system.offset));
  const only = changetype<Species>(system.parameters + 16);
  let eta = held(only.eta);
  let rate = held(only.pairRate);
  let densityLog = held(only.densityLog);
  let pairLog = held(only.pairLog);
  let weight = held(copies * only.pairWeight);
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = bytes(system.count); at < end; at += 16, givers += 8, takers += 8) {
    if (alloy) {
      const a = speciesOf(system, load<i32>(givers));
      const b = speciesOf(system, load<i32>(givers, 4));
      eta = lanes(a.eta, b.eta);
      rate = lanes(a.pairRate, b.pairRate);
      densityLog = lanes(a.densityLog, b.densityLog);
      pairLog = lanes(a.pairLog, b.pairLog);
      weight = lanes(
        speciesOf(system, load<i32>(takers)).pairWeight,
        speciesOf(system, load<i32>(takers, 4)).pairWeight,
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
function emtBlock(system: PairSystem): f64 {
  const offset = system.offset;
  const count = system.count;
  const steepness = held(get(system.parameters, 0));
  const edge = held(get(system.parameters, 1));
  const one = held(1);
  const distances = system.distances;
  const gainFirst = system.gainFirst;
  const gainSecond = system.gainSecond;
  const slopes = heldAddress(system.slope + bytes(offset));
  // The cutoff function goes first: short loops overlap more of their iterations.
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const beyond = expLanes(f64x2.mul(steepness, f64x2.sub(v128.load(distances + at), edge)));
    const theta = f64x2.div(one, f64x2.add(one, beyond));
    v128.store(gainFirst + at, theta);
    v128.store(gainSecond + at, theta);
    v128.store(slopes + at, f64x2.splat(0));
  }
  if (system.typeCount == 1)
    return -influence(system, 0, 0, gainFirst, system.slopeFirst + bytes(offset), false);
  const seconds = system.seconds + 4 * usize(offset);
  let energy: f64 = 0;
  for (let back = 0; back < 2; back++) {
    const gainSlopes = (back ? system.slopeSecond : system.slopeFirst) + bytes(offset);
    energy -= influence(
      system,
      back ? system.firsts : seconds,
      back ? seconds : system.firsts,
      back ? gainSecond : gainFirst,
      gainSlopes,
      true,
    );
  }
  return energy;
}

/** Replaces each atom's density by the slope of its embedding energy, and returns the sum of those energies. */
function emtEmbed(system: PairSystem): f64 {
  // The logarithms go first, through the block's distances: short loops overlap more of their iterations.
  const growths = system.distances;
  for (let atom = 0; atom < system.atoms; atom++) {
    const species = speciesOf(system, atom);
    set(growths, atom, -log(get(system.density, atom) * species.densityWeight) / species.radiusRate);
  }
  let energy: f64 = 0;
  for (let atom = 0; atom < system.atoms; atom++) {
    const species = speciesOf(system, atom);
    const density = get(system.density, atom);
    if (density == 0) {
      energy -= species.cohesion;
      continue;
    }
    const x = species.lambda * get(growths, atom);
    const decays = expLanes(lanes(-x, -species.kappa * get(growths, atom)));
    const binding = species.cohesion * f64x2.extract_lane(decays, 0);
    const reference = 6 * species.v0 * f64x2.extract_lane(decays, 1);
    set(
      system.density,
      atom,
      (x * binding * species.lambda + species.kappa * reference) / (density * species.radiusRate),
    );
    energy += (1 + x) * binding - species.cohesion + reference;
  }
  return energy;
}

export function emtEvaluate(out: usize, system: PairSystem, positions: usize, cell: usize): Status {
  return evaluateManyBody(out, system, positions, cell, emtBlock, emtEmbed);
}
