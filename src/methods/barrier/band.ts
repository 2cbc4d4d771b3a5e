import { Curve } from "../../coordinates/curve.js";
import { PotentialError } from "../../errors.js";
import { added, inner, modesAcross, toUnit } from "../../math/small-algebra.js";
import { MAX_RETREATS } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { QuadraticModel } from "../../optimize/quadratic-model.js";
import { RETREAT, radiusByEnergy } from "../../optimize/trust-radius.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Vec } from "../../wasm/vec.js";
import { BAND_SEARCH } from "./tuning.js";

interface NodeState {
  model?: QuadraticModel;
  /** The planned step; what it should lower the energy by; and what sliding along the path adds to that energy. */
  step: Vec;
  gain: number;
  slide: number;
  limit: number;
  /** Where it belongs between its neighbours, from 0 to 1. */
  place: number;
}

/** An evaluated path whose nodes relax across it, each by Newton steps on a model of its own. */
export class Band {
  private readonly states: NodeState[];
  private readonly batch: Curve;
  private readonly work: Vec;
  private readonly direction: Vec;

  /**
   * @param noise A rise of the energy, in eV, that does not undo a step.
   * @param exact Whether "across" is the Cartesian right angle, which defines the minimum-energy path. Otherwise it is
   * that of the model Hessian, so that a node cannot slip off the ridge by turning some floppy group far away.
   */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly modelHessian: ModelHessian,
    readonly curve: Curve,
    private readonly noise: number,
    private readonly exact = false,
  ) {
    const { space, nodes } = curve;
    const vector = () => space.arena.vector(space.dimension);
    [this.work, this.direction] = [vector(), vector()];
    this.batch = new Curve(space, nodes);
    this.states = curve.point.map((_, node) => {
      const place = this.isEnd(node) ? 0 : this.gap(node - 1) / (this.gap(node - 1) + this.gap(node));
      return { step: vector(), gain: 0, slide: 0, limit: modelHessian.maxStep, place };
    });
  }

  isEnd(node: number): boolean {
    return node === 0 || node === this.curve.nodes - 1;
  }

  /** The length of the segment from a node to the next. */
  gap(node: number): number {
    return this.work.combine(1, this.curve.point[node + 1], -1, this.curve.point[node]).norm() || 1e-12;
  }

  modelOf(node: number): QuadraticModel {
    return (this.states[node].model ??= new QuadraticModel(
      this.modelHessian,
      this.curve.space.dimension > 3e4 ? 3 : 8,
    ));
  }

  /**
   * The unit direction of the path: along the segment to the higher neighbour, and at a maximum or minimum a blend of
   * both (Henkelman and Jónsson, J. Chem. Phys. 113, 9978). A central difference would let kinks grow. Zero at an end.
   */
  tangent(out: Vec, node: number): Vec {
    if (this.isEnd(node)) return out.fill(0);
    const { point, energies } = this.curve;
    const [back, ahead] = [-1, 1].map((side) => energies.data[node + side] - energies.data[node]);
    const lesser =
      back * ahead < 0 ? 0 : back === ahead ? 1 : Math.min(Math.abs(back / ahead), Math.abs(ahead / back));
    const [before, after] = ahead > back ? [lesser, 1] : [1, lesser];
    out.combine(after, point[node + 1], -before, point[node - 1]).add(before - after, point[node]);
    return out.scale(1 / (out.norm() || 1));
  }

  /** The derivative of the energy along the path, in eV/Å. */
  slope(node: number): number {
    return this.tangent(this.direction, node).dot(this.curve.gradient[node]);
  }

  private gradientAcross(node: number): Vec {
    return this.work.combine(1, this.curve.gradient[node], -this.slope(node), this.direction);
  }

  /** The largest force on an atom at right angles to the path, in eV/Å. */
  forceAcross(node: number): number {
    return this.curve.space.largest(this.gradientAcross(node));
  }

  /** Plans a node's step to its model's lowest point across the path, or an end's to its minimum. Returns the gain. */
  plan(node: number): number {
    const [state, model] = [this.states[node], this.modelOf(node)];
    const along = this.slope(node);
    // A step across the path also turns the tangent, and the force along the path then acts as a harmonic restraint.
    model.restraint = along === 0 ? 0 : Math.abs(along) / this.gap(along > 0 ? node : node - 1);
    model.visit(this.curve.image[node], (basis) => {
      if (this.exact)
        for (const covector of [this.gradientAcross(node), this.direction]) basis.addGradient(covector);
      else basis.addDisplacement(this.direction);
    });
    const normal = toUnit(
      this.exact ? model.basis.ofGradient(this.direction) : model.basis.ofDisplacement(this.direction),
    );
    const across = added(model.gradient, -inner(model.gradient, normal), normal);
    state.gain = Math.abs(
      model.expected(
        model.newtonStep(
          state.step,
          modesAcross(model.hessian, normal, model.scale),
          state.limit,
          undefined,
          across,
        ),
      ),
    );
    if (!this.exact) model.bend(state.step, this.curve.image[node]);
    state.slide = this.isEnd(node) ? 0 : this.addSlide(node);
    return state.gain;
  }

  /** Adds to a node's step half the way back to its place, and returns what that does to its energy. */
  private addSlide(node: number): number {
    const { point, gradient, space } = this.curve;
    const { step, place, limit } = this.states[node];
    const [before, after] = [this.gap(node - 1), this.gap(node)];
    const off = place * (before + after) - before;
    if (Math.abs(off) < BAND_SEARCH.spacingSlack[this.exact ? "exact" : "rough"] * (before + after)) return 0;
    const slide = this.work
      .combine(1, point[node + Math.sign(off)], -1, point[node])
      .scale(Math.abs(off) / 2 / (off > 0 ? after : before));
    step.add(
      1,
      slide.scale(
        Math.min(1, (this.exact ? this.modelHessian.maxStep : limit) / (space.largest(slide) || 1)),
      ),
    );
    return slide.dot(gradient[node]);
  }

  /** Takes the planned steps of some nodes, in one batch of force calls. A step that goes uphill is only learnt from. */
  async advance(nodes: number[]): Promise<void> {
    const { curve, batch, states } = this;
    for (let failures = 0; ; failures++) {
      nodes.forEach((node, k) => batch.image[k].stepFrom(curve.image[node], 1, states[node].step));
      try {
        await this.evaluator.evaluate(batch, 0, nodes.length, (k) => nodes[k]);
        break;
      } catch (error) {
        if (!(error instanceof PotentialError) || error.node === undefined || failures >= MAX_RETREATS)
          throw error;
        states[error.node].step.scale(RETREAT);
      }
    }
    const { maxStep } = this.modelHessian;
    nodes.forEach((node, k) => {
      const state = states[node];
      // Late in an exact search, what a slide does to the energy is too uncertain to judge the far smaller step by.
      const fall =
        this.exact && state.slide
          ? state.gain
          : curve.energies.data[node] - batch.energies.data[k] + state.slide + this.noise;
      const length = curve.space.largest(state.step);
      this.modelOf(node).learn(curve.image[node], batch.image[k], fall < 0);
      state.limit = radiusByEnergy(state.limit, length, fall, state.gain, maxStep);
      if (fall >= 0) curve.image[node].copy(batch.image[k]);
    });
  }
}
