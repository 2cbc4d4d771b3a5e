import { rounded } from "../checks.js";
import { ANSWER } from "../coordinates/answer.js";
import { InputError } from "../errors.js";
import { superpose } from "../geometry/superpose.js";
import { isMolecular } from "../molecule/cell.js";
import { confirmedCold } from "../optimize/cold-start.js";
import { descend } from "../optimize/descend.js";
import { MAX_STEP } from "../optimize/minimise.js";
import { modelHessianOf } from "../optimize/model-hessian.js";
import { isInvariant } from "../optimize/rigid-modes.js";
import type { Job } from "../runtime/job.js";
import { separationOf } from "./compare.js";

/** A force above this, in eV/Å, puts an end far from its minimum. */
const FAR_FROM_MINIMUM = 0.05;
/** Relaxed ends that differ by less, in Å, are one minimum. */
const SAME_MINIMUM = 0.02;

export function warnOfUnrelaxedEnds({ ends, space, warnings }: Job, names: (string | undefined)[]): void {
  ends.gradient.forEach((gradient, k) => {
    const force = space.largest(gradient);
    if (force <= FAR_FROM_MINIMUM) return;
    warnings.push(
      `${names[k]} is far from a minimum: it has a force of ${rounded(force, 3)} eV/Å, which shifts the barrier. \`relaxEnds\` relaxes both ends.`,
    );
  });
}

/** Superposes the end of a free molecule on its start. The forces turn with it, so that no call is needed. */
export function realign({ ends, space }: Job): void {
  const [start, end] = ends.image;
  const turned = superpose(end.frame(), start.frame());
  space.encode(end.x, turned);
  end.answer.data.set(turned.columns.get("forces")?.values as Float64Array, ANSWER.forces);
  end.reduce();
}

/**
 * Moves the job's ends to their minima. A resumed run finds them in its solver state.
 * @returns Whether rigid motions cost nothing.
 * @throws InputError if that is one minimum.
 */
export async function relaxEnds(job: Job, tolerance: number, align: boolean): Promise<boolean> {
  const { ends, space, solverState } = job;
  const relaxed = solverState.curve("ends", space, 2);
  const state = solverState.record("ends", { relaxed: 0, invariant: 1 });
  if (!state.relaxed) {
    state.invariant = Number(await isInvariant(job, tolerance));
    const modelHessian = { ...modelHessianOf(job), invariant: state.invariant === 1 };
    const settings = { tolerance, maxStep: MAX_STEP, stage: "relax ends", shown: ends };
    relaxed.copy(ends);
    for (const [k, end] of relaxed.image.entries()) {
      await job.drain(confirmedCold(job, end, () => descend(job, modelHessian, end, settings)));
      if (end.maxForce > tolerance)
        job.warnings.push(
          `The ${k ? "end" : "start"} relaxed only to a force of ${rounded(end.maxForce, 3)} eV/Å.`,
        );
    }
  }
  state.relaxed = 1;
  const invariant = state.invariant === 1;
  const [start, end] = ends.copy(relaxed).bareFrames();
  if (align && invariant && isMolecular(start)) realign(job);
  if (separationOf(end, start, space, invariant && (align || !isMolecular(start))) < SAME_MINIMUM) {
    throw new InputError(
      "Both ends relax to the same minimum, so there is no barrier between them. Give ends from two different basins.",
    );
  }
  return invariant;
}
