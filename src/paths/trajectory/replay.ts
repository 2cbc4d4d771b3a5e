import { units } from "../../molecule/units.js";
import { Curve } from "../curve.js";
import type { Job } from "../job.js";
import { verletStepper } from "../verlet.js";
import type { Trajectory } from "./result.js";

/** Runs velocity Verlet from a trajectory's first frame, and returns how far an atom ends from the last, in Å. */
export async function replayMiss(
  { space, sampler, ends }: Job,
  { frames, momenta, times }: Trajectory,
): Promise<number> {
  const { arena, dimension, free, inverseMass } = space;
  const state = new Curve(space, 1);
  const velocity = arena.zeros(dimension);
  state.copyNode(0, ends, 0);
  space.selection.gather(velocity, arena.copyOf(momenta[0]));
  if (space.motion) velocity.part(free.length).set(frames[0].info.get("cell_momenta") as number[]);
  velocity.multiply(inverseMass);
  for (let node = 1; node < frames.length; node++) {
    const top = arena.top;
    await verletStepper(sampler, state, velocity, (times[node] - times[node - 1]) * units.fs)();
    arena.top = top;
  }
  return space.largest(state.point[0].add(-1, ends.point[1]));
}
