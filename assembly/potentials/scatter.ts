import { bytes, get, getInt, increase, mulAdd } from "../memory";
import { Field } from "./field";

/** Adds the gains of the block of atoms `from` to `to`, whose pairs start at `offset`, to the densities. */
export function scatterDensity(field: Field, from: i32, to: i32, offset: i32): void {
  const density = field.density;
  const gainFirst = field.gainFirst;
  const gainSecond = field.gainSecond;
  let pair = changetype<usize>(field.pair(offset));
  let at: usize = 0;
  for (let atom = from; atom < to; atom++) {
    let sum: f64 = 0;
    for (const end = bytes(getInt(field.rowEnds, atom) - offset); at < end; at += 8, pair += 32) {
      sum += load<f64>(gainFirst + at);
      increase(density, load<i32>(pair, 24), load<f64>(gainSecond + at));
    }
    increase(density, atom, sum);
  }
}

/**
 * Adds the forces of the pairs of atoms `from` to `to`, which start at pair 0. With `withVirial`, it also adds
 * Σ separation ⊗ gradient to `virial`, in the order xx, yy, xz, yz, zz, xy.
 */
@inline
function scatter(
  field: Field,
  forces: usize,
  virial: usize,
  from: i32,
  to: i32,
  manyBody: bool,
  withVirial: bool,
): void {
  const slope = field.slope;
  const slopeFirst = field.slopeFirst;
  const slopeSecond = field.slopeSecond;
  const embedding = field.density;
  let pair = field.pairs;
  let at: usize = 0;
  let xxyy = f64x2.splat(0);
  let xzyz = f64x2.splat(0);
  let zz: f64 = 0;
  let xy: f64 = 0;
  for (let atom = from; atom < to; atom++) {
    let sumXy = f64x2.splat(0);
    let sumZ: f64 = 0;
    const own = manyBody ? get(embedding, atom) : 0;
    for (const end = bytes(getInt(field.rowEnds, atom)); at < end; at += 8, pair += 32) {
      const second = load<i32>(pair, 24);
      let coefficient = load<f64>(slope + at);
      if (manyBody)
        coefficient +=
          own * load<f64>(slopeFirst + at) + get(embedding, second) * load<f64>(slopeSecond + at);
      const separation = v128.load(pair);
      const dz = load<f64>(pair, 16);
      const pullXy = f64x2.mul(separation, f64x2.splat(coefficient));
      const pullZ = dz * coefficient;
      const force = forces + usize(second) * 24;
      v128.store(force, f64x2.sub(v128.load(force), pullXy));
      store<f64>(force, load<f64>(force, 16) - pullZ, 16);
      sumXy = f64x2.add(sumXy, pullXy);
      sumZ += pullZ;
      if (withVirial) {
        xxyy = mulAdd(pullXy, separation, xxyy);
        xzyz = mulAdd(pullXy, f64x2.splat(dz), xzyz);
        zz += pullZ * dz;
        xy += f64x2.extract_lane(pullXy, 0) * load<f64>(pair, 8);
      }
    }
    const force = forces + usize(atom) * 24;
    v128.store(force, f64x2.add(v128.load(force), sumXy));
    increase(force, 2, sumZ);
  }
  if (!withVirial) return;
  v128.store(virial, f64x2.add(v128.load(virial), xxyy));
  v128.store(virial, f64x2.add(v128.load(virial, 16), xzyz), 16);
  increase(virial, 4, zz);
  increase(virial, 5, xy);
}

/** `scatter`, compiled once for each case so that its loop holds no test. A `virial` of 0 means none. */
export function scatterRows(field: Field, forces: usize, virial: usize, from: i32, to: i32): void {
  if (field.manyBody) {
    if (virial) scatter(field, forces, virial, from, to, true, true);
    else scatter(field, forces, virial, from, to, true, false);
  } else if (virial) scatter(field, forces, virial, from, to, false, true);
  else scatter(field, forces, virial, from, to, false, false);
}
