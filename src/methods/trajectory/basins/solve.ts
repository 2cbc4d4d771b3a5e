import { rounded } from "../../../checks.js";
import { Curve } from "../../../coordinates/curve.js";
import { InputError } from "../../../errors.js";
import type { Job } from "../../../runtime/job.js";
import { fastestFrequency } from "../resolution.js";
import { type Trajectory, describeMotion } from "../result.js";
import { equalTiming } from "../timing.js";
import { BasinSearch } from "./search.js";

export interface BasinSettings {
  energy?: number;
  above: number;
  endTolerance?: number;
}

function whyNot(job: Job, { barrier, best: shot }: BasinSearch, endTolerance: number): string | undefined {
  if (shot?.joins && shot.miss <= endTolerance) return undefined;
  if (job.budgetSpent) return "The budget of force calls ran out. Raise `maxForceCalls`.";
  if (!shot) return "No saddle was found to shoot from. `findBarrier` tells why.";
  if (shot.joins)
    return `The closest true trajectory misses an end by ${rounded(shot.miss, 3)} Å. Raise \`endTolerance\` to that, or try another energy.`;
  return barrier.best?.joined === false
    ? "The saddle does not join these ends. Use `findMechanism`, and give the minima of one of its steps."
    : "Every shot turned back or ended elsewhere. Try another energy, or `findMechanism` in case there are several steps.";
}

/** The whole job for a trajectory between basins. It leaves that trajectory's first and last points in `job.ends`. */
export async function solveBetweenBasins(
  job: Job,
  { energy: given, above, endTolerance = Infinity }: BasinSettings,
  tolerance: number,
): Promise<Trajectory> {
  const { space } = job;
  const search = new BasinSearch(job, await fastestFrequency(job, 2));
  await job.drain(search.run((saddle) => given ?? saddle + above, endTolerance));
  const { barrier, best, step } = search;
  if (!barrier.best) throw job.budgetTooSmall();
  const { saddle, curve: band } = barrier.best;
  const top = band.image[saddle?.node ?? band.highest];
  const energy = given ?? top.energy + above;
  if (saddle && energy <= top.energy)
    throw new InputError(
      `The total energy, ${energy} eV, is not above the saddle, at ${rounded(top.energy, 9)} eV. Raise it, or give \`above\` instead.`,
    );
  const curve = best
    ? new Curve(space, best.all.length / Curve.size(space, 1), space.arena.copyOf(best.all))
    : band;
  const timing = equalTiming(curve, energy);
  if (best) timing.steps.fill(step);
  const motion = describeMotion(curve, energy, timing);
  const message =
    whyNot(job, search, endTolerance) ??
    (motion.residual > tolerance ? "Rounding leaves a residual above the `tolerance`. Raise it." : undefined);
  job.ends.straighten(curve);
  return {
    converged: !message,
    method: "global",
    ...(message && { message }),
    ...(saddle && { saddleEnergy: top.energy }),
    ...(best && { endMiss: best.miss }),
    ...motion,
    ...job.summary(),
  };
}
