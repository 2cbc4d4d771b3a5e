import type { Curve } from "../coordinates/curve.js";
import { Point } from "../coordinates/point.js";
import type { Space } from "../coordinates/space.js";
import { solveShifted } from "../math/small-algebra.js";
import type { Evaluator } from "../runtime/evaluator.js";
import type { Job } from "../runtime/job.js";
import type { Solver } from "../runtime/solver.js";
import type { Vec } from "../wasm/vec.js";
import { minimise, tryEvaluate } from "./minimise.js";
import type { ModelHessian } from "./model-hessian.js";
import { QuadraticModel } from "./quadratic-model.js";
import { RETREAT, radiusByEnergy } from "./trust-radius.js";
import { QUASI_NEWTON } from "./tuning.js";

export interface DescentSettings {
  tolerance: number;
  /** The most that a step moves an atom, in Å. */
  maxStep: number;
  stage: string;
  /** The curve that progress reports show. */
  shown: Curve;
  /** Ends the descent before the minimum. */
  until?(point: Point): boolean;
}

/**
 * Writes the model's lowest step within a Cartesian radius, and returns its coordinates. That is an implicit Euler step
 * of the steepest descent, so a short one keeps to that path, and a long one is Newton's.
 */
function stepWithin(out: Vec, model: QuadraticModel, radius: number, space: Space): number[] {
  const [gram, downhill] = [model.basis.gram(), model.gradient.map((value) => -value)];
  for (
    let damping = QUASI_NEWTON.leastDamping, count = 0;
    count < QUASI_NEWTON.maxDoublings;
    damping *= 2, count++
  ) {
    const step = solveShifted(model.hessian, damping, gram, downhill);
    if (step && space.largest(model.basis.displacement(out, step)) <= radius) return step;
  }
  out.fill(0);
  return [];
}

async function* byQuasiNewton(
  evaluator: Evaluator,
  modelHessian: ModelHessian,
  point: Point,
  { tolerance, maxStep, stage, shown, until }: DescentSettings,
): Solver {
  const { space } = evaluator;
  const model = new QuadraticModel(modelHessian, QUASI_NEWTON.descentMemory);
  const [trial, step] = [new Point(space), space.arena.vector(space.dimension)];
  let [radius, rejections, failures] = [maxStep, 0, 0];
  for (
    let count = 0;
    count < QUASI_NEWTON.maxDescentSteps &&
    rejections < QUASI_NEWTON.maxRejections &&
    point.maxForce > tolerance;
    count++
  ) {
    model.visit(point, (basis) => basis.addDisplacement(point.gradient));
    const foreseen = -model.expected(stepWithin(step, model, radius, space));
    const length = space.largest(step);
    if (!(await tryEvaluate(evaluator, trial.stepFrom(point, 1, model.bend(step, point)), failures++))) {
      radius = RETREAT * length;
      continue;
    }
    failures = 0;
    model.learn(point, trial);
    // Near the minimum, a potential's noise can exceed the differences of its energy.
    const fall = point.energy - trial.energy + tolerance ** 2;
    radius = radiusByEnergy(radius, length, fall, foreseen, maxStep);
    rejections = fall < 0 ? rejections + 1 : 0;
    if (rejections > 0) continue;
    point.copy(trial);
    yield { stage, residual: point.maxForce, curve: shown, unsaved: true };
    if (until?.(point)) return;
  }
}

/** Moves an evaluated point down to the minimum of its basin: a molecule in internal coordinates, all else by L-BFGS. */
export function descend(
  { evaluator, solverState }: Job,
  modelHessian: ModelHessian,
  point: Point,
  settings: DescentSettings,
): Solver {
  return solverState.scoped(() =>
    modelHessian.curvilinear
      ? byQuasiNewton(evaluator, modelHessian, point, settings)
      : minimise(evaluator, point, settings.tolerance, settings.stage, settings),
  );
}
