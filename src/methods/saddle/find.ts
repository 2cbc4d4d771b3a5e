import type { Molecule } from "../../molecule/molecule.js";
import { markSaddle } from "../../molecule/saddle-mark.js";
import { checkHessianSize } from "../../optimize/hessian.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import { cellMotion } from "../../runtime/inputs.js";
import { jobOn } from "../../runtime/start.js";
import { countNegativeCurvatures } from "./curvatures.js";
import { refine, searchFrom, whyNotRefined } from "./refine.js";
import { type Given } from "../../options/option.js";
import { SADDLE } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type SaddleOptions = Given<typeof SADDLE>;

export interface Saddle extends RunSummary {
  /** Whether the point has no force above the tolerance, and one negative curvature. */
  converged: boolean;
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** With its `energy` in `info`, and in `columns` its `forces` and the unit `mode` that was climbed. */
  molecule: Molecule;
  /** The potential energy, in eV. */
  energy: number;
  /** Under a pressure, in eV. */
  enthalpy?: number;
  /** In eV/Å. */
  maxForce: number;
  /** With `verify`, their count. Otherwise 1 if one was measured and a few probes found no second, or else 0. */
  negativeCurvatures: number;
}

/**
 * The first-order saddle near a guess, by eigenvector following along the lowest mode.
 * @throws InputError for a structure or options that cannot be used, and PotentialError if the potential fails.
 */
export async function findSaddle(guess: Molecule, given: SaddleOptions = {}): Promise<Saddle> {
  const options = checkOptions(SADDLE, given, "findSaddle");
  const spec = jobOn("saddle", guess, (start) => cellMotion(start, options.pressure));
  const { tolerance } = options;
  if (options.hessian) checkHessianSize(spec.start);
  return Job.run(spec, options, async (job) => {
    const refined = await searchFrom(job, tolerance);
    await job.drain(refine(job, refined, tolerance, options.hessian ?? false));
    const { here, mode } = refined.search;
    let message = whyNotRefined(job, refined);
    let negativeCurvatures = Number(refined.outcome !== "lost");
    if (options.verify && !message) {
      const count = await job.drain(
        countNegativeCurvatures(job.evaluator, refined.modelHessian, here, mode.toArray(), job.ends),
      );
      negativeCurvatures = count ?? negativeCurvatures;
      if (count === undefined)
        message =
          "The saddle converged, but the budget of force calls ran out while it was being verified. Raise `maxForceCalls`.";
      else if (count !== 1)
        message = `The point has ${count} negative curvatures, and a transition state has one. Distort it, and search again with \`hessian\`.`;
    }
    const molecule = refined.outcome === "lost" ? here.frame() : markSaddle(here.frame());
    molecule.columns.set("mode", {
      type: "R",
      width: 3,
      values: job.space.spread(mode.scale(1 / (mode.norm() || 1)).data),
    });
    return {
      converged: message === undefined,
      ...(message && { message }),
      molecule,
      energy: here.potentialEnergy,
      ...(spec.motion && { enthalpy: here.energy }),
      ...{ maxForce: here.maxForce, negativeCurvatures },
      ...job.summary(),
    };
  });
}
