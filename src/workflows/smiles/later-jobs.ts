// The jobs that follow the search for a route. Each is on one structure, and none runs once the budget is spent.
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import type { JobGroup } from "../../runtime/job-group.js";
import { BudgetSpent } from "../../runtime/pacer.js";
import { ratesOfMechanism } from "../mechanism/rates.js";
import type { Mechanism } from "../mechanism/result.js";
import type { Conditions } from "../rates/conditions.js";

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

/** A joined mechanism with its rates, or with why there are none. */
export async function withRates(
  group: JobGroup,
  mechanism: Mechanism,
  conditions: Conditions,
  separated?: number,
): Promise<Mechanism> {
  const work = async (job: Job) => ({
    ...(await ratesOfMechanism(job, mechanism, conditions, separated)),
    warnings: [...mechanism.warnings, ...job.warnings],
  });
  const spent = {
    converged: false,
    message: "The budget of force calls ran out before the rates. Raise `maxForceCalls`.",
  };
  return {
    ...mechanism,
    ...((await runOn(group, mechanism.frames[0], "frequencies", work, group.options.workers)) ?? spent),
  };
}
