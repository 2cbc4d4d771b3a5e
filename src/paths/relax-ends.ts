import { rounded } from "../checks.js";
import { InputError } from "../errors.js";
import { Curve } from "./curve.js";
import type { Job } from "./job.js";
import { minimise } from "./minimise.js";

/** A force above this, in eV/Å, puts an end far from its minimum. */
const FAR_FROM_MINIMUM = 0.05;
/** Relaxed ends that differ by less, in Å, are one minimum. */
const SAME_MINIMUM = 0.02;

export function warnOfUnrelaxedEnds({ ends, space, warnings }: Job, names: (string | undefined)[]): void {
  ends.gradient.forEach((gradient, k) => {
    const force = space.largest(gradient);
    if (force <= FAR_FROM_MINIMUM) return;
    warnings.push(
      `${names[k]} is far from a minimum: it has a force of ${rounded(force, 3)} eV/Å, which shifts the barrier. --relax-ends relaxes both ends.`,
    );
  });
}

/** Moves the job's ends to their minima. A resumed run finds them in its ledger. */
export async function relaxEnds(job: Job, tolerance: number): Promise<void> {
  const { ends, space, ledger, sampler } = job;
  const relaxed = ledger.curve("ends", space, 2);
  const state = ledger.record("ends", { relaxed: 0 });
  for (let k = 0; k < 2 && !state.relaxed; k++) {
    const single = new Curve(space, 1);
    single.copyNode(0, ends, k);
    await job.drain(ledger.scoped(() => minimise(sampler, single, tolerance, "relax ends", { shown: ends })));
    relaxed.copyNode(k, single, 0);
    const force = space.largest(single.gradient[0]);
    if (force > tolerance)
      job.warnings.push(`The ${k ? "end" : "start"} relaxed only to a force of ${rounded(force, 3)} eV/Å.`);
  }
  state.relaxed = 1;
  ends.copy(relaxed);
  if (
    space.largest(space.arena.vector(space.dimension).combine(1, ends.point[1], -1, ends.point[0])) <
    SAME_MINIMUM
  ) {
    throw new InputError(
      "Both ends relax to the same minimum, so there is no barrier between them. Give ends from two different basins.",
    );
  }
}
