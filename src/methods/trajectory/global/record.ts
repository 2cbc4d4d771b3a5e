import type { SolverState } from "../../../runtime/checkpoint/solver-state.js";
import type { Target } from "../timing.js";
import type { Trial } from "./multistart.js";

/** The best curve so far, and the energy of every trajectory found. Both are in the solver state. */
export class TrialRecord {
  private readonly kept;

  /** @param target Without one, the lowest energy is best. */
  constructor(
    solverState: SolverState,
    private readonly target: Target | undefined,
    private readonly tolerance: number,
  ) {
    this.kept = solverState.arrays("search", ["figures", "curve", "found"]);
  }

  get best(): Trial | undefined {
    const [nodes, energy, duration, residual] = this.kept.figures;
    return nodes ? { all: this.kept.curve, nodes, energy, duration, residual } : undefined;
  }

  get found(): number[] {
    return [...this.kept.found];
  }

  get converged(): boolean {
    return (this.best?.residual ?? Infinity) <= this.tolerance;
  }

  /** @param aim What the trial was solved for, which may be only a step towards the target. */
  consider(trial: Trial, aim: Target): void {
    const { best, target, kept } = this;
    const converged = trial.residual <= this.tolerance;
    if (converged) kept.found = Float64Array.of(...kept.found, trial.energy);
    if (target && JSON.stringify(aim) !== JSON.stringify(target)) return;
    const better =
      !best ||
      (this.converged ? converged && !target && trial.energy < best.energy : trial.residual < best.residual);
    if (!better) return;
    kept.figures = Float64Array.of(trial.nodes, trial.energy, trial.duration, trial.residual);
    kept.curve = trial.all;
  }
}
