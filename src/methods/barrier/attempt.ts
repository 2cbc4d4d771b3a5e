// One attempt on one band: relax its top roughly, climb from each peak that could be the highest, and judge the result.
import type { Curve } from "../../coordinates/curve.js";
import { PotentialError } from "../../errors.js";
import { confirmedCold } from "../../optimize/cold-start.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { SaddleSearch } from "../saddle/eigenvector-following.js";
import { Band } from "./band.js";
import type { JoinCheck } from "./joining.js";
import { type Peak, peaksOf } from "./peaks.js";
import { BAND_SEARCH } from "./tuning.js";

/** How far a band is relaxed before a climb. */
export interface Effort {
  /** A node is relaxed enough when its next step would gain less than this share of the barrier's height. */
  gain: number;
  sweeps: number;
  /** Whether all the nodes move, the ends too, or only those near the top. */
  everyNode?: boolean;
}
export const EFFORTS = {
  quick: { gain: 0.05, sweeps: 4 },
  plain: { gain: 0.01, sweeps: 24 },
  thorough: { gain: 0.005, sweeps: 24, everyNode: true },
};

export class Attempt {
  /** The node of the highest saddle found, and the direction that was climbed to it. */
  saddle: { node: number; mode: Float64Array } | undefined;
  /** False if a climb that mattered failed, or strayed so far from the band that it may have left the path. */
  sound = true;
  /** What the potential threw, if that ended a climb. */
  failure: PotentialError | undefined;
  /** The noise in the forces, in eV/Å, if that kept a saddle from converging. */
  noise = 0;
  /** Whether the saddle's descents come to the two ends, if that was tried. */
  joined: boolean | undefined;
  readonly band: Band;
  /** The nodes that are saddles, and stay where they are, with their modes. */
  readonly pinned = new Map<number, Float64Array>();
  /** Whether a saddle lay well off the band, as it does beside a ridge. */
  private sidestepped = false;
  private readonly search: SaddleSearch;

  constructor(
    private readonly job: Job,
    private readonly modelHessian: ModelHessian,
    readonly curve: Curve,
    private readonly tolerance: number,
    private readonly check?: JoinCheck,
  ) {
    const { evaluator } = job;
    this.band = new Band(evaluator, modelHessian, curve, tolerance ** 2);
    this.search = new SaddleSearch(evaluator, modelHessian);
  }

  /** The energy of the saddle. */
  get energy(): number {
    return this.saddle ? this.curve.energies.data[this.saddle.node] : -Infinity;
  }

  private heightOf(top: number): number {
    const { energies, nodes } = this.curve;
    const ends = [energies.data[0], energies.data[nodes - 1]];
    return Math.max(top - Math.max(...ends), 0.1 * Math.abs(top - Math.min(...ends)), this.tolerance ** 2);
  }

  /** Whether the path has a valley between its saddle and another peak. */
  get stepwise(): boolean {
    const saddle = this.saddle?.node ?? 0;
    const energies = this.curve.energies.toList();
    return peaksOf(this.band).some(({ segment, energy }) => {
      const between =
        segment < saddle ? energies.slice(segment + 1, saddle) : energies.slice(saddle + 1, segment + 1);
      return energy - Math.min(...between) > BAND_SEARCH.dip * this.heightOf(this.energy);
    });
  }

