// How far the next step may go, from how well the model predicted the last one. Radii are the most that an atom moves, in Å.

/** On the gradient's error over its size. No radius is below the longest step over `least`. */
const BY_GRADIENT = { shrinkAbove: 1.5, growBelow: 0.7, factor: 2, least: 10 };
/** On the fall of the energy over the predicted fall. */
const BY_ENERGY = { shrinkBelow: 0.25, factor: 2, least: 1000 };
/** The damping's factor for a step whose gain, over the predicted gain, is above each bound. */
const MARQUARDT = [
  { gainAbove: 0.75, factor: 0.1 },
  { gainAbove: 0.25, factor: 0.7 },
  { gainAbove: 0, factor: 2 },
];
const MARQUARDT_REJECTED = 5;

/** What is left of a step at which the potential failed. */
export const RETREAT = 0.4;

/** For a search that goes up and down at once, where the energy says little of a step. */
export function radiusByGradient(radius: number, step: number, error: number, longest: number): number {
  const { shrinkAbove, growBelow, factor, least } = BY_GRADIENT;
  if (error > shrinkAbove) return Math.max(step / factor, longest / least);
  return error < growBelow ? Math.min(longest, Math.max(radius, factor * step)) : radius;
}

/** For a descent. */
export function radiusByEnergy(
  radius: number,
  step: number,
  fall: number,
  foreseen: number,
  longest: number,
): number {
  const { shrinkBelow, factor, least } = BY_ENERGY;
  return fall < shrinkBelow * foreseen
    ? Math.max(step / factor, longest / least)
    : Math.min(longest, Math.max(radius, factor * step));
}

/** Levenberg and Marquardt's damping after a step. */
export function nextDamping(damping: number, gain: number): number {
  return damping * (MARQUARDT.find(({ gainAbove }) => gain > gainAbove)?.factor ?? MARQUARDT_REJECTED);
}
