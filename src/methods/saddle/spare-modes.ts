// A minimiser can stop on a saddle, and a saddle search on a point with two negative curvatures. That is common along
// soft motions, such as the turn of a methyl group, where the force is below any tolerance.
import { Point } from "../../coordinates/point.js";
import { neighboursOf } from "../../molecule/bonding.js";
import { descend } from "../../optimize/descend.js";
import { modelHessianOf } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { FAINT } from "../vibrations/constants.js";
import { type NormalModes, normalModesAt } from "../vibrations/vibrations.js";
import { SaddleSearch } from "./eigenvector-following.js";
import { SADDLE_SEARCH } from "./tuning.js";

export interface Stationarity {
  isSaddle: boolean;
  tolerance: number;
  /** For a saddle, a direction in the free coordinates that tells its own mode from a spare one. Default: the most negative. */
  across?: Float64Array;
}

/** Pushes an evaluated point along each imaginary mode that it should not have, and converges it again. Returns its modes. */
export async function* withoutSpareModes(
  job: Job,
  point: Point,
  { isSaddle, tolerance, across }: Stationarity,
): Solver<NormalModes> {
  const { space, evaluator, ends: shown } = job;
  let found = yield* normalModesAt(job, point);
  for (const push of SADDLE_SEARCH.spareModePushes) {
    const { frequencies, modes, molecule } = found;
    const imaginary = modes
      .filter((_, k) => frequencies[k] <= -FAINT)
      .map((mode) => Array.from(space.free, (k) => mode[k]));
    if (imaginary.length <= Number(isSaddle)) break;
    const overlap = (mode: number[]) =>
      Math.abs(mode.reduce((sum, value, k) => sum + value * (across?.[k] ?? 0), 0)) / Math.hypot(...mode);
    const [own] = isSaddle ? [...imaginary].sort((a, b) => overlap(b) - overlap(a)) : [];
    const moved = yield* job.solverState.scoped(async function* () {
      const modelHessian = { ...modelHessianOf(job), invariant: frequencies.length < space.dimension };
      const step = space.arena.zeros(space.dimension);
      for (const mode of imaginary.filter((one) => one !== own)) {
        const direction = space.arena.copyOf(mode);
        step.add(push / space.largest(direction), direction);
      }
      const trial = new Point(space).stepFrom(point, 1, step);
      await evaluator.evaluateOne(trial);
      if (own) {
        const search = new SaddleSearch(evaluator, modelHessian);
        search.here.copy(trial);
        search.mode.set(own);
        const settings = {
          tolerance,
          ceiling: trial.energy + SADDLE_SEARCH.ceiling,
          shown,
          suspect: SADDLE_SEARCH.suspectMode,
        };
        if ((yield* search.climb(settings)) !== "saddle") return false;
        trial.copy(search.here);
      } else
        yield* descend(job, modelHessian, trial, {
          tolerance,
          maxStep: modelHessian.maxStep,
          stage: "descend",
          shown,
        });
      // Far below, or with other bonds, it is another stationary point, and no longer a link of the same chain.
      const fall = point.energy - trial.energy;
      const isSame = own
        ? fall < SADDLE_SEARCH.spareModeFall
        : `${neighboursOf(trial.bareFrame())}` === `${neighboursOf(molecule)}`;
      if (trial.maxForce > tolerance || fall <= 0 || !isSame) return false;
      point.copy(trial);
      return true;
    });
    if (moved) found = yield* normalModesAt(job, point);
  }
  return found;
}
