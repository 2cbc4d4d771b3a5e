import { prepareEnds } from "../../ends/prepare.js";
import { relaxEnds, warnOfUnrelaxedEnds } from "../../ends/relax.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import { cellMotion, checkPathSize } from "../../runtime/inputs.js";
import { type FoundBarrier, finishBarrier } from "./result.js";
import { BarrierSearch, SEARCH_NODES } from "./search.js";
import { BARRIER } from "../../options/jobs.js";
import { type Checked, decisiveValues } from "../../options/option.js";

/** The whole job. `finish` may add to the result while the job's evaluator is still there. */
export async function runBarrier<Result extends object>(
  first: Molecule,
  second: Molecule,
  options: Checked<typeof BARRIER>,
  finish: (job: Job, barrier: FoundBarrier) => Promise<Result>,
): Promise<Result> {
  const { start, end, guess, hints } = prepareEnds(
    first,
    second,
    options,
    true,
    options.pressure !== undefined,
  );
  const nodes = checkPathSize(options.nodes ?? (guess ? guess.length + 2 : SEARCH_NODES), start);
  const { tolerance } = options;
  const settings = { ...decisiveValues(BARRIER, { ...options, nodes }), guessFrames: guess?.length };
  return Job.run(
    { name: "barrier", start, end, motion: cellMotion(start, options.pressure), settings, forceCache: true },
    options,
    async (job) => {
      job.warnings.push(...hints);
      if (options.relaxEnds) await relaxEnds(job, tolerance, options.align ?? true);
      else warnOfUnrelaxedEnds(job, [start.name, end.name]);
      const search = new BarrierSearch(job, tolerance);
      await job.drain(search.run(nodes, guess));
      return finish(job, await finishBarrier(job, search, { ...options, nodes, tolerance }));
    },
  );
}
