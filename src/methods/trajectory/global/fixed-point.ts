import type { Curve } from "../../../coordinates/curve.js";
import { Anderson } from "../../../math/anderson.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { solveLaplacian } from "../../../wasm/motion.js";
import { type Target, isClamped, residualOf, settle } from "../timing.js";
import { GLOBAL_SEARCH } from "./tuning.js";

/**
 * Iterates q ← line + h²·Δ⁻¹·M⁻¹·∇V(q), with Anderson's acceleration, until the residual is within the tolerance or
 * stalls. `best` starts as the evaluated first guess, below E everywhere, and ends as the curve of least residual.
 */
export async function* iterateWholeCurve(job: Job, best: Curve, target: Target, tolerance: number): Solver {
  const { space, solverState, evaluator } = job;
  const { arena, dimension, inverseMass } = space;
  const size = best.inner.length;
  const curve = solverState.curve("sweep.curve", space, best.nodes);
  const state = solverState.record("sweep", { count: 0, least: Infinity, mark: Infinity, markedAt: 0 });
  const anderson = new Anderson(arena, solverState, size, size > GLOBAL_SEARCH.largeCurve ? 3 : 8);
  const move = arena.vector(size);
  const moves = move.rows(dimension);

  /** Writes the residual to `move`, and returns the time step. */
  const measure = () => {
    const { step } = settle(curve, target);
    residualOf(move, curve, new Float64Array(curve.nodes - 1).fill(step));
    return step;
  };

  /** Takes the move, or as much of it as keeps every node below E. */
  const advance = async () => {
    curve.inner.add(1, move.scale(Math.min(1, GLOBAL_SEARCH.sweepMove / move.maxAbs())));
    for (let halvings = 0; halvings <= GLOBAL_SEARCH.maxHalvings; halvings++) {
      await evaluator.evaluate(curve);
      if (!isClamped(settle(curve, target).energy, curve.energies.data[curve.highest])) return true;
      anderson.forget();
      curve.inner.add(-1, move.scale(0.5));
    }
    return false;
  };

  if (state.count === 0) curve.copy(best);
  let step = measure();
  if (state.count === 0) state.least = state.mark = move.maxAbs();
  while (state.least > tolerance && state.count - state.markedAt < GLOBAL_SEARCH.stalledSweeps) {
    for (const row of moves) row.multiply(inverseMass);
    anderson.accelerate(curve.inner, solveLaplacian(arena, move, dimension).scale(-step * step));
    if (!(move.maxAbs() < Infinity) || !(await advance())) return;
    step = measure();
    const residual = move.maxAbs();
    state.count++;
    if (residual < state.least) {
      state.least = residual;
      best.copy(curve);
    }
    if (residual < state.mark / 2) Object.assign(state, { mark: residual, markedAt: state.count });
    yield { stage: "sweep", residual, curve };
  }
}
