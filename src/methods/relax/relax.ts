import { rounded } from "../../checks.js";
import { checkConstraints } from "../../constraints/rows.js";
import { meetConstraints } from "../../constraints/shake.js";
import { Manifold } from "../../coordinates/manifold.js";
import { InputError } from "../../errors.js";
import { checkMolecule } from "../../molecule/check.js";
import type { Molecule } from "../../molecule/molecule.js";
import { refuseOverlap } from "../../molecule/overlap.js";
import { confirmedCold } from "../../optimize/cold-start.js";
import { descend } from "../../optimize/descend.js";
import { MAX_STEP, minimise } from "../../optimize/minimise.js";
import { modelHessianOf, suitsInternalCoordinates } from "../../optimize/model-hessian.js";
import { hinders, measureNoise, noiseAdvice } from "../../optimize/noise.js";
import { isInvariant } from "../../optimize/rigid-modes.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import { cellMotion } from "../../runtime/inputs.js";
import { type Given } from "../../options/option.js";
import { RELAX } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";
import type { Solver } from "../../runtime/solver.js";

export type RelaxOptions = Given<typeof RELAX>;

export interface Relaxation extends RunSummary {
  converged: boolean;
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** The relaxed structure, with its `energy` in `info` and its `forces` in `columns`. */
  molecule: Molecule;
  /** The potential energy, in eV. */
  energy: number;
  /** Under a pressure, in eV. */
  enthalpy?: number;
  /** The largest force left on an atom, or on the cell, in eV/Å. */
  maxForce: number;
}

/**
 * The local minimum downhill of a structure. Under a pressure the cell relaxes too. Its constraints are met first,
 * and then held.
 * @throws ConvergenceError if the constraints cannot be met.
 * @throws InputError for a structure or options that cannot be used, and PotentialError if the potential fails.
 */
export async function relax(molecule: Molecule, given: RelaxOptions = {}): Promise<Relaxation> {
  const options = checkOptions(RELAX, given, "relax");
  const start = checkMolecule(molecule, "The structure").copy();
  const { tolerance } = options;
  const motion = cellMotion(start, options.pressure);
  if (!motion && start.frozen.every(Boolean))
    throw new InputError(
      `${start.name ?? "The structure"}: every atom is frozen, so nothing can relax. Free some.`,
    );
  checkConstraints(molecule);
  meetConstraints(start);
  refuseOverlap(start, "The structure");
  return Job.run({ name: "relax", start, motion, settings: {}, forceCache: true }, options, async (job) => {
    const { ends, evaluator, space } = job;
    const [point] = ends.image;
    const manifold = Manifold.of(space, false);
    const modelHessian =
      !manifold && suitsInternalCoordinates(space) && point.maxForce > tolerance
        ? { ...modelHessianOf(job), invariant: await isInvariant(job, tolerance) }
        : undefined;
    async function* downhill(): Solver {
      if (modelHessian)
        yield* descend(job, modelHessian, point, {
          tolerance,
          maxStep: MAX_STEP,
          stage: "relax",
          shown: ends,
        });
      // This does nothing unless the steps in internal coordinates have stalled, or there were none.
      yield* minimise(evaluator, point, tolerance, "relax", { manifold, shown: ends });
    }
    await job.drain(confirmedCold(job, point, downhill));
    const maxForce = point.maxForce;
    const converged = maxForce <= tolerance;
    const spare = !converged && !manifold && !job.budgetSpent && evaluator.calls + 2 <= evaluator.budget;
    const noise = spare ? await measureNoise(evaluator, point) : 0;
    const advice = job.budgetSpent
      ? "The budget of force calls ran out; raise it."
      : hinders(noise, tolerance)
        ? noiseAdvice(noise, maxForce)
        : "No step lowers the energy further: the potential may be noisy or have a jump here. Try a larger tolerance.";
    const message = `A force of ${rounded(maxForce, 3)} eV/Å is left. ${advice}`;
    const energies = { energy: point.potentialEnergy, ...(motion && { enthalpy: point.energy }) };
    return {
      converged,
      ...(!converged && { message }),
      molecule: point.frame(),
      ...energies,
      maxForce,
      ...job.summary(),
    };
  });
}
