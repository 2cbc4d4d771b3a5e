import { Point } from "../../../coordinates/point.js";
import { broughtOnto } from "../../../ends/compare.js";
import { isMolecular } from "../../../molecule/cell.js";
import { descend } from "../../../optimize/descend.js";
import { rigidModes, rigidRows } from "../../../optimize/rigid-modes.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import type { Vec } from "../../../wasm/vec.js";
import type { BarrierSearch } from "../../barrier/search.js";
import { BASIN_SEARCH } from "./tuning.js";

/** The basins of a job's two ends. Side 0 is the start's. */
export class Basins {
  private readonly work: Vec;
  private readonly reach: number[];
  /** Room for the rigid motions, if they do not count. */
  private readonly rigid: Vec[];

  constructor(
    private readonly job: Job,
    private readonly search: BarrierSearch,
    saddle: Point,
  ) {
    this.work = job.space.arena.vector(job.space.dimension);
    this.rigid = search.modelHessian.invariant && isMolecular(job.space.template) ? rigidRows(job.space) : [];
    this.reach = [0, 1].map((side) => this.miss(saddle, side));
  }

  /** The displacement of a point from another, which for a free molecule is superposed first. It lasts until the next call. */
  offset(point: Point, from: Point): Vec {
    const { space } = this.job;
    const origin =
      this.rigid.length > 0
        ? space.encode(this.work, broughtOnto(from.bareFrame(), point.bareFrame(), false))
        : from.x;
    return this.work.combine(1, point.x, -1, origin);
  }

  /** Takes from a gradient in the offset at a point the part that superposing cancels. */
  withoutTurns(gradient: Vec, at: Point): Vec {
    return gradient.orthogonalise(rigidModes(this.rigid, at.space, at.x));
  }

  /** How far the furthest atom is from its place in an end, in Å. */
  miss(point: Point, side: number): number {
    return this.job.space.largest(this.offset(point, this.job.ends.image[side]));
  }

  /** Whether a point has an end's bonds or, if no bond changes, is near that end. */
  holds(point: Point, side: number): boolean {
    return (
      this.search.check.reaction?.settledAt(point.bareFrame(), side) ??
      this.miss(point, side) < BASIN_SEARCH.near * this.reach[side]
    );
  }

  /** Whether a point that `holds` truly lies in the basin: unless bonds show that, it must relax to the end's minimum. */
  async *confirms(point: Point, side: number): Solver<boolean> {
    const {
      job,
      search: { modelHessian, check },
    } = this;
    if (check.reaction) return true;
    const [minimum, relaxed] = [job.ends.image[side], point].map((one) => new Point(job.space).copy(one));
    const apart = () => job.space.largest(this.offset(relaxed, minimum)) / this.reach[side];
    const settings = {
      tolerance: BASIN_SEARCH.relaxed.force,
      maxStep: modelHessian.maxStep / 3,
      stage: "descend",
      shown: job.ends,
    };
    yield* descend(job, modelHessian, minimum, settings);
    yield* descend(job, modelHessian, relaxed, {
      ...settings,
      until: () => apart() < BASIN_SEARCH.relaxed.share,
    });
    return apart() < BASIN_SEARCH.relaxed.enough;
  }
}
