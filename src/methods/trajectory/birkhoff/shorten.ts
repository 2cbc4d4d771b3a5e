import { largestDifference } from "../../../checks.js";
import type { Curve } from "../../../coordinates/curve.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import type { Pool } from "../../../runtime/workers/pool.js";
import {
  type LengthObjective,
  LocalGeodesic,
  type LocalSettings,
  MIDPOINT,
  type Midpoint,
} from "./local-geodesic.js";

const MAX_SWEEPS = 20_000;

export interface BirkhoffSettings {
  energy: number;
  /** On a sweep's mean movement, in Å. */
  tolerance: number;
  localNodes: number;
  /** Makes a stand-in for the trapezoid length of a local curve. */
  objectiveFor?: (local: LocalGeodesic, evaluator: Evaluator, node: number) => LengthObjective;
}

export type SweepState = Record<"sweeps" | "movement" | "touched", number>;

type MidpointFinder = (node: number) => Promise<Midpoint>;

function inWorkers(pool: Pool, evaluator: Evaluator, curve: Curve, settings: LocalSettings): MidpointFinder {
  return async (node) => {
    // Each node of a sweep may be under way at once, so each gets its share of what is left.
    const budget = (evaluator.budget - evaluator.calls) / (curve.nodes - 2);
    const [start, end] = [curve.point[node - 1].toArray(), curve.point[node + 1].toArray()];
    return evaluator.delegate(pool, MIDPOINT, { settings, start, end, node }, budget);
  };
}

function inThisThread(
  evaluator: Evaluator,
  curve: Curve,
  settings: LocalSettings,
  { objectiveFor }: BirkhoffSettings,
): MidpointFinder {
  const local = new LocalGeodesic(evaluator, settings);
  let queue: Promise<unknown> = Promise.resolve();
  return (node) => {
    const find = () =>
      local.midpoint(
        curve.point[node - 1].toArray(),
        curve.point[node + 1].toArray(),
        node,
        objectiveFor?.(local, evaluator, node),
      );
    return (queue = queue.then(find)) as Promise<Midpoint>;
  };
}

/** Moves the odd nodes, and each even node once its neighbours have moved. The order in time changes no result. */
async function sweep(curve: Curve, find: MidpointFinder): Promise<{ movement: number; touched: number }> {
  const move = async (node: number) => {
    const { position, touched } = await find(node);
    const before = curve.point[node].data;
    const distance = largestDifference(position, before);
    before.set(position);
    return { distance, touched };
  };
  const moves: ReturnType<typeof move>[] = [];
  for (let node = 1; node < curve.nodes - 1; node += 2) moves[node] = move(node);
  for (let node = 2; node < curve.nodes - 1; node += 2)
    moves[node] = Promise.all([moves[node - 1], moves[node + 1]]).then(() => move(node));
  // All must end before any failure is passed on, for they write to the curve.
  await Promise.allSettled(moves);
  const done = await Promise.all(moves.slice(1));
  return {
    movement: done.reduce((sum, { distance }) => sum + distance / curve.nodes, 0),
    touched: done.findIndex(({ touched }) => touched) + 1,
  };
}

/** Birkhoff's curve shortening: each node goes to the midpoint of the geodesic between its neighbours. */
export async function* shorten(
  job: Job,
  curve: Curve,
  state: SweepState,
  settings: BirkhoffSettings,
): Solver {
  const { evaluator } = job;
  const { energy, tolerance, localNodes } = settings;
  const local = { innerPoints: localNodes, energy, tolerance };
  const find = evaluator.pool
    ? inWorkers(evaluator.pool, evaluator, curve, local)
    : inThisThread(evaluator, curve, local, settings);
  while (state.movement >= tolerance && state.sweeps < MAX_SWEEPS) {
    const forgetGuesses = evaluator.guesses.mark();
    const swept = sweep(curve, find).finally(forgetGuesses);
    Object.assign(state, await (evaluator.pool ? job.pacer.unlessAborted(swept) : swept), {
      sweeps: state.sweeps + 1,
    });
    yield { stage: "birkhoff", residual: state.movement, curve };
  }
}
