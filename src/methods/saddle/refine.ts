// From one guess to the saddle near it.
import type { Point } from "../../coordinates/point.js";
import { noise } from "../../math/random.js";
import { length, minus, pointAt, unit } from "../../math/vec3.js";
import { confirmedCold } from "../../optimize/cold-start.js";
import { measureHessian, spectrumOf } from "../../optimize/hessian.js";
import { type ModelHessian, modelHessianOf } from "../../optimize/model-hessian.js";
import { noiseAdvice } from "../../optimize/noise.js";
import { Preconditioner } from "../../optimize/preconditioner.js";
import { isInvariant } from "../../optimize/rigid-modes.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import type { Vec } from "../../wasm/vec.js";
import { type Climb, SaddleSearch } from "./eigenvector-following.js";
import { SADDLE_SEARCH } from "./tuning.js";

/** A measured curvature counts as negative below this, in eV/Å². */
export const NEGATIVE = -5e-3;

export interface Refined {
  outcome: Climb;
  search: SaddleSearch;
  modelHessian: ModelHessian;
}

/** Writes a force on the half-made bonds, with a little at random on every coordinate, as a start for the lowest mode. */
function guessForce(out: Vec, { space, radii, curvilinear }: ModelHessian, at: Point): Vec {
  out.set(noise(space.dimension, 4));
  if (!curvilinear) return out;
  const positions = space.positionsAt(at.x).toArray();
  const data = space.spread(out.scale(0.05).data);
  const signs = noise(radii.length ** 2, 5);
  radii.forEach((radius, i) => {
    for (let j = 0; j < i; j++) {
      const bond = minus(pointAt(positions, i), pointAt(positions, j));
      const ratio = length(bond) / (radius + radii[j]);
      if (ratio < SADDLE_SEARCH.partialBond[0] || ratio > SADDLE_SEARCH.partialBond[1]) continue;
      const weight = signs[i * radii.length + j];
      unit(bond).forEach(
        (value, axis) => ((data[3 * i + axis] += weight * value), (data[3 * j + axis] -= weight * value)),
      );
    }
  });
  return out.set(Array.from(space.free, (k) => data[k]));
}

/** A search that stands at the job's structure. */
export async function searchFrom(job: Job, tolerance: number): Promise<Refined> {
  const modelHessian = { ...modelHessianOf(job), invariant: await isInvariant(job, tolerance) };
  const search = new SaddleSearch(job.evaluator, modelHessian);
  search.here.copy(job.ends.image[0]);
  return { outcome: "lost", search, modelHessian };
}

/** Climbs along the lowest mode, which comes from the whole Hessian if `byHessian`. */
async function* climbLowest(
  job: Job,
  search: SaddleSearch,
  modelHessian: ModelHessian,
  tolerance: number,
  byHessian: boolean,
): Solver<Climb> {
  const { here, mode } = search;
  const { ends: shown, evaluator } = job;
  if (byHessian) search.adopt(spectrumOf(yield* measureHessian(evaluator, here, shown), here));
  else {
    const metric = new Preconditioner(modelHessian);
    metric.takeAt(here.x, 0);
    metric.solve(guessForce(mode, modelHessian, here), 1e-2);
    await search.seekLowest();
  }
  const settings = {
    tolerance,
    ceiling: here.energy + SADDLE_SEARCH.ceiling * Math.max(1, here.maxForce),
    shown,
    suspect: SADDLE_SEARCH.suspectMode,
    known: true,
  };
  return yield* confirmedCold(
    job,
    here,
    () => search.climb(settings),
    (outcome) => outcome === "saddle",
  );
}

/** The most that a bond, whole or half made, differs between two points of a molecule, in Å. */
function bondChange({ radii }: ModelHessian, a: Point, b: Point): number {
  const both = [a, b].map(({ space, x }) => space.positionsAt(x).toArray());
  let most = 0;
  radii.forEach((radius, i) => {
    for (let j = 0; j < i; j++) {
      const [from, to] = both.map((x) => length(minus(pointAt(x, i), pointAt(x, j))));
      if (Math.min(from, to) < SADDLE_SEARCH.partialBond[1] * (radius + radii[j]))
        most = Math.max(most, Math.abs(to - from));
    }
  });
  return most;
}

/**
 * Climbs from the job's structure, and leaves the outcome and its search in `refined`. A few probes can mistake a
 * torsion for the reaction, so a small molecule that is lost, or strays, climbs again from its whole Hessian.
 */
export async function* refine(job: Job, refined: Refined, tolerance: number, byHessian: boolean): Solver {
  const { search, modelHessian } = refined;
  const [guess] = job.ends.image;
  refined.outcome = yield* climbLowest(job, search, modelHessian, tolerance, byHessian);
  if (
    byHessian ||
    refined.outcome === "noisy" ||
    !modelHessian.curvilinear ||
    job.space.dimension > SADDLE_SEARCH.secondTry.coordinates
  )
    return;
  const strayed = refined.outcome === "lost" ? Infinity : bondChange(modelHessian, guess, search.here);
  if (strayed < SADDLE_SEARCH.secondTry.bondChange) return;
  const again = new SaddleSearch(job.evaluator, modelHessian);
  again.here.copy(guess);
  const outcome = yield* climbLowest(job, again, modelHessian, tolerance, true);
  if (outcome === "saddle" && bondChange(modelHessian, guess, again.here) < strayed)
    Object.assign(refined, { outcome, search: again });
}

/** Why a refinement did not converge, if it did not. */
export function whyNotRefined(job: Job, { outcome, search }: Refined): string | undefined {
  if (outcome === "saddle") return undefined;
  if (outcome === "noisy") return noiseAdvice(search.noise, search.here.maxForce);
  if (job.budgetSpent)
    return "The budget of force calls ran out before the saddle converged. Raise `maxForceCalls`.";
  return "No saddle was reached: the search found no negative curvature, or lost it. Give a guess nearer to the saddle, or two ends to `findBarrier`.";
}
