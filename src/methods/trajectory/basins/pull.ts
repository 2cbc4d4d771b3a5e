// Pulls a trajectory's ends towards the given ones, by L-BFGS on its middle point's position and heading, at one energy.
// Every trial is a true trajectory. The gradient comes from the adjoint of the Verlet recursion.
import { Point } from "../../../coordinates/point.js";
import type { Space } from "../../../coordinates/space.js";
import type { Solver } from "../../../runtime/solver.js";
import { Lbfgs } from "../../../wasm/lbfgs.js";
import type { Vec } from "../../../wasm/vec.js";
import { isClamped, speedAt } from "../timing.js";
import type { Basins } from "./basins.js";
import type { Flight } from "./flight.js";
import { type Shot, endsInBasins, isBetter } from "./shot.js";
import { BASIN_SEARCH } from "./tuning.js";

/** Returns Σ|d|^BASIN_SEARCH.power over the atoms and the cell's rows, and replaces the offset d by the gradient of that. */
function penalise(offset: Vec, { free, template }: Space): number {
  const { data } = offset;
  const atomOf = (k: number) => Math.floor((free[k] ?? k - free.length + template.positions.length) / 3);
  const squares = new Float64Array(template.atomCount + 3);
  data.forEach((value, k) => (squares[atomOf(k)] += value * value));
  data.forEach(
    (value, k) => (data[k] = BASIN_SEARCH.power * value * squares[atomOf(k)] ** (BASIN_SEARCH.power / 2 - 1)),
  );
  return squares.reduce((sum, square) => sum + square ** (BASIN_SEARCH.power / 2), 0);
}

/**
 * Carries λ, a gradient at a leg's last point, back to its first, and adds the gradients in position and velocity there:
 * λ[k] = 2λ[k+1] − λ[k+2] − h²·H[k]·M⁻¹·λ[k+1].
 */
async function addAdjoint(
  { job }: Flight,
  points: Point[],
  h: number,
  lambda: Vec,
  [byPosition, byVelocity]: Vec[],
) {
  const { arena, dimension, inverseMass } = job.space;
  const [change, push, probe] = [
    arena.vector(dimension).copy(lambda),
    arena.vector(dimension),
    new Point(job.space),
  ];
  for (let k = points.length - 2; k >= 0; k--) {
    const length = BASIN_SEARCH.probe / (push.multiply(inverseMass, lambda).maxAbs() || 1);
    await job.evaluator.evaluateOne(probe.stepFrom(points[k], length, push));
    change.add((k ? -h * h : (-h * h) / 2) / length, probe.gradient.add(-1, points[k].gradient));
    if (k) lambda.add(1, change);
  }
  byPosition.add(1, change);
  byVelocity.add(h, lambda);
}

/** Hands each closer trajectory to `keep`, until one joins the basins within the tolerance, or none comes closer. */
export async function* pullEnds(
  flight: Flight,
  basins: Basins,
  heading: Vec,
  first: Shot,
  tolerance: number,
  keep: (shot: Shot) => void,
): Solver {
  const { job, saddle, weights, step, energy } = flight;
  const { space, evaluator, ends } = job;
  const { arena, dimension } = space;
  const solver = new Lbfgs(arena, arena.zeros(2 * dimension), BASIN_SEARCH.memory);
  const [[shift, aim], slopes] = [solver.x.rows(dimension), solver.gradient.rows(dimension)];
  const [middle, work] = [new Point(space), arena.vector(dimension)];
  const length = step / BASIN_SEARCH.typicalPhase;
  aim.scale(speedAt(energy, saddle.energy) / heading.norm(), heading);
  solver.start({ tolerance: 0, maxStep: BASIN_SEARCH.maxStep * speedAt(energy, saddle.energy) });
  let best = first;
  const done = () => best.joins && best.miss <= tolerance;

  async function* trial(): Solver<number> {
    await evaluator.evaluateOne(middle.stepFrom(saddle, length, work.multiply(weights, shift)));
    if (isClamped(energy, middle.energy)) return Infinity;
    const speed = speedAt(energy, middle.energy);
    const [legs, lasts, steps, least]: [Point[][], Point[], number[], number[]] = [
      [],
      [],
      [0, 0],
      [Infinity, Infinity],
    ];
    for (const side of [0, 1]) {
      const points = yield* flight.leg(middle, aim, side, (point, node) => {
        const penalty = penalise(basins.offset(point, ends.image[side]), space);
        if (penalty < least[side] && (!best.joins || basins.holds(point, side)))
          [least[side], steps[side]] = [penalty, node];
        return (
          node >= Math.max(steps[side] || 1.5 * best.steps[side], best.steps[side]) + BASIN_SEARCH.extraSteps
        );
      });
      if (!steps[side]) return Infinity;
      legs.push(points.slice(0, steps[side] + 1));
      lasts.push(points[steps[side]]);
    }
    const miss = Math.max(...lasts.map((point, side) => basins.miss(point, side)));
    const arrived = lasts.every((point, side) => basins.holds(point, side));
    // Only a trajectory within the tolerance can be called converged, so only its ends are relaxed.
    if (isBetter({ joins: arrived, miss }, best)) {
      const joins = arrived && (miss > tolerance || (yield* endsInBasins(basins, lasts)));
      keep((best = { all: flight.join(legs), steps, miss, joins }));
    }
    if (done()) return 0;
    const sum = least[0] + least[1];
    solver.gradient.fill(0);
    for (const side of [0, 1]) {
      penalise(work.copy(basins.offset(lasts[side], ends.image[side])), space);
      await addAdjoint(
        flight,
        legs[side],
        side ? step : -step,
        basins.withoutTurns(work, lasts[side]).scale(1 / sum),
        slopes,
      );
    }
    // The velocity is speed(x)·weights·aim/|aim|.
    const along = slopes[1].multiply(weights).dot(aim) / aim.norm();
    slopes[0]
      .add(-along / speed, middle.gradient)
      .multiply(weights)
      .scale(length);
    slopes[1].add(-along / aim.norm(), aim).scale(speed / aim.norm());
    for (const slope of slopes) flight.atRest(slope);
    return Math.log(sum);
  }

  const misses: number[] = [];
  while (misses.length < BASIN_SEARCH.maxTrials && !done()) {
    const value = yield* job.solverState.scoped(trial);
    yield { stage: "pull ends", residual: best.miss, curve: ends };
    if (
      solver.step(value) !== "evaluate" ||
      best.miss > BASIN_SEARCH.stall.factor * (misses.at(-BASIN_SEARCH.stall.trials) ?? Infinity)
    )
      return;
    misses.push(best.miss);
  }
}
