// Flies the shots in batches, relaxes where their legs stop, and sorts those minima into basins.
import { Curve } from "../../coordinates/curve.js";
import type { Point } from "../../coordinates/point.js";
import { isReaction, separationOf } from "../../ends/compare.js";
import { sameSpecies } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { FLY, type Leg, type LegSettings, flyTogether } from "./legs.js";
import type { Passage, Sample } from "./outcomes.js";
import { type Ensemble, sample } from "./sampling.js";

/** The shots that fly together. A checkpoint holds whole batches. */
const BATCH = 32;
/** The first trajectories are kept to be shown: so many, each with so many frames a leg, within so many numbers. */
const SHOWN = { count: 12, frames: 30, numbers: 300_000 };
/** A leg is relaxed to this force, in eV/Å: where bonds tell basins apart, and where positions do. */
export const QUENCH = { bonds: 0.05, positions: 1e-3 };

/** Sweeps between two reports of progress. */
const SWEEPS = 100;

/** Each worker takes whole legs. A budget needs the calls in order, so the workers then share each sweep instead. */
async function* flyAll({ evaluator, pacer }: Job, legs: Leg[], settings: LegSettings): AsyncGenerator<void> {
  const { pool, budget } = evaluator;
  if (pool && budget === Infinity) {
    const flown = legs.map((leg) => evaluator.delegate(pool, FLY, { leg, settings }, budget));
    // The first failure in the legs' order is the one that is reported.
    void Promise.allSettled(flown);
    for (const [k, leg] of flown.entries()) {
      legs[k] = await pacer.unlessAborted(leg);
      yield;
    }
    return;
  }
  const [sweeps, forgetGuesses] = [flyTogether(evaluator, legs, settings), evaluator.guesses.mark()];
  for (let sweep = 0; !(await sweeps.next()).done; sweep++) if (sweep % SWEEPS === 0) yield;
  forgetGuesses();
}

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
    const settings = {
      steps,
      stride,
      tolerance: QUENCH[byBonds ? "bonds" : "positions"],
      maxStep: modelHessian.maxStep / 3,
    };
    for (let first = kept.passages.length / 3; first < count; first += BATCH) {
      yield* job.solverState.scoped(async function* () {
        const shots = Array.from({ length: Math.min(BATCH, count - first) }, (_, k) =>
          sample(ensemble, first + k),
        );
        const starts = shots.map(({ displacement }) => {
          const curve = new Curve(space, 1);
          curve.image[0].stepFrom(saddle, 1, space.arena.copyOf(displacement));
          return curve;
        });
        await evaluator.evaluateAll(starts.map(({ image }) => image[0]));
        const legs = shots.flatMap(({ velocity }, k) =>
          [-step, step].map((step): Leg => ({
            state: starts[k].all.toArray(),
            guess: evaluator.guesses.get(starts[k].image[0].guessKey),
            velocity,
            step,
            seen: first + k < watched ? [] : undefined,
          })),
        );
        for (const flight = flyAll(job, legs, settings); !(await flight.next()).done;)
          yield { stage: "shoot", residual: 1 - first / count, curve: shown, unsaved: true };
        const found = shots.flatMap(({ velocity }, k) => {
          const energy = velocity.reduce(
            (sum, value, i) => sum + (ensemble.masses[i] * value * value) / 2,
            starts[k].image[0].energy,
          );
          const { all, image } = starts[k];
          return [
            ...legs.slice(2 * k, 2 * k + 2).map(({ state }) => (all.set(state), basinOf(image[0]))),
            energy,
          ];
        });
        kept.shown = Float64Array.from([
          ...kept.shown,
          ...legs.flatMap(({ seen = [], step }) => (step < 0 ? seen.reverse() : seen).flat()),
        ]);
        kept.passages = Float64Array.from([...kept.passages, ...found]);
      });
      yield { stage: "shoot", residual: 1 - kept.passages.length / 3 / count, curve: shown };
    }
  }
}
