// Effective-medium theory: Jacobsen, Stoltze and Nørskov, Surf. Sci. 366, 394 (1996).
// With θ = 1/(1 + exp(steepness·(r − edge))), a neighbour of type t gives the density θ·exp(densityLog − η·r),
// and an atom of type s the energy −pairWeight[s]·θ·exp(pairLog[t] − pairRate[t]·r).
// The parameters are the steepness, the edge, and then one `Species` a type.
import { expLanes, log } from "../math/exp";
import { held } from "../math/lanes";
import { bytes, get, getInt, mulAdd, set, sumLanes } from "../memory";
import { Field } from "./field";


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

function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/**
 * What the atoms of species `from` do to those of species `to`, for two pairs. It stores the gain and its slope,
 * adds to the pair slope, and returns the energy. `fall` is −θ′/θ.
 */
@inline
function influence(
  from0: Species,
  from1: Species,
  to0: Species,
  to1: Species,
  r: v128,
  inverse: v128,
  theta: v128,
  fall: v128,
  gain: usize,
  gainSlope: usize,
  slope: usize,
): v128 {
  const eta = lanes(from0.eta, from1.eta);
  const rate = lanes(from0.pairRate, from1.pairRate);
  const density = f64x2.mul(
    theta,
    expLanes(f64x2.sub(lanes(from0.densityLog, from1.densityLog), f64x2.mul(eta, r))),
  );
  const overlap = expLanes(f64x2.sub(lanes(from0.pairLog, from1.pairLog), f64x2.mul(rate, r)));
  const energy = f64x2.mul(f64x2.mul(theta, lanes(to0.pairWeight, to1.pairWeight)), overlap);
  v128.store(gain, density);
  v128.store(gainSlope, f64x2.neg(f64x2.mul(density, f64x2.mul(f64x2.add(eta, fall), inverse))));
  v128.store(slope, mulAdd(energy, f64x2.mul(f64x2.add(rate, fall), inverse), v128.load(slope)));
  return energy;
}

/** The radial kernel, for `count` pairs from pair `offset`. Returns their energy. */
export function emtBlock(field: Field, offset: i32, count: i32): f64 {
  const steepness = held(get(field.parameters, 0));
  const edge = held(get(field.parameters, 1));
  const one = held(1);
  const only = speciesOf(field, 0);
  const alloy = field.typeCount > 1;
  let sum = f64x2.splat(0);
  // The cutoff function goes first, through the gain array: short loops overlap more of their iterations.
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const r = v128.load(field.distances + at);
    const beyond = expLanes(f64x2.mul(steepness, f64x2.sub(r, edge)));

    v128.store(field.gainFirst + at, f64x2.div(one, f64x2.add(one, beyond)));
  }
  for (let k = 0; k < count; k += 2) {
    const at = bytes(k);
    const stored = bytes(offset + k);
    const r = v128.load(field.distances + at);
    const theta = v128.load(field.gainFirst + at);
    const inverse = f64x2.div(one, r);
    const fall = f64x2.mul(steepness, f64x2.sub(one, theta));
    const slope = field.slope + stored;
    v128.store(slope, f64x2.splat(0));
    if (alloy) {
      const first0 = speciesOf(field, field.firstOf(k));
      const first1 = speciesOf(field, field.firstOf(k + 1));
      const second0 = speciesOf(field, field.secondOf(k));
      const second1 = speciesOf(field, field.secondOf(k + 1));
      sum = f64x2.add(
        sum,
        influence(
          second0,
          second1,
          first0,
          first1,
          r,
          inverse,
          theta,
          fall,
          field.gainFirst + at,
          field.slopeFirst + stored,
          slope,
        ),
      );
      sum = f64x2.add(
        sum,
        influence(
          first0,
          first1,
          second0,
          second1,
          r,
          inverse,
          theta,
          fall,
          field.gainSecond + at,
          field.slopeSecond + stored,
          slope,
        ),
      );
    } else {
      const energy = influence(
        only,
        only,
        only,
        only,
        r,
        inverse,
        theta,
        fall,
        field.gainFirst + at,
        field.slopeFirst + stored,
        slope,
      );
      sum = f64x2.add(sum, f64x2.add(energy, energy));
      v128.store(slope, f64x2.add(v128.load(slope), v128.load(slope)));
    }
  }
  return -sumLanes(sum);
}

/** Replaces an atom's density by the slope of its embedding energy, and returns that energy. */
export function emtEmbed(field: Field, atom: i32): f64 {
  const species = speciesOf(field, atom);
  const density = get(field.density, atom);
  if (density == 0) return -species.cohesion;
  const growth = -log(density * species.densityWeight) / species.radiusRate;
  const x = species.lambda * growth;
  const decays = expLanes(lanes(-x, -species.kappa * growth));
  const binding = species.cohesion * f64x2.extract_lane(decays, 0);
  const reference = 6 * species.v0 * f64x2.extract_lane(decays, 1);
  set(
    field.density,
    atom,
    (x * binding * species.lambda + species.kappa * reference) / (density * species.radiusRate),
  );
  return (1 + x) * binding - species.cohesion + reference;
}
