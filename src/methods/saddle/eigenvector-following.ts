import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { type Mode, added, inner, modesAcross, modesOf, toUnit } from "../../math/small-algebra.js";
import { tryEvaluate } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { QuadraticModel } from "../../optimize/quadratic-model.js";
import { RETREAT, radiusByGradient } from "../../optimize/trust-radius.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import type { Vec } from "../../wasm/vec.js";

const MAX_STEPS = 300;
const MAX_PROBES = 5;
/** A probe's length, as a share of the longest step. */
const PROBE = 0.02;
/** The search gives up after this many steps in a row without a negative curvature. */
const MAX_CONVEX = 12;
/** A negative mode goes on from the last one if their cosine is above this. */
const SAME_MODE = 0.2;
/** Probing ends when the mode has less than this share of its square outside what has been probed. */
const SETTLED_MODE = 0.04;

/** Eigenvector following from one point, with the mode refined by Davidson's method on differences of the gradient. */
export class SaddleSearch {
  /** The present point, evaluated. */
  readonly here: Point;
  /** The direction that is being climbed. */
  readonly mode: Vec;
  private readonly trial: Point;
  private readonly model: QuadraticModel;
  private readonly step: Vec;

  private readonly maxStep: number;

  constructor(
    private readonly evaluator: Evaluator,
    modelHessian: ModelHessian,
  ) {
    const { space } = evaluator;
    this.maxStep = modelHessian.maxStep;
    [this.here, this.trial] = [new Point(space), new Point(space)];
    [this.mode, this.step] = [space.arena.vector(space.dimension), space.arena.vector(space.dimension)];
    this.model = new QuadraticModel(
      modelHessian,
      space.dimension > 3e4 ? 12 : space.dimension > 240 ? 24 : 40,
    );
  }

  /** The model's modes here, and the one among them that goes on from the last. */
  private survey(): { modes: Mode[]; climbing: Mode; lowest: Mode } {
    const { model, here, mode } = this;
    model.visit(here.x, here.gradient, (basis) => basis.addDisplacement(mode));
    const last = toUnit(model.basis.ofDisplacement(mode));
    const modes = modesOf(model.hessian);
    const negative = modes.filter(({ value }) => value < 0);
    const overlap = ({ vector }: Mode) => Math.abs(inner(vector, last));
    const closest = (among: Mode[]) =>
      among.reduce((best, one) => (overlap(one) > overlap(best) ? one : best));
    if (negative.length > 0 && overlap(closest(negative)) > SAME_MODE)
      return { modes, climbing: closest(negative), lowest: modes[0] };
    // Where nothing near the mode curves down yet, the search keeps to its direction, and relaxes across it.
    const across = modesAcross(model.hessian, last, 0.1 * model.scale);
    return { modes: across, climbing: closest(across), lowest: modes[0] };
  }

  private async tryStep(probe: boolean): Promise<void> {
    const { here, trial, step } = this;
    for (let failures = 0; ; failures++, step.scale(RETREAT)) {
      trial.stepFrom(here, 1, step);
      if (await tryEvaluate(this.evaluator, trial, failures)) break;
    }
    this.model.learn(here.x, here.gradient, trial.x, trial.gradient, probe);
  }

  /** Measures the curvature along the mode, and then along whatever corrects the mode most, until little does. */
  private async probe(most: number): Promise<void> {
    const { model, step, mode, here } = this;
    const probed: number[][] = [];
    model.visit(here.x, here.gradient, (basis) => basis.addDisplacement(mode));
    let wanted = toUnit(model.basis.ofDisplacement(mode));
    while (probed.length < most) {
      const fresh = probed.reduce((rest, earlier) => added(rest, -inner(rest, earlier), earlier), wanted);
      if (inner(fresh, fresh) < SETTLED_MODE) break;
      probed.push(toUnit(fresh));
      model.basis.displacement(step, fresh);
      step.scale((PROBE * this.maxStep) / this.evaluator.space.largest(step));
      const { edition } = model.basis.metric;
      await this.tryStep(true);
      const { climbing, lowest } = this.survey();
      if (model.basis.metric.edition !== edition) break;
      wanted = (climbing.value < 0 ? climbing : lowest).vector;
    }
  }

  /** Climbs from `here` along `mode`, and tells whether it reached a point with no force and a negative curvature. */
  async *climb(tolerance: number, scale: number, ceiling: number, path: Curve): Solver<boolean> {
    const { model, here, trial, step, evaluator } = this;
    const { space } = evaluator;
    model.restart(scale);
    await this.probe(MAX_PROBES);
    let limit = this.maxStep / 2;
    let [convex, sinceProbe] = [0, 0];
    for (let count = 0; count < MAX_STEPS; count++) {
      const force = here.maxForce;
      let { modes, climbing } = this.survey();
      if (force <= tolerance ? sinceProbe > 0 : climbing.value >= 0 && sinceProbe > 1) {
        await this.probe(force <= tolerance && climbing.value < 0 ? 1 : MAX_PROBES);
        ({ modes, climbing } = this.survey());
        sinceProbe = 0;
      }
      if (force <= tolerance) return climbing.value < 0;
      convex = climbing.value < 0 ? 0 : convex + 1;
      if (convex > MAX_CONVEX || here.energy > ceiling) return false;
      if (climbing.value < 0) model.basis.displacement(this.mode, climbing.vector);

      const taken = model.newtonStep(step, modes, limit, climbing);
      const before = model.gradient;
      const expected = added(
        before,
        1,
        model.hessian.map((row) => inner(row, taken)),
      );
      await this.tryStep(false);
      const miss = added(model.basis.ofGradient(trial.gradient), -1, expected);
      const error = Math.sqrt(inner(miss, miss) / inner(before, before));
      limit = radiusByGradient(limit, space.largest(step), error, this.maxStep);
      here.copy(trial);
      sinceProbe++;
      yield { stage: "saddle", residual: here.maxForce, curve: path };
    }
    return false;
  }
}
