import { largestDifference, sameValues } from "../checks.js";
import type { Point } from "../coordinates/point.js";
import { type Matrix, type Mode, inner } from "../math/small-algebra.js";
import type { Vec } from "../wasm/vec.js";
import { aligned, updateHessian } from "./hessian-updates.js";
import { InternalCoordinates } from "./internal-coordinates.js";
import type { ModelHessian } from "./model-hessian.js";
import { Subspace } from "./subspace.js";
import { QUASI_NEWTON } from "./tuning.js";

/** A step and the change of gradient over it. A probe is a step so short that it measures the Hessian itself. */
interface Secant {
  step: Vec;
  change: Vec;
  probe: boolean;
  /** In internal coordinates, the two above are worked out anew from its ends, which hold x and then the gradient. */
  ends?: Float64Array[];
}

/**
 * A quadratic model of the energy around a moving point: the model Hessian, scaled, and corrected by the latest secants.
 * The secants are replayed whenever the model Hessian is taken anew, so stiff directions turn with the bonds.
 */
export class QuadraticModel {
  readonly basis: Subspace;
  /** The Hessian, and the gradient at the last point visited, in the coordinates of the basis. */
  hessian: Matrix = [];
  gradient: number[] = [];
  /** The typical true curvature over the model's. */
  scale = 1;
  /** A stiffness on every coordinate, in eV/Å², that the model adds to the true Hessian. */
  restraint = 0;
  private prior: number | undefined;
  private readonly secants: Secant[] = [];
  private readonly storage: Vec[];
  private readonly anchor: Vec;
  private readonly work: Vec;
  private readonly slope: Vec;
  private readonly internals: InternalCoordinates | undefined;
  private readonly straightened = new Map<Float64Array, Float64Array[]>();
  private anchored = false;
  private pending = 0;
  private learnt: { step: number[]; change: number[]; probe: boolean }[] = [];

  constructor(
    private readonly modelHessian: ModelHessian,
    private readonly memory: number,
  ) {
    const { arena, dimension } = modelHessian.space;
    this.basis = new Subspace(modelHessian, Math.min(dimension, Math.ceil(2.5 * memory) + 8));
    this.storage = arena.vector(2 * memory * dimension).rows(dimension);
    [this.anchor, this.work, this.slope] = [0, 1, 2].map(() => arena.vector(dimension));
    this.internals = modelHessian.curvilinear ? new InternalCoordinates(modelHessian) : undefined;
  }

  /** Records a step from one evaluated point to another. It counts from the next `visit`. */
  learn(from: Point, to: Point, probe = false): void {
    const { secants, storage, memory } = this;
    const { step, change } =
      secants.length === memory
        ? (secants.shift() as Secant)
        : { step: storage[2 * secants.length], change: storage[2 * secants.length + 1] };
    const ends = this.internals && [from, to].map((end) => this.keep(end));
    step.combine(1, to.x, -1, from.x);
    change.combine(1, to.gradient, -1, from.gradient).add(this.restraint, step);
    secants.push({ step, change, probe, ends });
    this.pending = Math.min(this.pending + 1, secants.length);
  }

  /** A point's coordinates and gradient in one array. An equal array is used again, so that its conversion is done once. */
  private keep({ x, gradient }: Point): Float64Array {
    const both = new Float64Array(2 * x.length);
    both.set(x.data);
    both.set(gradient.data, x.length);
    return [...this.straightened.keys()].find((known) => sameValues(known, both)) ?? both;
  }

  /** Writes a stored point and its gradient in the internal coordinates of the point where the model Hessian was built. */
  private read(x: Vec, gradient: Vec, kept: Float64Array): void {
    const known = this.straightened.get(kept);
    [x, gradient].forEach((vector, k) =>
      vector.set(known?.[k] ?? kept.subarray(k * x.length, (k + 1) * x.length)),
    );
    if (known) return;
    this.internals?.straighten(x, gradient);
    this.straightened.set(kept, [x.toArray(), gradient.toArray()]);
  }

  /** The gradient at a point near the last one visited, as the model sees it. It lasts until the next call. */
  gradientAt(point: Point): Vec {
    if (!this.internals) return point.gradient;
    this.read(this.work, this.slope, this.keep(point));
    return this.slope;
  }

  /** Turns a step of the model's from a point into the Cartesian one to take. */
  bend(step: Vec, from: Point): Vec {
    this.internals?.bend(step, from.x);
    return step;
  }

