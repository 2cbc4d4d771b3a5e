import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { noise } from "../../math/random.js";
import { type Mode, added, inner, modesAcross, modesOf, toUnit } from "../../math/small-algebra.js";
import { length, pointAt } from "../../math/vec3.js";
import type { Spectrum } from "../../optimize/hessian.js";
import { tryEvaluate } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { hinders, measureNoise } from "../../optimize/noise.js";
import { QuadraticModel } from "../../optimize/quadratic-model.js";
import { RETREAT, radiusByGradient } from "../../optimize/trust-radius.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import type { Vec } from "../../wasm/vec.js";
import { SADDLE_SEARCH } from "./tuning.js";

/** How a climb ended: at a saddle, as near to one as the forces' noise allows, or nowhere. */
export type Climb = "saddle" | "noisy" | "lost";

export interface ClimbSettings {
  tolerance: number;
  /** The climb gives up above this energy. */
  ceiling: number;
  /** The curve that progress reports show. */
  shown: Curve;
  /** The true curvatures over the model Hessian's, if that was measured nearby. */
  scale?: number;
  /** A second mode is probed for a ridge if the model has its curvature below this share of the scale. Default 0. */
  suspect?: number;
  /** Whether the model has already measured the mode here, by `seekLowest` or `adopt`. */
  known?: boolean;
}

/** The part of a vector at right angles to some orthonormal ones. */
function orthogonalPart(known: number[][], vector: number[]): number[] {
  return known.reduce((rest, earlier) => added(rest, -inner(rest, earlier), earlier), vector);
}

/** Eigenvector following from one point, with the mode refined by Davidson's method on differences of the gradient. */
export class SaddleSearch {
  /** The present point, evaluated. */
  readonly here: Point;
  /** The direction that is being climbed. */
  readonly mode: Vec;
  /** The noise in the forces, in eV/Å, if it had to be measured. */
  noise = 0;
  /** The point of least force among those with a negative curvature. */
  private readonly best: Point;
  private readonly trial: Point;
  private readonly model: QuadraticModel;
  private readonly step: Vec;

  private readonly maxStep: number;
  private readonly molecular: boolean;

  constructor(
    private readonly evaluator: Evaluator,
    modelHessian: ModelHessian,
  ) {
    const { space } = evaluator;
    this.maxStep = modelHessian.maxStep;
    this.molecular = modelHessian.curvilinear;
    [this.here, this.trial, this.best] = [0, 1, 2].map(() => new Point(space));
    [this.mode, this.step] = [space.arena.vector(space.dimension), space.arena.vector(space.dimension)];
    this.model = new QuadraticModel(
      modelHessian,
      space.dimension > 3e4 ? 12 : space.dimension > 240 ? 24 : 40,
    );
  }

  /** The model's modes here, and the one among them that goes on from the last. */
  private currentModes(): { modes: Mode[]; climbing: Mode; lowest: Mode } {
    const { model, here, mode } = this;
    model.visit(here, (basis) => basis.addDisplacement(mode));
    const last = toUnit(model.basis.ofDisplacement(mode));
    const modes = modesOf(model.hessian);
    const negative = modes.filter(({ value }) => value < 0);
    const overlap = ({ vector }: Mode) => Math.abs(inner(vector, last));
    const closest = (among: Mode[]) =>
      among.reduce((best, one) => (overlap(one) > overlap(best) ? one : best));
    if (negative.length > 0 && overlap(closest(negative)) > SADDLE_SEARCH.sameMode)
      return { modes, climbing: closest(negative), lowest: modes[0] };
    // Where nothing near the mode curves down yet, the search keeps to its direction, and relaxes across it.
    const across = modesAcross(model.hessian, last, 0.1 * model.scale);
    return { modes: across, climbing: closest(across), lowest: modes[0] };
  }

  private async tryStep(probe: boolean): Promise<void> {
    const { here, trial, step } = this;
    this.model.bend(step, here);
    for (let failures = 0; ; failures++, step.scale(RETREAT)) {
      trial.stepFrom(here, 1, step);
      if (await tryEvaluate(this.evaluator, trial, failures)) break;
    }
    this.model.learn(here, trial, probe);
  }

