// The jobs that follow the search for a route. Each is on one structure, and none runs once the budget is spent.
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import type { JobGroup } from "../../runtime/job-group.js";
import { BudgetSpent } from "../../runtime/pacer.js";
import { type RatedChain, withHessians } from "../mechanism/rates.js";
import type { Conditions } from "../rates/conditions.js";
import { whyNoRate } from "../rates/vibrating.js";
import type { Chain } from "../mechanism/chain.js";

/** @param workers Default 1, since most of these jobs make one call at a time. */
export async function runOn<T>(
  group: JobGroup,
  start: Molecule,
  stage: string,
  work: (job: Job) => Promise<T>,
  workers = 1,
): Promise<T | undefined> {
  if (!group.canStart(1)) return undefined;
  const spec = { name: stage, start, motion: undefined, settings: {}, forceCache: true };
  return Job.runIn(group, spec, { stage, workers }, work).catch((error) => {
    if (error instanceof BudgetSpent) return undefined;
    throw error;
  });
}

/** `withHessians`, as a job of its own. */
export async function proven(
  group: JobGroup,
  chain: Chain,
  tolerance: number,
  conditions?: Conditions,
): Promise<RatedChain> {
  const start = chain.points.find(({ kind }) => kind === "saddle" || (conditions && !kind));
  if (!chain.converged || !start) return chain;
  const work = (job: Job) => withHessians(job, chain, tolerance, conditions);
  const rated = await runOn(group, start.molecule, "frequencies", work, group.options.workers);
  return rated ?? { ...chain, converged: false, message: whyNoRate(undefined, []) };
}