  /** Drops every secant, as for a point that has jumped, and starts from a scale that was measured elsewhere. */
  restart(scale?: number): void {
    [this.prior, this.scale] = [scale, scale ?? 1];
    this.secants.length = this.pending = 0;
    this.anchored = false;
  }

  /** Brings the model to a point. `include` adds whatever else the basis must hold. */
  visit(at: Point, include?: (basis: Subspace) => void): void {
    const { basis, secants, internals, work, slope } = this;
    const point = at.x;
    const full = basis.size + 3 + 2 * this.pending > basis.capacity && basis.capacity < point.length;
    const anew =
      !this.anchored ||
      full ||
      this.modelHessian.space.largest(this.work.combine(1, point, -1, this.anchor)) >
        QUASI_NEWTON.refresh[basis.metric.small ? "small" : "large"];
    if (anew) {
      basis.reset(this.anchor.copy(point), this.restraint / this.scale);
      internals?.takeAt(point);
      this.straightened.clear();
      [this.anchored, this.pending, this.learnt, this.hessian] = [true, secants.length, [], []];
    }
    include?.(basis);
    basis.addGradient(this.gradientAt(at));
    const near = (end: Float64Array) => largestDifference(point.data, end) < QUASI_NEWTON.reach;
    const fresh = secants
      .slice(secants.length - this.pending)
      .filter(({ ends }) => ends?.every(near) ?? true);
    for (const { step, change, probe, ends } of fresh) {
      if (ends) {
        this.read(work, slope, ends[0]);
        this.read(step, change, ends[1]);
        change.add(-1, slope).add(this.restraint, step.add(-1, work));
      }
      basis.addDisplacement(step);
      // After an ordinary step, both of its gradients are in the basis already.
      if (anew || probe) basis.addGradient(change);
    }
    this.pending = 0;
    this.absorb(
      fresh.map(({ step, change, probe }) => ({
        step: basis.ofDisplacement(step),
        change: basis.ofGradient(change),
        probe,
      })),
    );
    this.gradient = basis.ofGradient(this.gradientAt(at));
  }

  private absorb(fresh: QuadraticModel["learnt"]): void {
    this.learnt.push(...fresh);
    // The scale is the median ratio of true to model curvature over the steps of clearly positive curvature. The starting scale counts as one more.
    const ratios = this.learnt
      .filter(({ step, change }) => aligned(step, change, QUASI_NEWTON.rescale.aligned))
      .map(({ step, change }) => Math.sqrt(inner(change, change) / inner(step, step)));
    const typical =
      ratios.length < 2 && this.prior
        ? this.prior
        : ([...ratios, ...(this.prior ? [this.prior] : [])].sort((a, b) => a - b)[ratios.length >> 1] ??
          this.scale);
    const rescaled = Math.abs(Math.log(typical / this.scale)) > QUASI_NEWTON.rescale.changeAbove;
    if (rescaled) [this.scale, this.hessian] = [typical, []];
    const { hessian, scale } = this;
    for (let size = hessian.length; size < this.basis.size; size++) {
      for (const row of hessian) row.push(0);
      hessian.push([...new Array<number>(size).fill(0), scale]);
    }
    for (const { step, change, probe } of rescaled ? this.learnt : fresh)
      updateHessian(hessian, step, change, probe);
  }

  /**
   * Writes a Newton step along some modes, damped until no atom moves more than `limit`: uphill along `climbing`, and
   * downhill along the rest, whatever the sign of their curvature. Returns its coordinates.
   */
  newtonStep(out: Vec, modes: Mode[], limit: number, climbing?: Mode, gradient = this.gradient): number[] {
    const slopes = modes.map((mode) => inner(mode.vector, gradient) * (mode === climbing ? 1 : -1));
    let step: number[] = [];
    for (
      let damping = 0, tries = 0;
      tries < QUASI_NEWTON.maxDampings;
      damping = 2 * damping + QUASI_NEWTON.flattest * this.scale, tries++
    ) {
      step = new Array<number>(this.hessian.length).fill(0);
      modes.forEach(({ value, vector }, k) => {
        const along = slopes[k] / (Math.max(Math.abs(value), QUASI_NEWTON.flattest * this.scale) + damping);
        for (let i = 0; i < step.length; i++) step[i] += along * vector[i];
      });
      if (this.modelHessian.space.largest(this.basis.displacement(out, step)) <= limit) break;
    }
    return step;
  }

  /** The change of energy that the model expects from a step. */
  expected(step: number[]): number {
    return (
      inner(step, this.gradient) +
      inner(
        step,
        this.hessian.map((row) => inner(row, step)),
      ) /
        2
    );
  }
}
