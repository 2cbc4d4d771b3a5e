// The starts that the global method tries, in order. None depends on another, so a run can resume between any two.
import type { Solver } from "../../../runtime/solver.js";
import type { InitialGuess } from "./initial-guess.js";
import type { Multistart, Trial } from "./multistart.js";
import { GLOBAL_SEARCH } from "./tuning.js";

export type Try = () => Solver<unknown>;

export interface Context {
  multistart: Multistart;
  /** The minimum-energy path, or what there is of one, and then the straight line. */
  guesses: InitialGuess[];
  best(): Trial | undefined;
  /** The energy of each trajectory found so far. */
  found(): number[];
}

/** Follows a trajectory through ever longer durations, in the hope that its energy comes down to `energy`. */
async function* continueDown(multistart: Multistart, trial: Trial, energy: number): Solver {
  for (
    let count = 0, growth = 0.08;
    count < GLOBAL_SEARCH.maxContinuations && growth > 0.005 && trial.energy > energy;
    count++
  ) {
    const duration = (1 + growth) * trial.duration;
    const next = yield* multistart.reach(trial, { duration }, duration);
    if (next && next.energy < trial.energy) trial = next;
    else growth /= 2;
  }
  if (trial.energy <= energy) yield* multistart.reach(trial, { energy }, trial.duration);
}

/** Shortens the duration, which makes the trajectory straighter and easier to find, until one lies above `energy`. It then lengthens that one again. */
function fromShorter({ multistart, guesses, found }: Context, longest: number, energy: number): Try[] {
  return Array.from(
    { length: 32 },
    (_, k) =>
      async function* () {
        if (found().some((other) => other > energy)) return;
        const duration = longest * 0.85 ** (1 + (k >> 1));
        const trial = yield* multistart.reach(guesses[k % guesses.length], { duration }, duration);
        if (trial && trial.energy > energy && energy > -Infinity)
          yield* continueDown(multistart, trial, energy);
      },
  );
}

/**
 * At a given energy: from each guess directly; then with the duration fixed instead, which leaves one equation fewer
 * to meet, and from each trajectory so found back to the energy.
 */
export function triesAtEnergy(context: Context, energy: number, bottom: number): Try[] {
  const { multistart, guesses } = context;
  const below = guesses.filter(({ top }) => top < energy);
  const direct = below.map((guess) => () => multistart.reach(guess, { energy }, guess.durationAt(energy)));
  const roundabout = GLOBAL_SEARCH.stretches.flatMap((stretch) =>
    below.map(
      (guess) =>
        async function* () {
          const duration = stretch * guess.durationAt(energy);
          const other = yield* multistart.reach(guess, { duration }, duration);
          if (other) yield* multistart.reach(other, { energy }, duration);
        },
    ),
  );
  const [first] = guesses;
  return [
    ...direct,
    ...roundabout,
    ...fromShorter(
      context,
      first.durationAt(Math.max(energy, first.top + 0.2 * (first.top - bottom) + 1e-3)),
      energy,
    ),
  ];
}

/** At a given duration: from each guess directly, and then by way of nearby durations. */
export function triesAtDuration({ multistart, guesses }: Context, duration: number): Try[] {
  return GLOBAL_SEARCH.stretches.flatMap((stretch) =>
    guesses.map(
      (guess) =>
        async function* () {
          const other = yield* multistart.reach(guess, { duration: stretch * duration }, stretch * duration);
          if (other && stretch !== 1) yield* multistart.reach(other, { duration }, duration);
        },
    ),
  );
}

/** Looks for the lowest energy. It starts from the path timed for many durations, and then varies the best duration, until an energy is within `enough` of the saddle's. */
export function triesForLowest(context: Context, bottom: number, enough: number): Try[] {
  const { multistart, guesses, found } = context;
  const [guess] = guesses;
  const height = Math.max(guess.top - bottom, 1e-3);
  const slides = GLOBAL_SEARCH.slowness.map(
    (slowness) =>
      async function* () {
        const duration = slowness * guess.durationAt(guess.top + height / 2);
        if (Math.min(...found()) - guess.top > enough * height)
          yield* multistart.reach(guess, { duration }, duration);
      },
  );
  const nudges = GLOBAL_SEARCH.nudges.map(
    (nudge) =>
      async function* () {
        const best = context.best();
        const duration = (1 + nudge) * (best?.duration ?? 0);
        if (best && found().length > 0 && best.energy - guess.top > enough * height)
          yield* multistart.reach(best, { duration }, duration);
      },
  );
  return [...slides, ...fromShorter(context, guess.durationAt(guess.top + height), -Infinity), ...nudges];
}
