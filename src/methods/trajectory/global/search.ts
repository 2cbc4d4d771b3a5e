import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { BasinSearch } from "../basins/search.js";
import { type Target, lengthsOf, speedAt } from "../timing.js";
import { type Try, triesAtDuration, triesAtEnergy, triesForLowest } from "./continuation.js";
import { Equation } from "./equation.js";
import { iterateWholeCurve } from "./fixed-point.js";
import { Multistart, type Resolution, trialOf } from "./multistart.js";
import { TrialRecord } from "./record.js";
import { StartingPaths } from "./starting-paths.js";
import { GLOBAL_SEARCH } from "./tuning.js";

/** The search for a trajectory: the fast iteration from the line, and then the root finder from many starts. */
export class TrajectorySearch {
  readonly record: TrialRecord;
  readonly paths: StartingPaths;
  private readonly multistart: Multistart;
  /** How many of the first stages, and of the tries after them, are done. */
  private readonly done;

  /** @param target Without one, it looks for the lowest energy. */
  constructor(
    private readonly job: Job,
    private readonly target: Target | undefined,
    private readonly resolution: Resolution,
  ) {
    this.done = job.solverState.record("search", { stage: 0, move: 0 });
    this.record = new TrialRecord(job.solverState, target, resolution.tolerance);
    this.paths = new StartingPaths(job);
    this.multistart = new Multistart(job, resolution);
    this.multistart.onTrial = (trial, aim) => this.record.consider(trial, aim);
  }

  async *run(): Solver {
    yield* this.inTurn("stage", [() => this.fromLine(), () => this.fromBest(), () => this.paths.find()]);
    if (!this.finished) yield* this.inTurn("move", this.tries());
  }

  private get finished(): boolean {
    return this.target !== undefined && this.record.converged;
  }

  /** Runs those of some tries that are not done yet, until the target is met. A run can resume between any two. */
  private async *inTurn(counter: "stage" | "move", tries: Try[]): Solver {
    const { done, job } = this;
    while (done[counter] < tries.length && !this.finished) {
      yield* job.solverState.scoped(tries[done[counter]]);
      done[counter]++;
      if (!this.finished) yield* job.solverState.scoped(() => this.showBest());
    }
  }

  private async *showBest(): Solver {
    const { best } = this.record;
    const residual = Math.min(best?.residual ?? Infinity, Number.MAX_VALUE);
    yield { stage: "search", residual, curve: best ? this.multistart.curveOf(best) : this.job.ends };
  }

  /** The fixed-point iteration from the straight line. */
  private async *fromLine(): Solver {
    const { job, target } = this;
    if (!target) return;
    const { ends, solverState, evaluator, space } = job;
    const duration =
      "duration" in target
        ? target.duration
        : lengthsOf(ends)[0] / speedAt(target.energy, ends.energies.data[ends.highest]);
    const nodes = this.multistart.fullSize(duration);
    const equation = new Equation(solverState.curve("curve", space, nodes), target);
    const state = solverState.record("global", { started: 0 });
    if (!state.started) {
      if (evaluator.calls + nodes - 2 > evaluator.budget) throw job.budgetTooSmall();
      await evaluator.evaluate(equation.curve.straighten(ends));
      state.started = 1;
    }
    try {
      equation.update();
      if (equation.allowed) yield* iterateWholeCurve(job, equation.curve, target, this.resolution.tolerance);
    } finally {
      equation.update();
      this.record.consider(trialOf(equation), target);
    }
  }

  /** The root finder from where that iteration stalled. */
  private async *fromBest(): Solver {
    const { best } = this.record;
    if (this.target && best && best.residual < Infinity)
      yield* this.multistart.reach(best, this.target, best.duration);
  }

  /** The root finder from the trajectory between basins that comes closest to the ends. */
  private async *fromBasins(target: { energy: number }): Solver {
    const search = new BasinSearch(this.job, this.resolution.frequency);
    yield* this.paths.tolerantly(search.run(() => target.energy, 0));
    if (!search.best?.joins) return;
    const { all, steps } = search.best;
    const [nodes, duration] = [steps[0] + steps[1] + 1, (steps[0] + steps[1]) * search.step];
    yield* this.multistart.reach({ all, nodes, duration, ...target, residual: 0 }, target, duration);
  }

  private tries(): Try[] {
    const { target, record, multistart } = this;
    const context = {
      multistart,
      guesses: this.paths.guesses(),
      best: () => record.best,
      found: () => record.found,
    };
    const bottom = Math.min(...this.job.ends.energies.data);
    if (!target) return triesForLowest(context, bottom, GLOBAL_SEARCH.lowEnough);
    return "energy" in target
      ? [...triesAtEnergy(context, target.energy, bottom), () => this.fromBasins(target)]
      : triesAtDuration(context, target.duration);
  }
}
