import type { Molecule } from "../../molecule/molecule.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import { cellMotion, checkPathSize } from "../../runtime/inputs.js";
import { prepareEnds } from "../../ends/prepare.js";
import { radiiOf } from "../../molecule/radii.js";
import { bendIntoGeodesic } from "./geodesic.js";
import { type Given, decisiveValues } from "../../options/option.js";
import { INTERPOLATE } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type InterpolateOptions = Given<typeof INTERPOLATE>;

export interface Interpolation extends Omit<RunSummary, "forceCalls"> {
  /** Whether the length stopped falling within the limit on steps. */
  converged: boolean;
  message?: string;
  nodes: number;
  frames: Molecule[];
}

/**
 * A path without clashes, found without a potential: the geodesic in scaled pair distances (Zhu, Thompson and
 * Martínez, 2019). Free molecules are superposed first. If the cells differ, the cell changes linearly.
 * @throws InputError for ends or options that cannot be used.
 */
export async function interpolate(
  first: Molecule,
  second: Molecule,
  given: InterpolateOptions = {},
): Promise<Interpolation> {
  const options = checkOptions(INTERPOLATE, given, "interpolate");
  const cellMoves =
    [first, second].every((end) => end?.pbc?.every(Boolean)) && String(first.cell) !== String(second.cell);
  const { start, end, hints } = prepareEnds(first, second, options, true, cellMoves);
  const nodes = checkPathSize(options.nodes, start);
  const motion = cellMoves ? cellMotion(start, 0) : undefined;
  return Job.runWithoutPotential(
    { name: "interpolate", start, end, motion, settings: decisiveValues(INTERPOLATE, options) },
    options,
    async (job) => {
      job.warnings.push(...hints);
      const curve = job.solverState.curve("curve", job.space, nodes);
      const state = job.solverState.record("interpolate", { done: 0, settled: 0 });
      async function* solve() {
        state.settled = Number(yield* bendIntoGeodesic(curve.straighten(job.ends), radiiOf(start)));
        state.done = 1;
        yield { stage: "interpolate", residual: 0, curve };
      }
      if (!state.done) await job.drain(solve());
      const { forceCalls, ...summary } = job.summary();
      const message =
        "The length was still falling at the limit on steps. The frames can be used; more nodes may settle them.";
      return {
        converged: state.settled === 1,
        ...(!state.settled && { message }),
        nodes,
        frames: curve.bareFrames(),
        ...summary,
      };
    },
  );
}
