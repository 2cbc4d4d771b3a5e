import { rounded } from "../checks.js";
import { Point } from "../coordinates/point.js";
import type { Job } from "../runtime/job.js";
import type { Solver } from "../runtime/solver.js";

/**
 * Runs a search that leaves its result in `point`, and confirms that from a cold start of the potential. If this finds
 * another solution, the search goes on from there once; if it does so again, the job gets a warning.
 */
export async function* confirmedCold<Result>(
  { evaluator, warnings }: Job,
  point: Point,
  search: () => Solver<Result>,
  found: (result: Result) => boolean = () => true,
): Solver<Result> {
  let result = yield* search();
  if (!found(result) || (await evaluator.recomputeWithoutGuess(point)) === 0) return result;
  result = yield* search();
  const rise = found(result) ? await evaluator.recomputeWithoutGuess(new Point(point.space).copy(point)) : 0;
  if (rise !== 0) {
    warnings.push(
      `The potential has several solutions here: from a cold start it finds one ${rounded(Math.abs(rise), 2)} eV ${rise > 0 ? "higher" : "lower"}. Check the charge and the spin.`,
    );
  }
  return result;
}
