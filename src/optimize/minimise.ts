import type { Curve } from "../coordinates/curve.js";
import type { Manifold } from "../coordinates/manifold.js";
import { Point } from "../coordinates/point.js";
import { PotentialError } from "../errors.js";
import type { PointEvaluator } from "../runtime/evaluator.js";
import type { Solver } from "../runtime/solver.js";
import { Lbfgs } from "../wasm/lbfgs.js";

const MAX_EVALUATIONS = 20_000;
/** The most that one step may move a coordinate, in Å. */
export const MAX_STEP = 0.2;
/** A potential that fails, as an SCF may, gets shorter steps this many times in a row before the run fails. */
export const MAX_RETREATS = 4;

interface Extras {
  manifold?: Manifold;
  maxStep?: number;
  /** The curve that progress reports show. */
  shown: Curve;
  /** Ends the descent before the minimum. */
  until?(point: Point): boolean;
}

/** Evaluates a point, and returns false if the potential fails there and may be tried nearer by. */
export async function tryEvaluate(
  evaluator: PointEvaluator,
  point: Point,
  failures: number,
): Promise<boolean> {
  try {
    await evaluator.evaluateOne(point);
    return true;
  } catch (error) {
    if (error instanceof PotentialError && failures < MAX_RETREATS) return false;
    throw error;
  }
}

/**
 * Moves `best`, an evaluated point, downhill until no force exceeds the tolerance or no step helps. On a `manifold`,
 * each step is brought back onto it, and the gradient is the part along it.
 */
export async function* minimise(
  evaluator: PointEvaluator,
  best: Point,
  tolerance: number,
  stage: string,
  { manifold, maxStep = MAX_STEP, shown, until }: Extras,
): Solver {
  const { space } = evaluator;
  manifold?.keepTangent(best.gradient, best.x);
  const trial = new Point(space).copy(best);
  const solver = new Lbfgs(space.arena, trial.x, space.dimension > 1e5 ? 8 : 30);
  solver.start({ tolerance: 0, maxStep });
  let residual = best.maxForce;
  let failures = 0;
  for (let count = 0; residual > tolerance && count < MAX_EVALUATIONS; count++) {
    solver.gradient.copy(trial.gradient);
    const status = solver.step(failures ? Infinity : trial.energy);
    if (status !== "evaluate") return;
    const reached = manifold?.retract(trial.x) ?? true;
    failures = reached && (await tryEvaluate(evaluator, trial, failures)) ? 0 : failures + 1;
    if (failures) continue;
    manifold?.keepTangent(trial.gradient, trial.x);
    const force = trial.maxForce;
    const rise = trial.energy - best.energy;
    // Near the minimum, a potential's noise can exceed the differences of its energy.
    if (rise > (force <= tolerance ? tolerance * tolerance : 0)) continue;
    best.copy(trial);
    residual = force;
    yield { stage, residual, curve: shown, unsaved: true };
    if (until?.(best)) return;
  }
}
