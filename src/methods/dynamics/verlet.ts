import type { Manifold } from "../../coordinates/manifold.js";
import type { Point } from "../../coordinates/point.js";
import type { PointEvaluator } from "../../runtime/evaluator.js";
import type { Vec } from "../../wasm/vec.js";

/**
 * Returns a function that advances `state`, one evaluated point, and its velocity by one step of velocity Verlet;
 * on a manifold, by one of RATTLE. The step is in Å·sqrt(amu/eV).
 */
export function verletStepper(
  evaluator: PointEvaluator,
  state: Point,
  velocity: Vec,
  step: number,
  manifold?: Manifold,
): () => Promise<void> {
  const { arena, dimension, inverseMass } = evaluator.space;
  const [work, previous] = [arena.vector(dimension), arena.vector(dimension)];
  const point = state.x;
  const kick = () => velocity.add(-step / 2, work.multiply(inverseMass, state.gradient));
  return async () => {
    previous.copy(point);
    point.add(step, kick());
    if (manifold) {
      manifold.shake(point, previous);
      velocity.combine(1 / step, point, -1 / step, previous);
    }
    await evaluator.evaluateOne(state);
    kick();
    manifold?.keepTangent(velocity, point);
  };
}
