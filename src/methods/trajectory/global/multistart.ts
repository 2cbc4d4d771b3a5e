import { Curve } from "../../../coordinates/curve.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { nodesFor } from "../resolution.js";
import type { Target } from "../timing.js";
import { Equation } from "./equation.js";
import { InitialGuess, trace } from "./initial-guess.js";
import { findRoot } from "./levenberg-marquardt.js";
import { GLOBAL_SEARCH } from "./tuning.js";

/** An evaluated curve that JavaScript owns, so that it outlives the trial that made it. */
export interface Trial {
  all: Float64Array;
  nodes: number;
  energy: number;
  duration: number;
  /** Infinity if a node lies at or above the total energy. */
  residual: number;
}

export interface Resolution {
  /** The number of nodes that the user asked for, if any. */
  nodes: number | undefined;
  frequency: number;
  tolerance: number;
}

export function trialOf(equation: Equation): Trial {
  const { curve, energy, step, largest, allowed } = equation;
  return {
    all: curve.all.toArray(),
    nodes: curve.nodes,
    energy,
    duration: step * (curve.nodes - 1),
    residual: allowed ? largest : Infinity,
  };
}

/** Runs the root finder from one start after another: coarsely at first, and at full size where that succeeds. */
export class Multistart {
  /** Hears of each curve at full size as it improves, so that a spent budget loses nothing. */
  onTrial: (trial: Trial, target: Target) => void = () => {};

  constructor(
    private readonly job: Job,
    private readonly resolution: Resolution,
  ) {}

  curveOf({ all, nodes }: Pick<Trial, "all" | "nodes">): Curve {
    const { space } = this.job;
    return new Curve(space, nodes, space.arena.copyOf(all));
  }

  fullSize(duration: number): number {
    return (
      this.resolution.nodes ??
      nodesFor(duration, this.resolution.frequency, this.job.space.template.atomCount)
    );
  }

  private solve(start: InitialGuess | Trial, target: Target, duration: number, nodes: number): Solver<Trial> {
    const { job, resolution } = this;
    const report = nodes >= this.fullSize(duration) ? this.onTrial : undefined;
    const place = (curve: Curve) =>
      start instanceof InitialGuess ? start.fill(curve, duration) : trace(curve, this.curveOf(start));
    return job.solverState.scoped(async function* () {
      const equation = new Equation(new Curve(job.space, nodes).straighten(job.ends), target);
      place(equation.curve);
      await job.evaluator.evaluate(equation.curve);
      equation.update();
      try {
        if (equation.allowed || "duration" in target)
          yield* findRoot(
            job.evaluator,
            equation,
            GLOBAL_SEARCH.polish * resolution.tolerance,
            resolution.frequency,
          );
      } finally {
        report?.(trialOf(equation), target);
      }
      return trialOf(equation);
    });
  }

  /** The trajectory that a start leads to, if any. `duration` is about what it will last. */
  async *reach(start: InitialGuess | Trial, target: Target, duration: number): Solver<Trial | undefined> {
    const { frequency, tolerance } = this.resolution;
    const coarse = Math.min(
      this.fullSize(duration),
      nodesFor(duration, frequency, this.job.space.template.atomCount, GLOBAL_SEARCH.coarseNodes),
    );
    let trial = yield* this.solve(start, target, duration, coarse);
    const nodes = this.fullSize(trial.duration);
    if (trial.residual <= tolerance && trial.nodes < nodes)
      trial = yield* this.solve(trial, target, trial.duration, nodes);
    return trial.residual <= tolerance ? trial : undefined;
  }
}
