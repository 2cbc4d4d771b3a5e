import type { Vec } from "../wasm/vec.js";
import type { Curve } from "./curve.js";
import type { Manifold } from "./manifold.js";
import type { Sampler } from "./sampler.js";

/**
 * Returns a function that advances `state`, one evaluated point, and its velocity by one step of velocity Verlet;
 * on a manifold, by one of RATTLE. The step is in Å·sqrt(amu/eV).
 */
export function verletStepper(
  sampler: Sampler,
  state: Curve,
  velocity: Vec,
  step: number,
  manifold?: Manifold,
): () => Promise<void> {
  const { arena, dimension, inverseMass } = sampler.space;
  const [work, previous] = [arena.vector(dimension), arena.vector(dimension)];
  const [point] = state.point;
  const kick = () => velocity.add(-step / 2, work.multiply(inverseMass, state.gradient[0]));
  return async () => {
    previous.copy(point);
    point.add(step, kick());
    if (manifold) {
      manifold.shake(point, previous);
      velocity.combine(1 / step, point, -1 / step, previous);
    }
    await sampler.evaluateOne(state);
    kick();
    manifold?.keepTangent(velocity, point);
  };
}
