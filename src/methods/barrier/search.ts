import type { Curve } from "../../coordinates/curve.js";
import type { Pair } from "../../molecule/bonding.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { type ModelHessian, modelHessianOf } from "../../optimize/model-hessian.js";
import { ignoresRigidMotion } from "../../optimize/rigid-modes.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { leadWith } from "./asynchronous.js";
import { Attempt, EFFORTS, type Effort } from "./attempt.js";
import { evaluateBand, firstGuess, reordered } from "./first-guess.js";
import { JoinCheck } from "./joining.js";
import { peaksOf } from "./peaks.js";
import type { Reaction } from "./reaction.js";
import { BAND_SEARCH } from "./tuning.js";

/** The fewest nodes that a search uses, however few frames are asked for. */
export const SEARCH_NODES = 9;

/** 1 for a saddle, 2 for one that seems the top of its path, and 3 for one that joins the ends. */
function rankOf(attempt: Attempt | undefined): number {
  return !attempt?.saddle ? 0 : attempt.joined ? 3 : attempt.sound ? 2 : 1;
}

/** The search for the highest saddle on the way between a job's ends. */
export class BarrierSearch {
  /** The best attempt so far, which is kept up to date in case the budget ends the search. */
  best: Attempt | undefined;
  readonly modelHessian: ModelHessian;
  readonly check: JoinCheck;

  constructor(
    private readonly job: Job,
    private readonly tolerance: number,
  ) {
    this.modelHessian = modelHessianOf(job, job.space.separation(job.ends.point[0], job.ends.point[1]));
    this.check = new JoinCheck(job, this.modelHessian, tolerance);
  }

  private async *attempt(curve: Curve, effort: Effort): Solver<Attempt> {
    const { job, modelHessian, tolerance } = this;
    await evaluateBand(job.evaluator, curve);
    modelHessian.invariant = ignoresRigidMotion(curve, tolerance);
    const attempt = new Attempt(job, modelHessian, curve, tolerance, this.check);
    this.best ??= attempt;
    yield* attempt.run(effort);
    return attempt;
  }

  /** Tries a band for a reaction, keeps the attempt if it is the best, and tells whether the search is over. */
  private async *settles(curve: Curve, effort: Effort): Solver<boolean> {
    const attempt = yield* this.attempt(curve, effort);
    if (rankOf(attempt) > rankOf(this.best)) this.best = attempt;
    return attempt.joined === true || attempt.noise > 0;
  }

  private async *settlesLedBy(leader: Pair, nodes: number): Solver<boolean> {
    const curve = yield* firstGuess(this.job.ends, nodes, this.modelHessian);
    return yield* this.settles(leadWith(curve, this.modelHessian, leader), EFFORTS.quick);
  }

  /**
   * Descents decide whether a reaction's saddle is right, so its band is relaxed only briefly. That also keeps the band
   * from sliding onto a route of several steps. If the saddle is wrong, we try a path on which one bond changes first, and
   * one with more nodes; the latter comes first if there was no saddle. A band is relaxed well only if all those find none.
   */
  private async *forReaction(reaction: Reaction, nodes: number, guess?: Molecule[]): Solver {
    const pathOf = (fineness: number) =>
      firstGuess(this.job.ends, nodes + fineness * ((nodes - 1) >> 1), this.modelHessian, guess);
    const quick = (curve: Curve) => this.settles(curve, EFFORTS.quick);
    if (yield* quick(yield* pathOf(0))) return;
    const finerFirst = guess || !this.best?.saddle;
    if (finerFirst && (yield* quick(yield* pathOf(1)))) return;
    const { saddle, curve } = this.best as Attempt;
    const [leader] = reaction.leaders(saddle && curve.image[saddle.node].bareFrame());
    if (leader && !guess && (yield* this.settlesLedBy(leader, nodes))) return;
    if (!finerFirst && !this.check.repeated && (yield* quick(yield* pathOf(1)))) return;
    for (const [k, effort] of [EFFORTS.plain, EFFORTS.thorough].entries())
      if (this.best?.saddle || (yield* this.settles(yield* pathOf(1 + k), effort))) return;
  }

  private async *byRefining(nodes: number, guess?: Molecule[]): Solver {
    const { job } = this;
    for (let level = 0; level <= BAND_SEARCH.refinements; level++, nodes = 2 * nodes - 1) {
      const effort = level > 0 ? EFFORTS.thorough : EFFORTS.plain;
      // A saddle far off the band, as beside a ridge, shows where the true route runs.
      const { saddle, curve, joined } = this.best ?? {};
      const through =
        guess ??
        (level === 1 && joined === false && saddle && curve
          ? [curve.image[saddle.node].bareFrame()]
          : undefined);
      let attempt = yield* this.attempt(
        yield* firstGuess(job.ends, nodes, this.modelHessian, through),
        effort,
      );
      if (rankOf(attempt) >= rankOf(this.best)) this.best = attempt;
      if (attempt.noise) return;
      // Where a solid's straight line splits into steps, it is chance which comes first, and the other order may be lower.
      if (attempt.joined === false && !guess && !isMolecular(job.space.template)) {
        const other = yield* this.attempt(reordered(attempt.curve, job.ends), effort);
        if (other.saddle && other.sound && other.energy < attempt.energy - this.tolerance)
          this.best = attempt = other;
      }
      if (attempt.saddle && attempt.sound) return;
      if (level > 0 && !this.best?.saddle && peaksOf(attempt.band).length === 0) return;
    }
  }

  /** Tries one asynchronous path for each changing bond, until a saddle joins the ends. It is for callers that can use no other saddle. */
  async *insist(): Solver {
    for (const leader of this.check.reaction?.leaders().slice(0, BAND_SEARCH.maxLeaders) ?? [])
      if (this.best?.joined || (yield* this.settlesLedBy(leader, SEARCH_NODES))) return;
  }

  run(frames: number, guess?: Molecule[]): Solver {
    const nodes = Math.max(frames, SEARCH_NODES, (guess?.length ?? 0) + 2);
    const { reaction } = this.check;
    return reaction ? this.forReaction(reaction, nodes, guess) : this.byRefining(nodes, guess);
  }
}
