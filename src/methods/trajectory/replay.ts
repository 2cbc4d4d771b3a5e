import { Point } from "../../coordinates/point.js";
import { units } from "../../molecule/units.js";
import type { Job } from "../../runtime/job.js";
import { verletStepper } from "../dynamics/verlet.js";
import type { Trajectory } from "./result.js";

/** Runs velocity Verlet from a trajectory's first frame, and returns how far an atom ends from the last, in Å. */
export async function replayMiss(
  { space, evaluator, ends }: Job,
  { frames, momenta, times }: Trajectory,
): Promise<number> {
  const { arena, dimension, free, inverseMass } = space;
  const state = new Point(space);
  const velocity = arena.zeros(dimension);
  state.copy(ends.image[0]);
  space.selection.gather(velocity, arena.copyOf(momenta[0]));
  if (space.motion) velocity.part(free.length).set(frames[0].info.get("cell_momenta") as number[]);
  velocity.multiply(inverseMass);
  for (let node = 1; node < frames.length; node++) {
    const top = arena.top;
    await verletStepper(evaluator, state, velocity, (times[node] - times[node - 1]) * units.fs)();
    arena.top = top;
  }
  return space.largest(state.x.add(-1, ends.point[1]));
}
