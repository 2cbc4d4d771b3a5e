import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { descend } from "../../optimize/descend.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import type { Vec } from "../../wasm/vec.js";
import { SteepestDescent } from "./gonzalez-schlegel.js";
import { IRC_STEPS } from "./tuning.js";

export interface SideSettings {
  tolerance: number;
  shown: Curve;
  /** The first step, in Å·sqrt(amu). */
  step?: number;
  /** Gets each point of the path, with the length of the step to it. */
  keep?(point: Point, length: number): void;
}

/**
 * The intrinsic reaction coordinate on one side of a saddle: along its mode, or for −1 against it. It returns the
 * minimum, or undefined if it came to none.
 */
export async function* followSide(
  job: Job,
  modelHessian: ModelHessian,
  saddle: Point,
  mode: Float64Array,
  side: number,
  { tolerance, shown, step, keep = () => {} }: SideSettings,
): Solver<Point | undefined> {
  const { space, evaluator } = job;
  const [point, direction, work] = [
    new Point(space),
    space.arena.copyOf(mode).scale(side),
    space.arena.vector(space.dimension),
  ];
  const lengthOf = (vector: Vec) => Math.sqrt(work.multiply(space.mass, vector).dot(vector));
  const first =
    step ?? (IRC_STEPS.firstStep * modelHessian.maxStep * lengthOf(direction)) / space.largest(direction);
  const path = new SteepestDescent(evaluator, modelHessian);
  const whole = yield* path.follow(point, saddle, direction, first, tolerance, shown, keep);
  if (point.maxForce > tolerance) {
    direction.copy(point.x);
    yield* descend(job, modelHessian, point, {
      tolerance,
      maxStep: modelHessian.maxStep / 3,
      stage: "descend",
      shown,
    });
    keep(point, lengthOf(direction.add(-1, point.x)));
  }
  return whole && point.maxForce <= tolerance ? point : undefined;
}
