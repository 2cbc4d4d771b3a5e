import { rounded } from "../../../checks.js";
import { units } from "../../../molecule/units.js";
import { Curve } from "../../../coordinates/curve.js";
import type { Job } from "../../../runtime/job.js";
import { FEWEST_NODES, PHASE, fastestFrequency, nodesFor } from "../resolution.js";
import { type Trajectory, describeMotion } from "../result.js";
import { TrajectorySearch } from "./search.js";
import { type Target, equalTiming } from "../timing.js";

/** The default budget of force calls: at most this many, and about the same work for a large system or an SCF. */
const BUDGET = { calls: 2e6, atomCalls: 6e7, sweeps: 100, costlyCalls: 50_000 };

function whyNot(job: Job, search: TrajectorySearch, target: Target | undefined, nearest: number[]): string {
  const { saddleEnergy } = search.paths;
  const energy = target && "energy" in target ? target.energy : undefined;
  const what = !target
    ? ""
    : "energy" in target
      ? ` at ${target.energy} eV`
      : ` of ${rounded(target.duration / units.fs)} fs`;
  const cause = job.budgetSpent
    ? `The budget of ${job.evaluator.budget} force calls ran out before a trajectory${what} was found.`
    : energy !== undefined && saddleEnergy !== undefined && energy <= saddleEnergy
      ? `No trajectory was found${what}: that energy is below the saddle, at ${rounded(saddleEnergy)} eV.`
      : `No trajectory${what} was found. Near a resonance of the vibrations there may be none.`;
  const energies = nearest.map((value) => rounded(value, 9)).join(" and ");
  const advice = [
    job.budgetSpent && "a larger `maxForceCalls`",
    nearest.length > 0 ? `${energies} eV, where the search did converge` : "a higher energy",
    target && "leaving the energy to the search",
    "`ends` basins, which does not hold every atom at both ends",
  ];
  return `${cause} Try ${advice.filter(Boolean).join(", or ")}.`;
}

/** The whole job by the global method. */
export async function solveGlobally(
  job: Job,
  target: Target | undefined,
  nodes: number | undefined,
  tolerance: number,
): Promise<Trajectory> {
  const { space, evaluator, solverState } = job;
  const { atomCount } = space.template;
  if (evaluator.budget === Infinity)
    evaluator.budget = Math.max(
      BUDGET.sweeps * (nodes ?? FEWEST_NODES),
      Math.min(
        evaluator.traits.cost === "high" ? BUDGET.costlyCalls : BUDGET.calls,
        Math.round(BUDGET.atomCalls / atomCount),
      ),
    );
  const measured = solverState.record("vibration", { frequency: NaN });
  if (Number.isNaN(measured.frequency))
    measured.frequency = await fastestFrequency(job, 2 * (nodes ?? FEWEST_NODES));
  const { frequency } = measured;
  const search = new TrajectorySearch(job, target, { nodes, frequency, tolerance });
  await job.drain(search.run());
  const { best, converged, found } = search.record;
  const { saddleEnergy } = search.paths;
  if (!best) throw job.budgetTooSmall();

  const curve = new Curve(space, best.nodes, space.arena.copyOf(best.all));
  const motion = describeMotion(curve, best.energy, equalTiming(curve, best.energy));
  if ((best.duration * frequency) / (best.nodes - 1) > PHASE.tolerable) {
    const period = rounded((2 * Math.PI) / frequency / units.fs, 3);
    job.warnings.push(
      `A step of ${rounded(motion.times[1], 3)} fs does not resolve the fastest vibration, whose period is ${period} fs. Use ${nodesFor(best.duration, frequency, atomCount, 3)} nodes, or leave the count out.`,
    );
  }
  const nearest = [
    Math.max(...found.filter((energy) => energy < best.energy)),
    Math.min(...found.filter((energy) => energy >= best.energy)),
  ].filter(Number.isFinite);
  const failure = !converged && { message: whyNot(job, search, target, nearest), nearestEnergies: nearest };
  return {
    converged,
    method: "global",
    ...failure,
    ...(saddleEnergy !== undefined && { saddleEnergy }),
    ...motion,
    ...job.summary(),
  };
}
