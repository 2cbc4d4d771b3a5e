import { knownOptions } from "../../checks.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job, type Tally } from "../../runtime/job.js";
import { type PathOptions, cellMotion, checkNodes } from "../../runtime/options.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../../ends/prepare.js";
import { radiiOf } from "../../molecule/radii.js";
import { bendIntoGeodesic } from "./geodesic.js";

export interface InterpolateOptions
  extends EndOptions, Pick<PathOptions, "signal" | "keepBest" | "onProgress" | "checkpoint" | "resume"> {
  /** Both ends included. Default 17. */
  nodes?: number;
}

export interface Interpolation extends Omit<Tally, "forceCalls"> {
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
  options: InterpolateOptions = {},
): Promise<Interpolation> {
  knownOptions(options, "interpolate", [
    ...END_KEYS,
    "nodes",
    "signal",
    "keepBest",
    "onProgress",
    "checkpoint",
    "resume",
  ]);
  const cellMoves =
    [first, second].every((end) => end?.pbc?.every(Boolean)) && String(first.cell) !== String(second.cell);
  const { start, end, hints } = prepareEnds(first, second, options, true, cellMoves);
  const nodes = checkNodes(options.nodes ?? 17, start);
  const motion = cellMoves ? cellMotion(start, 0) : undefined;
  return Job.runWithoutPotential(
    { name: "interpolate", start, end, motion, settings: { nodes } },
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
      const { forceCalls, ...tally } = job.tally();
      const message =
        "The length was still falling at the limit on steps. The frames can be used; more nodes may settle them.";
      return {
        converged: state.settled === 1,
        ...(!state.settled && { message }),
        nodes,
        frames: curve.bareFrames(),
        ...tally,
      };
    },
  );
}