  private async probeAlong(direction: number[]): Promise<void> {
    const { step, model, evaluator } = this;
    model.basis.displacement(step, direction);
    step.scale((SADDLE_SEARCH.probeLength * this.maxStep) / evaluator.space.largest(step));
    await this.tryStep(true);
  }

  /**
   * At a point with no force, looks for a second negative curvature, and if it measures one steps down it and says so.
   * During a climb the force dies away along every stable mode and grows along a ridge's, so it probes along the force that is left.
   */
  private async leaveRidge(suspect: number): Promise<boolean> {
    const { model, here, trial, step } = this;
    let { modes, climbing } = this.currentModes();
    let direction = added(model.gradient, -inner(model.gradient, climbing.vector), climbing.vector);
    for (
      let count = 0;
      count < SADDLE_SEARCH.maxProbes && inner(direction, direction) > 0 && modes.length > 1;
      count++
    ) {
      await this.probeAlong(direction);
      const moved = trial.x.add(-1, here.x);
      const curvature = (trial.gradient.dot(moved) - here.gradient.dot(moved)) / moved.dot(moved);
      if (curvature < -SADDLE_SEARCH.ridge.curvature && count > 0) {
        step.scale(
          ((here.gradient.dot(moved) > 0 ? -1 : 1) * SADDLE_SEARCH.ridge.step) / SADDLE_SEARCH.probeLength,
        );
        await this.tryStep(false);
        here.copy(trial);
        return true;
      }
      ({ modes, climbing } = this.currentModes());
      const [second] = modes.filter((mode) => mode !== climbing);
      if (second.value > suspect * model.scale) break;
      direction = second.vector;
    }
    return false;
  }

  /** Measures the curvature along the mode, and then along whatever corrects the mode most, until little does. */
  private async probe(most: number): Promise<void> {
    const { model, mode, here } = this;
    const probed: number[][] = [];
    model.visit(here, (basis) => basis.addDisplacement(mode));
    let wanted = toUnit(model.basis.ofDisplacement(mode));
    while (probed.length < most) {
      const fresh = orthogonalPart(probed, wanted);
      if (inner(fresh, fresh) < SADDLE_SEARCH.settledMode) break;
      probed.push(toUnit(fresh));
      const { edition } = model.basis.metric;
      await this.probeAlong(fresh);
      const { climbing, lowest } = this.currentModes();
      if (model.basis.metric.edition !== edition) break;
      wanted = (climbing.value < 0 ? climbing : lowest).vector;
    }
  }

  /**
   * Moves `here` a little at random, most where the mode moves atoms and where the structure is soft. On a line of
   * symmetry there is no force to leave it by, so a climb along one may end on a ridge. Off it, a ridge repels.
   */
  async pushOffSymmetry(): Promise<void> {
    const { here, step, mode, model, evaluator } = this;
    const { space } = evaluator;
    const moves = Array.from(space.spread(mode.data));
    const floor = (this.molecular ? SADDLE_SEARCH.push.everyAtom : 0) * space.largest(mode);
    const random = noise(space.dimension, 3);
    space.free.forEach((k, i) => (random[i] *= floor + length(pointAt(moves, Math.floor(k / 3)))));
    for (let i = space.free.length; i < random.length; i++) random[i] *= space.largest(mode);
    model.restart();
    model.basis.reset(here.x);
    model.basis.addGradient(step.set(random));
    model.basis.displacement(step, [1]);
    if (model.basis.size > 0)
      here.x.add((SADDLE_SEARCH.push.length * this.maxStep) / space.largest(step), step);
    await evaluator.evaluateOne(here);
  }

  /** Sets `mode` to the lowest one at `here`, by Lanczos's method from the mode that it holds. */
  async seekLowest(): Promise<void> {
    const { model, mode, here } = this;
    const probed: number[][] = [];
    model.restart();
    model.visit(here, (basis) => basis.addDisplacement(mode));
    const { edition } = model.basis.metric;
    let fresh = model.basis.ofDisplacement(mode);
    while (
      probed.length < SADDLE_SEARCH.lanczosSteps &&
      inner(fresh, fresh) > 1e-12 &&
      model.basis.metric.edition === edition
    ) {
      probed.push(toUnit(fresh));
      await this.probeAlong(fresh);
      model.visit(here);
      const [lowest] = modesOf(model.hessian);
      model.basis.displacement(mode, lowest.vector);
      fresh = orthogonalPart(probed, lowest.vector);
      if (lowest.value < 0 && inner(fresh, fresh) < SADDLE_SEARCH.settledMode) return;
    }
  }

