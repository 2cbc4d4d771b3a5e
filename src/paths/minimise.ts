import { PotentialError } from "../errors.js";
import { Lbfgs } from "../wasm/lbfgs.js";
import { Curve } from "./curve.js";
import type { Solver } from "./job.js";
import type { Manifold } from "./manifold.js";
import type { Sampler } from "./sampler.js";

const MAX_EVALUATIONS = 20_000;
/** The most that one step may move a coordinate, in Å. */
const MAX_STEP = 0.2;
/** A potential that fails, as an SCF may, gets shorter steps this many times in a row before the run fails. */
export const MAX_RETREATS = 4;

interface Extras {
  manifold?: Manifold;
  maxStep?: number;
  /** The curve that progress reports show. */
  shown?: Curve;
}

/** Evaluates a single point, and returns false if the potential fails there and may be tried nearer by. */
export async function tryEvaluate(sampler: Sampler, single: Curve, failures: number): Promise<boolean> {
  try {
    await sampler.evaluateOne(single);
    return true;
  } catch (error) {
    if (error instanceof PotentialError && failures < MAX_RETREATS) return false;
    throw error;
  }
}

/**
 * Moves `best`, one evaluated point, downhill until no force exceeds the tolerance or no step helps. On a `manifold`,
 * each step is brought back onto it, and the gradient is the part along it.
 */
export async function* minimise(
  sampler: Sampler,
  best: Curve,
  tolerance: number,
  stage: string,
  { manifold, maxStep = MAX_STEP, shown = best }: Extras = {},
): Solver {
  const { space } = sampler;
  manifold?.keepTangent(best.gradient[0], best.point[0]);
  const trial = new Curve(space, 1).copy(best);
  const solver = new Lbfgs(space.arena, trial.point[0], space.dimension > 1e5 ? 8 : 30);
  solver.start({ tolerance: 0, maxStep });
  let residual = space.largest(best.gradient[0]);
  let failures = 0;
  for (let count = 0; residual > tolerance && count < MAX_EVALUATIONS; count++) {
    solver.gradient.copy(trial.gradient[0]);
    const status = solver.step(failures ? Infinity : trial.energies.data[0]);
    if (status !== "evaluate") return;
    const reached = manifold?.retract(trial.point[0]) ?? true;
    failures = reached && (await tryEvaluate(sampler, trial, failures)) ? 0 : failures + 1;
    if (failures) continue;
    manifold?.keepTangent(trial.gradient[0], trial.point[0]);
    const force = space.largest(trial.gradient[0]);
    const rise = trial.energies.data[0] - best.energies.data[0];
    // Near the minimum, a potential's noise can exceed the differences of its energy.
    if (rise > (force <= tolerance ? tolerance * tolerance : 0)) continue;
    best.copy(trial);
    residual = force;
    yield { stage, residual, curve: shown, unsaved: true };
  }
}
