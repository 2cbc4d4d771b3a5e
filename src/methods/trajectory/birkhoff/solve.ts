import { rounded } from "../../../checks.js";
import type { Molecule } from "../../../molecule/molecule.js";
import type { Job } from "../../../runtime/job.js";
import { type BirkhoffSettings, shorten } from "./shorten.js";
import { type Trajectory, describeMotion } from "../result.js";
import { isClamped, trapezoidTiming } from "../timing.js";

/** A residual above this share of the largest force on the curve earns a warning. */
const LARGE_RESIDUAL = 0.05;

/** The whole job by Birkhoff's method, from the straight line or from `guess`. */
export async function solveByBirkhoff(
  job: Job,
  nodes: number,
  settings: BirkhoffSettings,
  guess?: Molecule[],
): Promise<Trajectory> {
  const { space, evaluator, solverState } = job;
  const { energy, tolerance } = settings;
  const curve = solverState.curve("curve", space, nodes);
  const state = solverState.record("birkhoff", { sweeps: 0, movement: Infinity, touched: 0 });
  if (state.sweeps === 0) {
    curve.straighten(job.ends);
    guess?.slice(1, -1).forEach((frame, k) => space.encode(curve.point[k + 1], frame));
  }
  // The sweeps never evaluate the nodes themselves, so the calls for that are set aside.
  if ((evaluator.budget -= nodes - 2) < evaluator.calls) throw job.budgetTooSmall();
  await job.drain(shorten(job, curve, state, settings));
  evaluator.budget += nodes - 2;
  await job.pacer.despiteAbort(() => evaluator.evaluate(curve));

  const motion = describeMotion(curve, energy, trapezoidTiming(curve, energy));
  const touched = isClamped(energy, motion.energies[curve.highest]) ? curve.highest : state.touched;
  const converged = state.movement < tolerance && !touched;
  if (motion.residual > LARGE_RESIDUAL * curve.gradients.maxAbs() + 1e-4) {
    job.warnings.push(
      `The residual is ${rounded(motion.residual, 3)} eV/Å, which is large: small movement does not make this curve a true trajectory. Use the global method, or a smaller tolerance and more nodes.`,
    );
  }
  const message = touched
    ? `Near node ${touched} the potential energy reaches the total energy, so the curve is no trajectory. Try a higher energy, or the global method.`
    : `${job.budgetSpent ? "The budget of force calls ran out" : "The limit on sweeps was reached"} before a sweep moved less than ${tolerance} Å. Try a larger tolerance or budget, or the global method.`;
  const movement = state.sweeps > 0 ? { movement: state.movement } : {};
  return {
    converged,
    method: "birkhoff",
    ...(!converged && { message }),
    ...movement,
    ...motion,
    ...job.summary(),
  };
}
