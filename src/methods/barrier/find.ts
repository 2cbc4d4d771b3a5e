import { positive } from "../../checks.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../../ends/prepare.js";
import { relaxEnds, warnOfUnrelaxedEnds } from "../../ends/relax.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import { PATH_KEYS, type PathOptions, cellMotion, checkNodes } from "../../runtime/options.js";
import { type FoundBarrier, finishBarrier } from "./result.js";
import { BarrierSearch, SEARCH_NODES } from "./search.js";

export interface SearchOptions extends PathOptions, EndOptions {
  /** The frames to return, both ends included. Default 9, or those of `guess` and the ends. */
  nodes?: number;
  /** On the largest force on an atom at the saddle, in eV/Å. Default 1e-3. */
  tolerance?: number;
  /** Your own structures between the ends, as the first guess. */
  guess?: readonly Molecule[];
  /** Relax both ends first, and measure the barriers from their minima. */
  relaxEnds?: boolean;
  /** Also converge the minimum-energy path, until no force across it exceeds the tolerance. */
  fullPath?: boolean;
  /** Also count the saddle's negative curvatures, and descend both ways from it. */
  verify?: boolean;
}

export const BARRIER_KEYS = [
  ...PATH_KEYS,
  ...END_KEYS,
  "nodes",
  "tolerance",
  "guess",
  "relaxEnds",
  "fullPath",
  "verify",
];

/** The whole job. `finish` may add to the result while the job's evaluator is still there. */
export async function runBarrier<Result extends object>(
  first: Molecule,
  second: Molecule,
  options: SearchOptions,
  finish: (job: Job, barrier: FoundBarrier) => Promise<Result>,
): Promise<Result> {
  const { start, end, guess, hints } = prepareEnds(
    first,
    second,
    options,
    true,
    options.pressure !== undefined,
  );
  const nodes = checkNodes(options.nodes ?? (guess ? guess.length + 2 : SEARCH_NODES), start);
  const tolerance = positive(options.tolerance ?? 1e-3, "The tolerance");
  const settings = { nodes, relaxEnds: options.relaxEnds ? "true" : undefined, guessFrames: guess?.length };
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
