import { rounded } from "../../checks.js";
import type { Job } from "../job.js";
import { iterateWholeCurve } from "./fixed-point.js";
import { type Trajectory, describeMotion } from "./result.js";
import { equalTiming, isClamped } from "./timing.js";

/** The whole job by the global method. */
export async function solveGlobally(
  job: Job,
  nodes: number,
  energy: number,
  tolerance: number,
): Promise<Trajectory> {
  const { space, sampler, ledger } = job;
  const curve = ledger.curve("curve", space, nodes);
  const state = ledger.record("global", { started: 0 });
  if (!state.started) {
    if (sampler.calls + nodes - 2 > sampler.budget) throw job.budgetTooSmall();
    await sampler.evaluate(curve.straighten(job.ends));
    state.started = 1;
  }
  const allowed = () => !isClamped(energy, curve.energies.data[curve.highest]);
  if (allowed()) await job.drain(iterateWholeCurve(job, curve, energy, tolerance));
  const motion = describeMotion(curve, energy, equalTiming(curve, energy));
  const converged = allowed() && motion.residual <= tolerance;
  const message = `No trajectory was found at ${rounded(energy)} eV. Try a higher energy.`;
  return { converged, method: "global", ...(!converged && { message }), ...motion, ...job.tally() };
}
