import { Curve } from "../../coordinates/curve.js";
import { isMolecular } from "../../ends/prepare.js";
import { PotentialError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MAX_RETREATS } from "../../optimize/minimise.js";
import { type ModelHessian, modelHessianOf } from "../../optimize/model-hessian.js";
import { ignoresRigidMotion } from "../../optimize/rigid-modes.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { Attempt } from "./attempt.js";
import { firstGuess } from "./first-guess.js";
import { peaksOf } from "./peaks.js";

/** The fewest nodes that a search uses, however few frames are asked for. */
export const SEARCH_NODES = 9;
/** How often a search may start again on a band with half the spacing. */
const REFINEMENTS = 2;

/** The search for the highest saddle on the way between a job's ends. */
export class BarrierSearch {
  /** The best attempt so far, which is kept up to date in case the budget ends the search. */
  best: Attempt | undefined;
  readonly modelHessian: ModelHessian;

  constructor(
    private readonly job: Job,
    private readonly tolerance: number,
  ) {
    this.modelHessian = modelHessianOf(job, job.space.separation(job.ends.point[0], job.ends.point[1]));
  }

  /** Evaluates a new band. A node at which the potential fails is drawn towards the nearer end's side. */
  private async evaluate(curve: Curve): Promise<void> {
    for (let failures = 0; ; failures++) {
      try {
        return await this.job.evaluator.evaluate(curve);
      } catch (error) {
        if (!(error instanceof PotentialError) || error.node === undefined || failures >= MAX_RETREATS)
          throw error;
        const { node } = error;
        curve.point[node].combine(
          0.7,
          curve.point[node],
          0.3,
          curve.point[node + (2 * node < curve.nodes ? -1 : 1)],
        );
      }
    }
  }

  private async *attempt(curve: Curve, thorough: boolean): Solver<Attempt> {
    const { job, modelHessian, tolerance } = this;
    await this.evaluate(curve);
    modelHessian.invariant = ignoresRigidMotion(curve, tolerance);
    const attempt = new Attempt(job.evaluator, modelHessian, curve, tolerance);
    this.best ??= attempt;
    yield* attempt.run(thorough);
    return attempt;
  }

  /** The same displacements in the opposite order: q′(t) = start + end − q(1 − t). */
  private reordered({ space, nodes, point }: Curve): Curve {
    const curve = new Curve(space, nodes).straighten(this.job.ends);
    for (let node = 1; node < nodes - 1; node++)
      curve.point[node].combine(1, point[0], 1, point[nodes - 1]).add(-1, point[nodes - 1 - node]);
    return curve;
  }

  async *run(frames: number, guess?: Molecule[]): Solver {
    const { job } = this;
    let nodes = Math.max(frames, SEARCH_NODES, (guess?.length ?? 0) + 2);
    for (let level = 0; level <= REFINEMENTS; level++, nodes = 2 * nodes - 1) {
      let attempt = yield* this.attempt(yield* firstGuess(job, nodes, this.modelHessian, guess), level > 0);
      if (attempt.saddle || !this.best?.saddle) this.best = attempt;
      // Where a solid's straight line splits into steps, it is chance which comes first, and the other order may be lower.
      if (attempt.saddle && attempt.stepwise && !guess && !isMolecular(job.space.template)) {
        const other = yield* this.attempt(this.reordered(attempt.curve), level > 0);
        if (other.saddle && other.sound && other.energy < attempt.energy - this.tolerance)
          this.best = attempt = other;
      }
      if (attempt.saddle && attempt.sound) return;
      if (level > 0 && !this.best?.saddle && peaksOf(attempt.band).length === 0) return;
    }
  }
}
