import { Point } from "../../coordinates/point.js";
import { type DescentSettings, descend } from "../../optimize/descend.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { SADDLE_SEARCH } from "./tuning.js";

/**
 * The minimum on one side of a saddle: along its mode, or for −1 against it. With `until`, it takes longer steps, which
 * keep less close to the steepest descent, and stops where that holds.
 */
export async function* descendFrom(
  job: Job,
  modelHessian: ModelHessian,
  saddle: Point,
  mode: Float64Array,
  side: number,
  settings: Pick<DescentSettings, "tolerance" | "shown" | "until">,
): Solver<Point> {
  const { space, evaluator } = job;
  const { maxStep, curvilinear } = modelHessian;
  const { first, later } =
    SADDLE_SEARCH.descentSteps[settings.until ? (curvilinear ? "quickInternal" : "quick") : "careful"];
  const direction = space.arena.copyOf(mode);
  const point = new Point(space).stepFrom(
    saddle,
    (first * side * maxStep) / space.largest(direction),
    direction,
  );
  await evaluator.evaluateOne(point);
  yield* descend(job, modelHessian, point, { ...settings, maxStep: later * maxStep, stage: "descend" });
  return point;
}
