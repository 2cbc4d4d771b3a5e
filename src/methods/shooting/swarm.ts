// Flies the shots in batches, relaxes where their legs stop, and sorts those minima into basins.
import { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { isReaction, separationOf } from "../../ends/compare.js";
import { sameSpecies } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { minimise } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { PointEvaluator } from "../../runtime/evaluator.js";
import type { Job } from "../../runtime/job.js";
import { inLockstep } from "../../runtime/lockstep.js";
import type { Solver } from "../../runtime/solver.js";
import { verletStepper } from "../dynamics/verlet.js";
import type { Passage, Sample } from "./outcomes.js";
import { type Ensemble, sample } from "./sampling.js";

/** The shots that fly together. A checkpoint holds whole batches. */
const BATCH = 32;
/** The first trajectories are kept to be shown: so many, each with so many frames a leg, within so many numbers. */
const SHOWN = { count: 12, frames: 30, numbers: 300_000 };
/** A leg is relaxed to this force, in eV/Å: where bonds tell basins apart, and where positions do. */
export const QUENCH = { bonds: 0.05, positions: 1e-3 };

export class Swarm {
  /** Each passage's three numbers, each basin's minimum as the content of a curve of one node, and the time, energy and coordinates of each frame that is shown. */
  private readonly kept;

  constructor(private readonly job: Job) {
    this.kept = job.solverState.arrays("shoot", ["passages", "basins", "shown"]);
  }

  get passages(): Passage[] {
    const { passages } = this.kept;
    return Array.from({ length: passages.length / 3 }, (_, k) => ({
      from: passages[3 * k],
      to: passages[3 * k + 1],
      energy: passages[3 * k + 2],
    }));
  }

  get basins(): Molecule[] {
    const { space } = this.job;
    return space.arena.scoped(() =>
      space.arena
        .copyOf(this.kept.basins)
        .rows(Curve.size(space, 1))
        .map((all) => new Curve(space, 1, all).image[0].frame()),
    );
  }

  /** The first few trajectories, from their backward end to their forward one. */
  get samples(): Sample[] {
    const [{ space }, { shown }] = [this.job, this.kept];
    const samples: Sample[] = [];
    space.arena.scoped(() => {
      const x = space.arena.vector(space.dimension);
      for (let at = 0, width = x.length + 2; at < shown.length; at += width) {
        if (!(shown[at] > shown[at - width])) samples.push({ timesFs: [], energies: [], frames: [] });
        const { timesFs, energies, frames } = samples[samples.length - 1];
        timesFs.push(shown[at]);
        energies.push(shown[at + 1]);
        frames.push(space.decode(x.set(shown.subarray(at + 2, at + width))));
      }
    });
    return samples;
  }

  private addBasin(minimum: Point): void {
    const { space } = this.job;
    const curve = new Curve(space, 1);
    curve.image[0].copy(minimum);
    this.kept.basins = Float64Array.from([...this.kept.basins, ...curve.all.data]);
  }

  /**
   * Goes on until there are `count` passages, each of `steps` steps both ways.
   * @param feet The minima below the saddle, which are basins 0 and 1.
   */
  async *run(
    saddle: Point,
    feet: Point[],
    modelHessian: ModelHessian,
    ensemble: Ensemble,
    count: number,
    steps: number,
    step: number,
  ): Solver {
    const { job, kept } = this;
    const { space, evaluator, ends: shown } = job;
    if (kept.basins.length === 0) for (const foot of feet) this.addBasin(foot);
    const { basins } = this;
    const byBonds = isReaction(basins[0], basins[1]);
    const apart = (a: Molecule, b: Molecule) => separationOf(a, b, space, modelHessian.invariant);
    const near = Math.min(modelHessian.maxStep, apart(basins[0], saddle.bareFrame()) / 2);
    const basinOf = (minimum: Point) => {
      const frame = minimum.frame();
      const known = basins.findIndex((basin) =>
        byBonds ? sameSpecies(frame, basin) : apart(frame, basin) < near,
      );
      if (known < 0) this.addBasin(minimum);
      return known < 0 ? basins.push(frame) - 1 : known;
    };
    const stride = Math.ceil(steps / SHOWN.frames);
    const watched = Math.min(SHOWN.count, Math.floor(SHOWN.numbers / (2 * SHOWN.frames * space.dimension)));
    const leg =
      (state: Point, velocity: Float64Array, sense: number, seen?: number[][]) =>
      async (own: PointEvaluator) => {
        const advance = verletStepper(own, state, space.arena.copyOf(velocity), sense * step);
        for (let taken = 0; taken <= steps; taken++) {
          if (taken > 0) await advance();
          const row = () => [(sense * taken * step) / units.fs, state.energy, ...state.x.data];
          if (taken % stride === 0 && (taken > 0 || sense > 0)) seen?.push(row());
        }
        const quench = minimise(own, state, QUENCH[byBonds ? "bonds" : "positions"], "relax", {
          shown,
          maxStep: modelHessian.maxStep / 3,
        });
        while (!(await quench.next()).done);
      };
    for (let first = kept.passages.length / 3; first < count; first += BATCH) {
      yield* job.solverState.scoped(async function* () {
        const shots = Array.from({ length: Math.min(BATCH, count - first) }, (_, k) =>
          sample(ensemble, first + k),
        );
        const starts = shots.map(({ displacement }) =>
          new Point(space).stepFrom(saddle, 1, space.arena.copyOf(displacement)),
        );
        await evaluator.evaluateAll(starts);
        const stops = starts.map((start) => [0, 1].map(() => new Point(space).copy(start)));
        const seen = shots.slice(0, Math.max(0, watched - first)).map((): number[][] => []);
        const sweeps = inLockstep(
          evaluator,
          stops.flatMap((pair, k) =>
            pair.map((state, side) => leg(state, shots[k].velocity, side ? 1 : -1, seen[k])),
          ),
        );
        for (let sweep = 0; !(await sweeps.next()).done; sweep++)
          if (sweep % 100 === 0)
            yield { stage: "shoot", residual: 1 - first / count, curve: shown, unsaved: true };
        const found = shots.flatMap(({ velocity }, k) => [
          ...stops[k].map(basinOf),
          velocity.reduce(
            (sum, value, i) => sum + (ensemble.masses[i] * value * value) / 2,
            starts[k].energy,
          ),
        ]);
        kept.shown = Float64Array.from([
          ...kept.shown,
          ...seen.flatMap((rows) => rows.sort((a, b) => a[0] - b[0]).flat()),
        ]);
        kept.passages = Float64Array.from([...kept.passages, ...found]);
      });
      yield { stage: "shoot", residual: 1 - kept.passages.length / 3 / count, curve: shown };
    }
  }
}