  private async *relax({ gain, sweeps, everyNode }: Effort): Solver {
    const { band, curve, pinned } = this;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const energies = curve.energies.toList();
      const peaks = peaksOf(band);
      const top = Math.max(this.energy, peaks[0]?.energy ?? energies[curve.highest]);
      const height = this.heightOf(top);
      const high = peaks.filter(({ energy }) => energy > top - BAND_SEARCH.nearTop * height);
      const matters = (node: number) =>
        energies[node] > top - BAND_SEARCH.nearTop * height ||
        high.some(({ segment, fraction }) => Math.abs(segment + fraction - node) < 1.5);
      const active = energies
        .map((_, node) => node)
        .filter((node) => !pinned.has(node) && (everyNode || (!band.isEnd(node) && matters(node))))
        .filter((node) => band.plan(node) > gain * Math.max(height, 3 * (top - energies[node])));
      if (active.length === 0) return;
      await band.advance(active);
      yield { stage: "path", residual: Math.max(...active.map((node) => band.forceAcross(node))), curve };
    }
  }

  /** Climbs from a peak, and puts the saddle in place of the nearest node. */
  private async *climbFrom({ segment, fraction, energy }: Peak): Solver<boolean> {
    const { band, curve, search } = this;
    const { here, mode } = search;
    const node = Math.max(1, Math.min(curve.nodes - 2, Math.round(segment + fraction)));
    const height = this.heightOf(energy);
    here.copy(curve.image[node]);
    band.tangent(mode, node);
    if (Math.abs(segment + fraction - node) > BAND_SEARCH.onNode) {
      here.between(curve.image[segment], curve.image[segment + 1], fraction);
      mode.combine(1, curve.point[segment + 1], -1, curve.point[segment]);
    }
    try {
      await search.pushOffSymmetry();
      // Between two nodes that have slid far apart, the straight line may run through a clash.
      if (here.energy > energy + height) here.copy(curve.image[node]);
      const settings = {
        tolerance: this.tolerance,
        ceiling: Math.max(energy, here.energy) + height,
        shown: curve,
        scale: band.modelOf(node).scale,
      };
      const outcome = yield* confirmedCold(
        this.job,
        here,
        () => search.climb(settings),
        (climb) => climb === "saddle",
      );
      if (outcome === "lost") return false;
      if (outcome === "noisy") this.noise = search.noise;
    } catch (error) {
      if (!(error instanceof PotentialError)) throw error;
      this.failure = error;
      return false;
    }
    const [found, before] = [here.energy, this.energy];
    const spacing = (band.gap(node - 1) + band.gap(node)) / 2;
    const moved = curve.point[node].add(-1, here.x).norm();
    const strayed = moved > BAND_SEARCH.strayed.spacings * spacing;
    this.sidestepped ||= moved > BAND_SEARCH.sidestep * spacing;
    if (strayed && Math.abs(found - energy) > BAND_SEARCH.strayed.energy * height) this.sound = false;
    curve.image[node].copy(here);
    const saddle = { node, mode: mode.toArray() };
    this.pinned.set(node, saddle.mode);
    if (this.check?.reaction && !this.noise) this.joined = yield* this.check.joins(here, saddle.mode, curve);
    if (found > before || this.joined) this.saddle = saddle;
    return true;
  }

  /** Climbs from each peak that could be above the saddle so far. */
  async *climbPeaks({ gain, sweeps }: Effort = EFFORTS.plain): Solver {
    const { pinned } = this;
    for (let climbs = 0; climbs < BAND_SEARCH.maxClimbs; climbs++) {
      const least = this.saddle
        ? this.energy - BAND_SEARCH.rivalPeak * this.heightOf(this.energy)
        : -Infinity;
      const peak = peaksOf(this.band).find(
        ({ segment, energy }) => !pinned.has(segment) && !pinned.has(segment + 1) && energy > least,
      );
      if (!peak) break;
      if (!(yield* this.climbFrom(peak))) {
        this.sound &&= peak.energy < this.energy;
        return;
      }
      // Descents have shown that this saddle joins the ends, so the band's other peaks do not matter.
      if (this.joined) return void (this.sound = true);
      if (this.joined === false && this.check?.reaction) break;
      yield* this.relax({ gain, sweeps });
    }
    // An inner node that stays well above the saddle stands on a higher barrier, or the saddle is off the path.
    const above = this.curve.energies
      .toList()
      .some(
        (energy, node, all) =>
          energy >
          Math.max(
            all[node - 1],
            all[node + 1],
            this.energy + BAND_SEARCH.nearTop * this.heightOf(this.energy),
          ),
      );
    if (above) this.sound = false;
  }

  async *run(effort: Effort): Solver {
    yield* this.relax(effort);
    yield* this.climbPeaks(effort.everyNode ? EFFORTS.plain : effort);
    const { saddle, check, curve } = this;
    // Without bonds to go by, descents are long, so they are kept for a band that gives cause for doubt.
    if (
      saddle &&
      check &&
      !this.noise &&
      this.joined === undefined &&
      (this.stepwise || !this.sound || this.sidestepped || check.doubted)
    ) {
      this.joined = yield* check.joins(curve.image[saddle.node], saddle.mode, curve);
      this.sound ||= this.joined;
    }
  }
}
