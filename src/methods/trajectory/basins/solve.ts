import { rounded } from "../../../checks.js";
import { Curve } from "../../../coordinates/curve.js";
import { InputError } from "../../../errors.js";
import { noise } from "../../../math/random.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { BarrierSearch, SEARCH_NODES } from "../../barrier/search.js";
import { PHASE, fastestFrequency } from "../resolution.js";
import { type Trajectory, describeMotion } from "../result.js";
import { equalTiming } from "../timing.js";
import { Basins } from "./basins.js";
import { Flight } from "./flight.js";
import { pullEnds } from "./pull.js";
import { type Shot, shoot } from "./shot.js";

export interface BasinSettings {
  energy?: number;
  above: number;
  endTolerance?: number;
}

/** The shots that are tried; fewer if the saddle's descents did not join the ends. */
const SHOTS = { most: 16, doubted: 6 };
/** Each later shot's heading has this much more of another direction beside the mode. */
const SPREAD = 0.25;
/** On the saddle, in eV/Å. */
const TOLERANCE = 1e-3;

/** Shoots along the mode, then a little towards the end, and then ever more at random, until a shot joins the ends. */
async function* search(
  flight: Flight,
  barrier: BarrierSearch,
  mode: Float64Array,
  endTolerance: number,
  keep: (shot: Shot) => void,
): Solver {
  const { job, saddle } = flight;
  const { arena, dimension } = job.space;
  const basins = new Basins(job, barrier, saddle);
  const [along, heading] = [flight.atRest(flight.headingOf(arena.copyOf(mode))), arena.vector(dimension)];
  const [start, end] = job.ends.point;
  for (let count = 0; count < (barrier.best?.joined === false ? SHOTS.doubted : SHOTS.most); count++) {
    flight.atRest(
      count === 1
        ? flight.headingOf(heading.combine(1, end, -1, start))
        : heading.set(noise(dimension, count)),
    );
    const sign = heading.dot(along) < 0 ? -1 : 1;
    heading.combine((sign * SPREAD * count) / (heading.norm() || 1), heading, 1 / along.norm(), along);
    const shot = yield* job.solverState.scoped(() => shoot(flight, basins, heading));
    keep(shot);
    if (shot.joins)
      return shot.miss > endTolerance
        ? yield* pullEnds(flight, basins, heading, shot, endTolerance, keep)
        : undefined;
  }
}

function whyNot(
  job: Job,
  barrier: BarrierSearch,
  shot: Shot | undefined,
  endTolerance: number,
): string | undefined {
  if (shot?.joins && shot.miss <= endTolerance) return undefined;
  if (job.budgetSpent) return "The budget of force calls ran out. Raise `maxForceCalls`.";
  if (!shot) return "No saddle was found to shoot from. `findBarrier` tells why.";
  if (shot.joins)
    return `The closest true trajectory misses an end by ${rounded(shot.miss, 3)} Å. Raise \`endTolerance\` to that, or try another energy.`;
  return barrier.best?.joined === false
    ? "The saddle does not join these ends. Use `findMechanism`, and give the minima of one of its steps."
    : "Every shot turned back or ended elsewhere. Try another energy, or `findMechanism` in case there are several steps.";
}

/** The whole job for a trajectory between basins. It leaves that trajectory's first and last points in `job.ends`. */
export async function solveBetweenBasins(
  job: Job,
  { energy: given, above, endTolerance = Infinity }: BasinSettings,
  tolerance: number,
): Promise<Trajectory> {
  const { space } = job;
  const barrier = new BarrierSearch(job, TOLERANCE);
  await job.drain(barrier.run(SEARCH_NODES));
  if (!barrier.best) throw job.budgetTooSmall();
  const { saddle, curve: band } = barrier.best;
  const top = band.image[saddle?.node ?? band.highest];
  const energy = given ?? top.energy + above;
  if (saddle && energy <= top.energy)
    throw new InputError(
      `The total energy, ${energy} eV, is not above the saddle, at ${rounded(top.energy, 9)} eV. Raise it, or give \`above\` instead.`,
    );
  let best: Shot | undefined;
  const step = PHASE.integrated / (saddle ? await fastestFrequency(job, 2) : 0);
  if (saddle && step < Infinity) {
    const flight = new Flight(job, top, energy, step, barrier.modelHessian.invariant);
    const keep = (shot: Shot) => {
      if (!best || (shot.joins === best.joins ? shot.miss < best.miss : shot.joins)) best = shot;
    };
    await job.drain(search(flight, barrier, saddle.mode, endTolerance, keep));
  } else job.budgetSpent ||= !!saddle;
  const curve = best
    ? new Curve(space, best.steps[0] + best.steps[1] + 1, space.arena.copyOf(best.all))
    : band;
  const timing = equalTiming(curve, energy);
  if (best) timing.steps.fill(step);
  const motion = describeMotion(curve, energy, timing);
  const message =
    whyNot(job, barrier, best, endTolerance) ??
    (motion.residual > tolerance ? "Rounding leaves a residual above the `tolerance`. Raise it." : undefined);
  job.ends.straighten(curve);
  return {
    converged: !message,
    method: "global",
    ...(message && { message }),
    ...(saddle && { saddleEnergy: top.energy }),
    endMiss: best?.miss ?? 0,
    ...motion,
    ...job.tally(),
  };
}
