import { noise } from "../../../math/random.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { BarrierSearch, SEARCH_NODES } from "../../barrier/search.js";
import { PHASE } from "../resolution.js";
import { Basins } from "./basins.js";
import { Flight } from "./flight.js";
import { pullEnds } from "./pull.js";
import { type Shot, isBetter, shoot } from "./shot.js";
import { BASIN_SEARCH } from "./tuning.js";

/** On the saddle, in eV/Å. */
const TOLERANCE = 1e-3;

/** The search for a trajectory between basins: for the saddle, and then for a shot from it. */
export class BasinSearch {
  readonly barrier: BarrierSearch;
  /** The closest shot that joins the basins, or else the closest of all. */
  best: Shot | undefined;
  /** In Å·sqrt(amu/eV). */
  readonly step: number;

  /** @param frequency That of the fastest vibration. */
  constructor(
    private readonly job: Job,
    frequency: number,
  ) {
    this.barrier = new BarrierSearch(job, TOLERANCE);
    this.step = PHASE.integrated / frequency;
  }

  /**
   * Shoots along the mode, then a little towards the end, and then ever more at random, until a shot joins the basins.
   * In a reaction the last is along the mode again, and is steered.
   * @param energyOver The total energy, from the saddle's.
   */
  async *run(energyOver: (saddle: number) => number, endTolerance: number): Solver {
    const { job, barrier, step } = this;
    const { arena, dimension } = job.space;
    yield* barrier.run(SEARCH_NODES);
    yield* barrier.insist();
    if (!barrier.best?.saddle) return;
    const { saddle, curve } = barrier.best;
    const top = curve.image[saddle.node];
    const energy = energyOver(top.energy);
    if (!(energy > top.energy && step < Infinity)) return;
    const flight = new Flight(job, top, energy, step, barrier.modelHessian.invariant);
    const basins = new Basins(job, barrier, top);
    const [along, heading] = [
      flight.atRest(flight.headingOf(arena.copyOf(saddle.mode))),
      arena.vector(dimension),
    ];
    const [start, end] = job.ends.point;
    const keep = (shot: Shot) => {
      if (!this.best || isBetter(shot, this.best)) this.best = shot;
    };
    for (let count = 0; count < BASIN_SEARCH.shots + Number(!!barrier.check.reaction); count++) {
      flight.atRest(
        count === 1
          ? flight.headingOf(heading.combine(1, end, -1, start))
          : heading.set(noise(dimension, count)),
      );
      const share =
        (heading.dot(along) < 0 ? -BASIN_SEARCH.spread : BASIN_SEARCH.spread) * (count % BASIN_SEARCH.shots);
      heading.combine(share / (heading.norm() || 1), heading, 1 / along.norm(), along);
      const shot = yield* job.solverState.scoped(() => shoot(flight, basins, heading));
      keep(shot);
      if (shot.joins || count === BASIN_SEARCH.shots)
        return yield* pullEnds(flight, basins, heading, shot, endTolerance, keep);
    }
  }
}
