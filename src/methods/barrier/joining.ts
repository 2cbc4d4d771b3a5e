import type { Curve } from "../../coordinates/curve.js";
import type { Point } from "../../coordinates/point.js";
import { separationOf } from "../../ends/compare.js";
import { sameSpecies } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { descendFrom } from "../saddle/descents.js";
import { Reaction } from "./reaction.js";
import { BAND_SEARCH } from "./tuning.js";

/** Tells whether a saddle joins the two ends, by descents that stop as soon as they can tell. */
export class JoinCheck {
  /** Whether the last saddle is one that had already failed the check. */
  repeated = false;
  private readonly ends: Molecule[];
  /** The energy of each saddle that did not join the ends. */
  private readonly failed: number[] = [];

  constructor(
    private readonly job: Job,
    private readonly modelHessian: ModelHessian,
    private readonly tolerance: number,
    readonly reaction = Reaction.between(job.ends),
  ) {
    this.ends = job.ends.bareFrames();
  }

  /** Whether some saddle has failed the check. */
  get doubted(): boolean {
    return this.failed.length > 0;
  }

  async *joins(saddle: Point, mode: Float64Array, shown: Curve): Solver<boolean> {
    const { job, modelHessian, reaction, ends } = this;
    this.repeated = this.failed.some((energy) => Math.abs(energy - saddle.energy) < BAND_SEARCH.sameSaddle);
    if (this.repeated) return false;
    const apart = (molecule: Molecule, end: number) =>
      separationOf(molecule, ends[end], job.space, modelHessian.invariant);
    const reach = [0, 1].map((end) => BAND_SEARCH.nearEnd * apart(saddle.bareFrame(), end));
    const endOf = (point: Point, finished: boolean) => {
      const molecule = point.bareFrame();
      return ends.findIndex((end, k) =>
        !reaction
          ? apart(molecule, k) < reach[k]
          : finished
            ? sameSpecies(molecule, end)
            : reaction.settledAt(molecule, k),
      );
    };
    const tolerance = Math.max(this.tolerance, BAND_SEARCH.descentForce);
    /** The end that each descent comes to, or −1. Neither stops early at the end `passed`. */
    async function* endsReached(passed: number): Solver<number[]> {
      const until = (point: Point) => ![-1, passed].includes(endOf(point, false));
      const down = (side: number) =>
        descendFrom(job, modelHessian, saddle, mode, side, { tolerance, shown, until });
      const first = endOf(yield* down(-1), true);
      return [first, first < 0 ? -1 : endOf(yield* down(1), true)];
    }
    let [first, second] = yield* endsReached(-1);
    // A very early or late saddle has an end's bonds itself, so that both descents stop at once.
    if (reaction && first >= 0 && first === second) [first, second] = yield* endsReached(first);
    if (second === 1 - first) return true;
    this.failed.push(saddle.energy);
    return false;
  }
}
