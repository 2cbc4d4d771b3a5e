// What the search tries, in order. Each plan is a list of moves that stand alone, so a run can resume between any two.
import type { Solver } from "../job.js";
import type { Explorer, Trial } from "./explorer.js";
import type { Guide } from "./guide.js";

export type Move = () => Solver<unknown>;

export interface Scene {
  explorer: Explorer;
  /** The minimum-energy path, or what there is of one, and then the straight line. */
  guides: Guide[];
  best(): Trial | undefined;
  /** The energy of each trajectory found so far. */
  found(): number[];
}

/** Resonances lie close together in the duration, so nearby durations lead to quite different trajectories. */
const STRETCHES = [1, 1.07, 0.93, 1.15, 0.86, 1.25, 0.78, 1.36, 1.5, 0.7, 1.7, 2];
/** Durations for the lowest energy, over that of a slide half a barrier above the saddle: spread out, then filled in. */
const SLOWNESS = Array.from({ length: 28 }, (_, k) => 4 ** ((0.3 + k * 0.381966) % 1));

/** Changes of the duration by which to look for a lower energy beside the best trajectory. */
const NUDGES = [0.03, -0.03, 0.06, -0.06, 0.015, -0.015, 0.12, -0.12, 0.03, -0.03, 0.2, 0.015, -0.015];
const MAX_CONTINUATIONS = 24;

/** Follows a trajectory through ever longer durations, in the hope that its energy comes down to `energy`. */
async function* continueDown(explorer: Explorer, trial: Trial, energy: number): Solver {
  for (
    let count = 0, growth = 0.08;
    count < MAX_CONTINUATIONS && growth > 0.005 && trial.energy > energy;
    count++
  ) {
    const duration = (1 + growth) * trial.duration;
    const next = yield* explorer.reach(trial, { duration }, duration);
    if (next && next.energy < trial.energy) trial = next;
    else growth /= 2;
  }
  if (trial.energy <= energy) yield* explorer.reach(trial, { energy }, trial.duration);
}

/** Ever shorter durations, which end in an all but straight trajectory, until one lies above `energy`; then back. */
function escape({ explorer, guides, found }: Scene, longest: number, energy: number): Move[] {
  return Array.from(
    { length: 32 },
    (_, k) =>
      async function* () {
        if (found().some((other) => other > energy)) return;
        const duration = longest * 0.85 ** (1 + (k >> 1));
        const trial = yield* explorer.reach(guides[k % guides.length], { duration }, duration);
        if (trial && trial.energy > energy && energy > -Infinity)
          yield* continueDown(explorer, trial, energy);
      },
  );
}

/**
 * At a given energy: from each guide directly; then with the duration fixed instead, which leaves one equation fewer
 * to meet, and from each trajectory so found back to the energy.
 */
export function planForEnergy(scene: Scene, energy: number, bottom: number): Move[] {
  const { explorer, guides } = scene;
  const below = guides.filter(({ top }) => top < energy);
  const direct = below.map((guide) => () => explorer.reach(guide, { energy }, guide.durationAt(energy)));
  const roundabout = STRETCHES.flatMap((stretch) =>
    below.map(
      (guide) =>
        async function* () {
          const duration = stretch * guide.durationAt(energy);
          const other = yield* explorer.reach(guide, { duration }, duration);
          if (other) yield* explorer.reach(other, { energy }, duration);
        },
    ),
  );
  const [first] = guides;
  return [
    ...direct,
    ...roundabout,
    ...escape(
      scene,
      first.durationAt(Math.max(energy, first.top + 0.2 * (first.top - bottom) + 1e-3)),
      energy,
    ),
  ];
}

/** At a given duration: from each guide directly, and then by way of nearby durations. */
export function planForDuration({ explorer, guides }: Scene, duration: number): Move[] {
  return STRETCHES.flatMap((stretch) =>
    guides.map(
      (guide) =>
        async function* () {
          const other = yield* explorer.reach(guide, { duration: stretch * duration }, stretch * duration);
          if (other && stretch !== 1) yield* explorer.reach(other, { duration }, duration);
        },
    ),
  );
}

/** For the lowest energy: slides of many durations over the saddle, and then durations beside the best, until one is within `enough` of it. */
export function planForLowest(scene: Scene, bottom: number, enough: number): Move[] {
  const { explorer, guides, found } = scene;
  const [guide] = guides;
  const height = Math.max(guide.top - bottom, 1e-3);
  const slides = SLOWNESS.map(
    (slowness) =>
      async function* () {
        const duration = slowness * guide.durationAt(guide.top + height / 2);
        if (Math.min(...found()) - guide.top > enough * height)
          yield* explorer.reach(guide, { duration }, duration);
      },
  );
  const nudges = NUDGES.map(
    (nudge) =>
      async function* () {
        const best = scene.best();
        const duration = (1 + nudge) * (best?.duration ?? 0);
        if (best && found().length > 0 && best.energy - guide.top > enough * height)
          yield* explorer.reach(best, { duration }, duration);
      },
  );
  return [...slides, ...escape(scene, guide.durationAt(guide.top + height), -Infinity), ...nudges];
}
