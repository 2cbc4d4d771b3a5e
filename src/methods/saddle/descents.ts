import { Point } from "../../coordinates/point.js";
import { type DescentSettings, descend } from "../../optimize/descend.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";

/** The first step off a saddle, and each later one so as not to leap into a neighbouring basin, over the longest. */
const STEPS = {
  careful: { first: 0.3, later: 1 / 3 },
  quick: { first: 0.6, later: 0.5 },
  quickInternal: { first: 0.6, later: 1 },
};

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
  const { first, later } = STEPS[settings.until ? (curvilinear ? "quickInternal" : "quick") : "careful"];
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
