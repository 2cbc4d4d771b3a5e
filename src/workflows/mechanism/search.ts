// OPTIM's search for a mechanism (Carr, Trygubenko and Wales, J. Chem. Phys. 122, 234903): a gap is a pair of minima
// that no saddle joins yet. We look for saddles across the cheapest gap, descend from each, and go on until a chain joins
// the ends. Then we do the same among the minima below that chain's highest saddle.
import { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { PotentialError } from "../../errors.js";
import type { Torsion } from "../../geometry/torsions.js";
import { leadWith } from "../../methods/barrier/asynchronous.js";
import { Attempt, EFFORTS, type Effort } from "../../methods/barrier/attempt.js";
import { Band } from "../../methods/barrier/band.js";
import { evaluateBand, firstGuess, reordered } from "../../methods/barrier/first-guess.js";
import { peaksOf } from "../../methods/barrier/peaks.js";
import { Reaction } from "../../methods/barrier/reaction.js";
import { SEARCH_NODES } from "../../methods/barrier/search.js";
import { bendIntoGeodesic } from "../../methods/interpolation/geodesic.js";
import { GEODESIC } from "../../methods/interpolation/tuning.js";
import { countNegativeCurvatures } from "../../methods/saddle/curvatures.js";
import { descendFrom } from "../../methods/saddle/descents.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { type ModelHessian, modelHessianOf } from "../../optimize/model-hessian.js";
import { rigidCount } from "../../optimize/rigid-modes.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { type Stationary, identityFor } from "./identity.js";
import { framesTheLongWay, turningTorsions } from "./long-way.js";
import { type Gap, type Leg, type Link, Network, isLink, highestSaddleOf } from "./network.js";
import { NETWORK_SEARCH } from "./tuning.js";
import { descend } from "../../optimize/descend.js";

const LONG_WAY_NODES = SEARCH_NODES + 4;

/** Ends that were made from a drawing, and not given as structures. The job's ends are already roughly relaxed. */
export interface Drawn {
  /** As they were while their reacting atoms faced each other. The first search runs between these. */
  ends: Molecule[];
  /** 0 if a minimum is as good as the start, 1 if it is as good as the end, and otherwise −1. */
  endOf(molecule: Molecule): number;
  /** Whether rigid motions cost nothing. */
  invariant: boolean;
  /** The highest saddle of the best route so far, in eV. A search that finds only higher ones gives up. */
  ceiling: number;
  /** Whether to look for a lower chain once one joins the ends. */
  persistent: boolean;
}

export class MechanismSearch {
  readonly network: Network;
  /** The best chain whose saddles have all been shown to be of the first order. */
  chain: Leg[] | undefined;
  /** The noise in the forces, in eV/Å, if it kept a saddle from converging; and that saddle's force. */
  noise: [level: number, force: number] | undefined;
  /** What the potential threw last, if anything. */
  failure: PotentialError | undefined;
  private readonly modelHessian: ModelHessian;

  constructor(
    private readonly job: Job,
    private readonly tolerance: number,
    invariant: boolean,
    align: boolean,
    private readonly drawn?: Drawn,
  ) {
    const { ends, space } = job;
    const travel = space.separation(ends.point[0], ends.point[1]);
    this.modelHessian = { ...modelHessianOf(job, travel), invariant };
    const rigid = invariant && rigidCount(space) > 0 && (align || !isMolecular(space.template));
    const identity = identityFor(
      ends.bareFrames(),
      space,
      rigid,
      Math.min(this.modelHessian.maxStep, travel / 3),
    );
    this.network = new Network(identity, ends.image.map(stationaryAt), drawn?.endOf);
  }

  /** A starting path across a gap. It is a different one each time that the gap is searched. */
  private async *pathAcross(ends: Curve, searches: number): Solver<Curve> {
    const { modelHessian } = this;
    const leaders = searches > 0 ? (Reaction.between(ends)?.leaders() ?? []) : [];
    const leader = leaders[searches - 1];
    const nodes = searches === 0 || leader ? SEARCH_NODES : SEARCH_NODES + 4;
    const curve = yield* firstGuess(ends, nodes, modelHessian, undefined, leader ? 0 : searches);
    return leader ? leadWith(curve, modelHessian, leader) : curve;
  }

  /** Descends both ways from a saddle. It returns nothing if the saddle is known already or a descent fails. */
  private async *linkOf(
    saddle: Point,
    mode: Float64Array,
    shown: Curve,
  ): Solver<Omit<Link, "ends" | "counted">[]> {
    const { job, modelHessian, tolerance } = this;
    const { identity } = this.network;
    const top = stationaryAt(saddle);
    const twin = ({ saddle: known }: Link) =>
      Math.abs(known.energy - top.energy) < NETWORK_SEARCH.sameSaddle &&
      (identity.sameSaddle ?? identity.same)(known, top);
    if (this.network.links.some(twin)) return [];
    const feet = [];
    for (const side of [-1, 1]) {
      const foot = yield* descendFrom(job, modelHessian, saddle, mode, side, { tolerance, shown });
      if (foot.maxForce > tolerance) return [];
      feet.push(stationaryAt(foot));
    }
    return [{ saddle: top, mode, feet }];
  }

  private async *cross(gap: Gap): Solver {
    const { job, network, modelHessian } = this;
    const searches = network.noteSearch(gap);
    const molecules = [
      gap.molecules[0],
      network.identity.face(gap.molecules[1], gap.molecules[0], true).molecule,
    ];
    const ends = new Curve(job.space, 2);
    molecules.forEach((molecule, k) => job.space.encode(ends.point[k], molecule));
    await job.evaluator.evaluateAll(ends.image);
    const effort = modelHessian.curvilinear && searches < 2 ? EFFORTS.quick : EFFORTS.plain;
    const attempt = yield* this.attemptOn(yield* this.pathAcross(ends, searches), effort, {
      ...gap,
      molecules,
    });
    if (network.identity.kind === "species" && attempt.pinned.size === 0 && !attempt.failure)
      yield* this.trySlope(ends, attempt.curve, { ...gap, molecules });
    // Where a solid's straight line splits into steps, it is chance which comes first, and the other order may be lower.
    if (attempt.saddle && attempt.stepwise && !isMolecular(job.space.template))
      yield* this.attemptOn(reordered(attempt.curve, ends), effort, { ...gap, molecules });
  }

  /**
   * Links two species without a saddle, if a band between their minima never rises above the higher by more than a trifle.
   * @param ends Those of the band, which must be stationary for that to mean anything.
   */
  private async *trySlope(ends: Curve, band: Curve, gap: Gap): Solver {
    const { job, modelHessian, tolerance, network } = this;
    const higher = Math.max(...gap.ends.map((end) => network.minima[end].energy));
    const level = Math.min(higher, Math.max(...ends.energies.toList())) + NETWORK_SEARCH.trifle;
    const isBelow = (curve: Curve) =>
      Math.max(
        peaksOf(new Band(job.evaluator, modelHessian, curve, 0))[0]?.energy ?? -Infinity,
        ...curve.energies.toList(),
      ) <= level;
    if (ends.image[ends.highest].maxForce > NETWORK_SEARCH.stationary || !isBelow(band)) return;
    // A small barrier can hide between the higher end and the next nodes, where soft motions take up little of a geodesic.
    const nodes = ends.highest === 0 ? band.image : [...band.image].reverse();
    const start = new Curve(job.space, 2);
    start.image[0].copy(ends.image[ends.highest]);
    start.image[1].copy(
      nodes.find(({ energy }) => energy < level - NETWORK_SEARCH.clearFall) ?? nodes[nodes.length - 1],
    );
    const closer = yield* this.attemptOn(
      yield* firstGuess(start, SEARCH_NODES, modelHessian),
      EFFORTS.plain,
      gap,
    );
    if (closer.pinned.size > 0 || !isBelow(closer.curve)) return;
    const lower = ends.image[1 - ends.highest];
    yield* descend(job, modelHessian, lower, {
      tolerance,
      maxStep: modelHessian.maxStep,
      stage: "descend",
      shown: band,
    });
    const feet = ends.image.map(stationaryAt);
    network.add([{ saddle: feet[ends.highest], mode: new Float64Array(0), feet, barrierless: true }], gap);
  }

  /** Searches the path on which a torsion that changes much goes the other way round. */
  private async *turnOtherWay(torsion: Torsion): Solver {
    const { job, network, modelHessian } = this;
    const molecules = network.minima.slice(0, 2).map(({ molecule }) => molecule);
    const [ends, frames] = [
      new Curve(job.space, 2).copy(job.ends),
      framesTheLongWay(molecules, torsion, LONG_WAY_NODES - 1),
    ];
    job.space.encode(ends.point[1], frames.pop() as Molecule);
    await job.evaluator.evaluateOne(ends.image[1]);
    const curve = yield* firstGuess(ends, LONG_WAY_NODES, modelHessian, frames);
    // The mildest bend, so that atoms get out of each other's way and the path keeps its sense of turning.
    yield* bendIntoGeodesic(curve, modelHessian.radii, GEODESIC.bends.length);
    yield* this.attemptOn(curve, EFFORTS.plain, { molecules, ends: [0, 1], cost: 0 });
  }

  /** Climbs from the peaks of one path, and adds the links of those saddles to the network. */
  private async *attemptOn(curve: Curve, effort: Effort, gap: Gap): Solver<Attempt> {
    const { job, network, modelHessian, tolerance } = this;
    await evaluateBand(job.evaluator, curve);
    const attempt = new Attempt(job, modelHessian, curve, tolerance);
    yield* attempt.run(effort);
    if (attempt.noise) this.noise = [attempt.noise, curve.image[attempt.saddle?.node ?? 0].maxForce];
    const found: Omit<Link, "ends" | "counted">[] = [];
    try {
      for (const [node, mode] of attempt.noise ? [] : attempt.pinned)
        found.push(...(yield* this.linkOf(curve.image[node], mode, curve)));
    } finally {
      network.add(found, gap);
    }
    return attempt;
  }

  /** Whether a link's saddle has just one negative curvature. */
  private async *isFirstOrder({ saddle, mode }: Link): Solver<boolean> {
    const { job, modelHessian } = this;
    const point = new Point(job.space);
    job.space.encode(point.x, saddle.molecule);
    await job.evaluator.evaluateOne(point);
    return (yield* countNegativeCurvatures(job.evaluator, modelHessian, point, mode, job.ends)) <= 1;
  }

  /** Runs one search. A potential that fails in one gap may hold in another. */
  private async *guarded(search: () => Solver): Solver {
    try {
      yield* this.job.solverState.scoped(search);
    } catch (error) {
      if (!(error instanceof PotentialError)) throw error;
      this.failure = error;
    }
  }

  /** The network's best chain whose saddles are all of the first order. A saddle of a higher order is dropped from the network. */
  private async *provenChain(): Solver<Leg[] | undefined> {
    const { network, job } = this;
    for (let chain = network.chain(); chain; chain = network.chain()) {
      const link = chain.map(({ edge }) => edge as Link).find(({ counted }) => !counted);
      // Of the routes between drawn ends, only the one that is kept has its curvatures counted.
      if (!link || this.drawn) return chain;
      link.counted = yield* job.solverState.scoped(() => this.isFirstOrder(link));
      if (!link.counted) network.links.splice(network.links.indexOf(link), 1);
    }
    return undefined;
  }

  async *run(): Solver {
    const { network, drawn } = this;
    const [start, end] = network.minima.map(({ molecule }) => molecule);
    const turning =
      network.identity.kind === "geometry" && this.modelHessian.curvilinear
        ? turningTorsions(start, end)
        : [];
    let [searched, patience] = [0, Infinity];
    for (let inVain = 0; inVain < patience && !this.noise; inVain++, searched++) {
      const ceiling = this.chain ? highestSaddleOf(this.chain) - NETWORK_SEARCH.lower : Infinity;
      const gaps = network.cheapestChain(ceiling)?.flatMap(({ edge }) => (isLink(edge) ? [] : edge));
      if (!gaps?.length) return;
      const gap = gaps.reduce((best, one) => (one.cost < best.cost ? one : best));
      const molecules = searched === 0 && drawn ? drawn.ends : gap.molecules;
      yield* this.guarded(() => this.cross({ ...gap, molecules }));
      for (const torsion of turning.splice(0)) yield* this.guarded(() => this.turnOtherWay(torsion));
      const best = network.chain();
      const isOutdone = ({ saddle }: Link) => saddle.energy > (drawn?.ceiling ?? Infinity);
      if (!best && network.links.length > 0 && network.links.every(isOutdone)) return;
      if (!best || highestSaddleOf(best) >= ceiling) continue;
      const chain = yield* this.provenChain();
      if (!chain || highestSaddleOf(chain) >= ceiling) continue;
      // Between drawn ends, other attempts look for a lower chain.
      if (!this.chain)
        patience =
          drawn && !drawn.persistent
            ? 0
            : Math.max(NETWORK_SEARCH.patience.least, NETWORK_SEARCH.patience.share * searched);
      [this.chain, inVain] = [chain, -1];
    }
  }
}

function stationaryAt(point: Point): Stationary {
  return { molecule: point.frame(), energy: point.energy };
}
