import { bytes, get, getInt, increase, mulAdd } from "../memory";
import { PairSystem, Run } from "./system";

/** Adds the gains of the current block to the densities. */
export function scatterDensity(system: PairSystem): void {
  const density = system.density;
  const gainFirst = system.gainFirst;
  const gainSecond = system.gainSecond;
  const seconds = system.seconds + 4 * usize(system.offset);
  let k = 0;
  for (let at = system.firstRun; at < system.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    let sum: f64 = 0;
    for (const end = run.end - system.offset; k < end; k++) {
      sum += get(gainFirst, k);
      increase(density, getInt(seconds, k), get(gainSecond, k));
    }
    increase(density, run.first, sum);
  }
}

/** Adds (x, y, z) ⊗ pull to a virial, which is symmetric in the end and so holds only xx xy yx yy zx zy zz. */
@inline
export function addToVirial(virial: usize, x: f64, y: f64, z: f64, pullXy: v128, pullZ: f64): void {
  v128.store(virial, mulAdd(f64x2.splat(x), pullXy, v128.load(virial)));
  v128.store(virial, mulAdd(f64x2.splat(y), pullXy, v128.load(virial, 16)), 16);
  v128.store(virial, mulAdd(f64x2.splat(z), pullXy, v128.load(virial, 32)), 32);
  increase(virial, 6, z * pullZ);
}


@inline
function scatter(system: PairSystem, positions: usize, forces: usize, virial: usize, manyBody: bool): void {
  const slope = system.slope;
  const slopeFirst = system.slopeFirst;
  const slopeSecond = system.slopeSecond;
  const embedding = system.density;
  const seconds = system.seconds;
  let k = 0;
  for (let at = system.runs; at < system.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    const origin = v128.load(at);
    const height = run.z;
    const own = manyBody ? get(embedding, run.first) : 0;
    let sumXy = f64x2.splat(0);
    let sumZ: f64 = 0;
    const end = run.end;
    do {
      const second = getInt(seconds, k);
      let coefficient = get(slope, k);
      if (manyBody) coefficient += own * get(slopeFirst, k) + get(embedding, second) * get(slopeSecond, k);
      const place = positions + usize(second) * 24;
      const pullXy = f64x2.mul(f64x2.sub(v128.load(place), origin), f64x2.splat(coefficient));
      const pullZ = (load<f64>(place, 16) - height) * coefficient;
      const force = forces + usize(second) * 24;
      v128.store(force, f64x2.sub(v128.load(force), pullXy));
      store<f64>(force, load<f64>(force, 16) - pullZ, 16);
      sumXy = f64x2.add(sumXy, pullXy);
      sumZ += pullZ;
    } while (++k < end);
    const force = forces + bytes(3 * run.first);
    v128.store(force, f64x2.add(v128.load(force), sumXy));
    increase(force, 2, sumZ);
    const home = positions + bytes(3 * run.first);
    if (virial)
      addToVirial(virial, get(home, 0) - run.x, get(home, 1) - run.y, get(home, 2) - height, sumXy, sumZ);
  }
}

/**
 * Adds the forces of all the stored runs. Unless `virial` is 0, it adds there each run's lattice shift ⊗ its pull:
 * what Σ separation ⊗ gradient has beyond −Σ position ⊗ force.
 */
export function scatterRuns(system: PairSystem, positions: usize, forces: usize, virial: usize): void {
  // Compiled once for each case, so that its loop holds no test.
  if (system.manyBody) scatter(system, positions, forces, virial, true);
  else scatter(system, positions, forces, virial, false);
}
