import type { Vec } from "../../wasm/vec.js";
import { Curve } from "../curve.js";
import type { Solver } from "../job.js";
import { tryEvaluate } from "../minimise.js";
import type { Sampler } from "../sampler.js";
import { LocalModel } from "./local-model.js";
import { type Mode, added, inner, modesAcross, modesOf, toUnit } from "../small-algebra.js";
import type { Terrain } from "./terrain.js";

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
  readonly here: Curve;
  /** The direction that is being climbed. */
  readonly mode: Vec;
  private readonly trial: Curve;
  private readonly model: LocalModel;
  private readonly step: Vec;

  private readonly longest: number;

  constructor(
    private readonly sampler: Sampler,
    terrain: Terrain,
  ) {
    const { space } = sampler;
    this.longest = terrain.longest;
    [this.here, this.trial] = [new Curve(space, 1), new Curve(space, 1)];
    [this.mode, this.step] = [space.arena.vector(space.dimension), space.arena.vector(space.dimension)];
    this.model = new LocalModel(terrain, space.dimension > 3e4 ? 12 : space.dimension > 240 ? 24 : 40);
  }

  /** The model's modes here, and the one among them that goes on from the last. */
  private survey(): { modes: Mode[]; climbing: Mode; lowest: Mode } {
    const { model, here, mode } = this;
    model.visit(here.point[0], here.gradient[0], (basis) => basis.addDisplacement(mode));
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
    for (let failures = 0; ; failures++, step.scale(0.4)) {
      trial.point[0].combine(1, here.point[0], 1, step);
      if (await tryEvaluate(this.sampler, trial, failures)) break;
    }
    this.model.learn(here.point[0], here.gradient[0], trial.point[0], trial.gradient[0], probe);
  }

  /** Measures the curvature along the mode, and then along whatever corrects the mode most, until little does. */
  private async probe(most: number): Promise<void> {
    const { model, step, mode, here } = this;
    const probed: number[][] = [];
    model.visit(here.point[0], here.gradient[0], (basis) => basis.addDisplacement(mode));
    let wanted = toUnit(model.basis.ofDisplacement(mode));
    while (probed.length < most) {
      const fresh = probed.reduce((rest, earlier) => added(rest, -inner(rest, earlier), earlier), wanted);
      if (inner(fresh, fresh) < SETTLED_MODE) break;
      probed.push(toUnit(fresh));
      model.basis.displacement(step, fresh);
      step.scale((PROBE * this.longest) / this.sampler.space.largest(step));
      const { edition } = model.basis.metric;
      await this.tryStep(true);
      const { climbing, lowest } = this.survey();
      if (model.basis.metric.edition !== edition) break;
      wanted = (climbing.value < 0 ? climbing : lowest).vector;
    }
  }

  /** Climbs from `here` along `mode`, and tells whether it reached a point with no force and a negative curvature. */
  async *climb(tolerance: number, scale: number, ceiling: number, path: Curve): Solver<boolean> {
    const { model, here, trial, step, sampler } = this;
    const { space } = sampler;
    model.restart(scale);
    await this.probe(MAX_PROBES);
    let limit = this.longest / 2;
    let [convex, sinceProbe] = [0, 0];
    for (let count = 0; count < MAX_STEPS; count++) {
      const force = space.largest(here.gradient[0]);
      let { modes, climbing } = this.survey();
      if (force <= tolerance ? sinceProbe > 0 : climbing.value >= 0 && sinceProbe > 1) {
        await this.probe(force <= tolerance && climbing.value < 0 ? 1 : MAX_PROBES);
        ({ modes, climbing } = this.survey());
        sinceProbe = 0;
      }
      if (force <= tolerance) return climbing.value < 0;
      convex = climbing.value < 0 ? 0 : convex + 1;
      if (convex > MAX_CONVEX || here.energies.data[0] > ceiling) return false;
      if (climbing.value < 0) model.basis.displacement(this.mode, climbing.vector);

      const taken = model.newtonStep(step, modes, limit, climbing);
      const before = model.gradient;
      const expected = added(
        before,
        1,
        model.hessian.map((row) => inner(row, taken)),
      );
      await this.tryStep(false);
      const miss = added(model.basis.ofGradient(trial.gradient[0]), -1, expected);
      const surprise = Math.sqrt(inner(miss, miss) / inner(before, before));
      const length = space.largest(step);
      // The surprise is how far the new gradient is from the model's, over the old gradient.
      limit =
        surprise > 1.5
          ? Math.max(length / 2, this.longest / 10)
          : surprise < 0.7
            ? Math.min(this.longest, Math.max(limit, 2 * length))
            : limit;
      here.copy(trial);
      sinceProbe++;
      yield { stage: "saddle", residual: space.largest(here.gradient[0]), curve: path };
    }
    return false;
  }
}