  /** Takes the lowest modes of a measured Hessian at `here` as known, and the first as the one to climb. */
  adopt({ curvatures, modes }: Spectrum): void {
    const { model, here, trial, step } = this;
    model.restart();
    for (let k = Math.min(modes.length, SADDLE_SEARCH.adoptedModes) - 1; k >= 0; k--) {
      step.set(modes[k]).scale(SADDLE_SEARCH.probeLength * this.maxStep);
      trial.stepFrom(here, 1, step).gradient.combine(1, here.gradient, curvatures[k], step);
      model.learn(here, trial, true);
    }
    this.mode.set(modes[0]);
  }

  /** Climbs from `here` along `mode`, to a point with no force and a negative curvature. */
  async *climb({ tolerance, ceiling, shown, scale, suspect = 0, known }: ClimbSettings): Solver<Climb> {
    const { model, here, trial, best, step, evaluator } = this;
    const { space } = evaluator;
    if (!known) {
      model.restart(scale);
      await this.probe(SADDLE_SEARCH.firstProbes);
    }
    let limit = this.maxStep / 2;
    let [convex, sinceProbe, ridges, least, mark, stagnant] = [0, 0, 0, Infinity, Infinity, 0];
    for (
      let count = 0;
      count < (this.molecular ? SADDLE_SEARCH.maxSteps.molecule : SADDLE_SEARCH.maxSteps.other);
      count++
    ) {
      const force = here.maxForce;
      let { modes, climbing } = this.currentModes();
      if (
        force <= tolerance ? sinceProbe > 0 : climbing.value >= 0 && sinceProbe > SADDLE_SEARCH.unprobedSteps
      ) {
        await this.probe(force <= tolerance && climbing.value < 0 ? 1 : SADDLE_SEARCH.maxProbes);
        ({ modes, climbing } = this.currentModes());
        sinceProbe = 0;
      }
      if (force <= tolerance) {
        if (climbing.value >= 0) return "lost";
        model.basis.displacement(this.mode, climbing.vector);
        if (!(await this.leaveRidge(suspect))) return "saddle";
        if (++ridges > SADDLE_SEARCH.maxRidges) return "lost";
        [least, mark, stagnant, sinceProbe] = [Infinity, Infinity, 0, 1];
        continue;
      }
      if (climbing.value < 0 && force < least) least = best.copy(here).maxForce;
      [mark, stagnant] = least < mark / 2 ? [least, 0] : [mark, stagnant + 1];
      convex = climbing.value < 0 ? 0 : convex + 1;
      const lost =
        convex > SADDLE_SEARCH.maxConvexSteps ||
        (this.molecular && stagnant > SADDLE_SEARCH.maxSteps.stagnant) ||
        here.energy > ceiling;
      if (least < SADDLE_SEARCH.stagnant.force && (lost || stagnant === SADDLE_SEARCH.stagnant.steps)) {
        this.noise ||= await measureNoise(evaluator, best);
        if (hinders(this.noise, tolerance)) {
          here.copy(best);
          return "noisy";
        }
      }
      if (lost) return "lost";
      if (climbing.value < 0) model.basis.displacement(this.mode, climbing.vector);

      const taken = model.newtonStep(step, modes, limit, climbing);
      const before = model.gradient;
      const expected = added(
        before,
        1,
        model.hessian.map((row) => inner(row, taken)),
      );
      await this.tryStep(false);
      const miss = added(model.basis.ofGradient(model.gradientAt(trial)), -1, expected);
      const error = Math.sqrt(inner(miss, miss) / inner(before, before));
      limit = radiusByGradient(limit, space.largest(step), error, this.maxStep);
      here.copy(trial);
      sinceProbe++;
      yield { stage: "saddle", residual: here.maxForce, curve: shown };
    }
    return "lost";
  }
}
