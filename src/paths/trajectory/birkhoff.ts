import type { Curve } from "../curve.js";
import type { Job, Solver } from "../job.js";
import type { Pool } from "../pool.js";
import { BudgetSpent, type Sampler } from "../sampler.js";
import { type LengthObjective, LocalGeodesic, type LocalSettings, type Midpoint } from "./local-geodesic.js";
import { largestDifference } from "../../checks.js";

const MAX_SWEEPS = 20_000;

export interface BirkhoffSettings {
  energy: number;
  /** On a sweep's mean movement, in Å. */
  tolerance: number;
  localNodes: number;
  /** Makes a stand-in for the trapezoid length of a local curve. */
  objectiveFor?: (local: LocalGeodesic, sampler: Sampler, node: number) => LengthObjective;
}

export type SweepState = Record<"sweeps" | "movement" | "touched", number>;

type MidpointFinder = (node: number) => Promise<Midpoint>;

function inWorkers(pool: Pool, sampler: Sampler, curve: Curve, settings: LocalSettings): MidpointFinder {
  return async (node) => {
    // Each node of a sweep may be under way at once, so each gets its share of what is left.
    const budget = (sampler.budget - sampler.calls) / (curve.nodes - 2);
    const [start, end] = [curve.point[node - 1].toArray(), curve.point[node + 1].toArray()];
    const { midpoint, calls } = await pool.run({ kind: "midpoint", start, end, node, settings, budget });
    sampler.calls += calls;
    if (!midpoint) throw new BudgetSpent();
    return midpoint;
  };
}

function inThisThread(
  sampler: Sampler,
  curve: Curve,
  settings: LocalSettings,
  { objectiveFor }: BirkhoffSettings,
): MidpointFinder {
  const local = new LocalGeodesic(sampler, settings);
  let queue: Promise<unknown> = Promise.resolve();
  return (node) => {
    const find = () =>
      local.midpoint(
        curve.point[node - 1].toArray(),
        curve.point[node + 1].toArray(),
        node,
        objectiveFor?.(local, sampler, node),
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
  const { sampler } = job;
  const { energy, tolerance, localNodes } = settings;
  const local = { innerPoints: localNodes, energy, tolerance };
  const find = sampler.pool
    ? inWorkers(sampler.pool, sampler, curve, local)
    : inThisThread(sampler, curve, local, settings);
  while (state.movement >= tolerance && state.sweeps < MAX_SWEEPS) {
    const swept = sweep(curve, find);
    Object.assign(state, await (sampler.pool ? job.pacer.unlessAborted(swept) : swept), {
      sweeps: state.sweeps + 1,
    });
    yield { stage: "birkhoff", residual: state.movement, curve };
  }
}
