import { rounded } from "../checks.js";
import { Point } from "../coordinates/point.js";
import { InputError } from "../errors.js";
import { minimise } from "../optimize/minimise.js";
import type { Job } from "../runtime/job.js";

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

/** Moves the job's ends to their minima. A resumed run finds them in its solver state. */
export async function relaxEnds(job: Job, tolerance: number): Promise<void> {
  const { ends, space, solverState, evaluator } = job;
  const relaxed = solverState.curve("ends", space, 2);
  const state = solverState.record("ends", { relaxed: 0 });
  for (let k = 0; k < 2 && !state.relaxed; k++) {
    const single = new Point(space);
    single.copy(ends.image[k]);
    await job.drain(
      solverState.scoped(() => minimise(evaluator, single, tolerance, "relax ends", { shown: ends })),
    );
    relaxed.image[k].copy(single);
    const force = single.maxForce;
    if (force > tolerance)
      job.warnings.push(`The ${k ? "end" : "start"} relaxed only to a force of ${rounded(force, 3)} eV/Å.`);
  }
  state.relaxed = 1;
  ends.copy(relaxed);
  if (space.separation(ends.point[0], ends.point[1]) < SAME_MINIMUM) {
    throw new InputError(
      "Both ends relax to the same minimum, so there is no barrier between them. Give ends from two different basins.",
    );
  }
}
