// How many nodes a motion needs.
import { Point } from "../../coordinates/point.js";
import { noise } from "../../math/random.js";
import type { Job } from "../../runtime/job.js";

const POWER_STEPS = 8;
/** In Å. */
const DISPLACEMENT = 1e-3;
/** The phase, in radians, that the fastest vibration gains in a step: as chosen here, where a motion is integrated and so
 * must keep its energy, and the most without a warning. */
export const PHASE = { chosen: 0.5, integrated: 0.25, tolerable: 1 };
export const FEWEST_NODES = 48;
const MOST_NODES = 4000;

/** The fastest angular frequency at the start, by the power method on differences of the forces; 0 if the budget is short. */
export async function fastestFrequency({ space, evaluator, ends }: Job, reserve: number): Promise<number> {
  if (evaluator.calls + POWER_STEPS + reserve > evaluator.budget) return 0;
  const { arena, dimension, inverseMass, mass } = space;
  const [probe, direction, work] = [
    new Point(space),
    arena.copyOf(noise(dimension, 1)).multiply(inverseMass),
    arena.vector(dimension),
  ];
  let square = 0;
  for (let count = 0; count < POWER_STEPS && direction.maxAbs() > 0; count++) {
    probe.stepFrom(ends.image[0], 1, direction.scale(DISPLACEMENT / direction.maxAbs()));
    await evaluator.evaluateOne(probe);
    const before = work.multiply(mass, direction).dot(direction);
    square = Math.sqrt(
      direction.multiply(inverseMass, work.combine(1, probe.gradient, -1, ends.gradient[0])).dot(work) /
        before,
    );
  }
  return Math.sqrt(square);
}

/** The nodes that resolve a frequency over a duration, within the limits of size. */
export function nodesFor(duration: number, frequency: number, atoms: number, fewest = FEWEST_NODES): number {
  const most = Math.max(3, Math.min(MOST_NODES, Math.floor(4e6 / atoms)));
  return Math.min(most, Math.max(fewest, Math.ceil((duration * frequency) / PHASE.chosen) + 1));
}
