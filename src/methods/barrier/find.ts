import { knownOptions, positive } from "../../checks.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import { PATH_KEYS, type PathOptions, cellMotion, checkNodes } from "../../runtime/options.js";
import { END_KEYS, type EndOptions, prepareEnds, prepareGuess } from "../../ends/prepare.js";
import { relaxEnds, warnOfUnrelaxedEnds } from "../../ends/relax.js";
import { type Barrier, finishBarrier } from "./result.js";
import { BarrierSearch, SEARCH_NODES } from "./search.js";

export interface BarrierOptions extends PathOptions, EndOptions {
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

const KEYS = [...PATH_KEYS, ...END_KEYS, "nodes", "tolerance", "guess", "relaxEnds", "fullPath", "verify"];

/**
 * The highest saddle on the way from `start` to `end`, and the barriers to it. Free molecules are superposed first.
 * A search that fails still returns its best path, with `converged` false and a `message`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export async function findBarrier(
  first: Molecule,
  second: Molecule,
  options: BarrierOptions = {},
): Promise<Barrier> {
  knownOptions(options, "findBarrier", KEYS);
  const [start, end] = prepareEnds(first, second, options, true, options.pressure !== undefined);
  const guess =
    options.guess?.length === 0
      ? undefined
      : options.guess && prepareGuess(options.guess, [start, end], options.align ?? true);
  const nodes = checkNodes(options.nodes ?? (guess ? guess.length + 2 : SEARCH_NODES), start);
  const tolerance = positive(options.tolerance ?? 1e-3, "The tolerance");
  const settings = { nodes, relaxEnds: options.relaxEnds ? "true" : undefined, guessFrames: guess?.length };
  return Job.run(
    { name: "barrier", start, end, motion: cellMotion(start, options.pressure), settings, forceCache: true },
    options,
    async (job) => {
      if (options.relaxEnds) await relaxEnds(job, tolerance);
      else warnOfUnrelaxedEnds(job, [start.name, end.name]);
      const search = new BarrierSearch(job, tolerance);
      await job.drain(search.run(nodes, guess));
      return finishBarrier(job, search, { ...options, nodes, tolerance });
    },
  );
}
