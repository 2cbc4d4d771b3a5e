// A shot's two legs: each flies from the dividing surface, and is relaxed where it stops.
import { Curve } from "../../coordinates/curve.js";
import type { Point } from "../../coordinates/point.js";
import { units } from "../../molecule/units.js";
import { minimise } from "../../optimize/minimise.js";
import type { Evaluator, PointEvaluator } from "../../runtime/evaluator.js";
import { inLockstep } from "../../runtime/lockstep.js";
import type { TaskName } from "../../runtime/workers/messages.js";
import { verletStepper } from "../dynamics/verlet.js";

export interface Leg {
  /** One evaluated point, as `Curve.all` has it. It is the start at first, and the minimum once the leg is done. */
  state: Float64Array;
  /** That of the start, for a worker, whose store lacks it. */
  guess: Float64Array | undefined;
  velocity: Float64Array;
  /** Negative for the backward leg. */
  step: number;
  /** If it is to be shown, it gets the time, energy and coordinates of some frames. */
  seen?: number[][];
}

export interface LegSettings {
  steps: number;
  /** A frame is kept after each so many steps. */
  stride: number;
  /** Of the relaxation. */
  tolerance: number;
  maxStep: number;
}

export const FLY: TaskName<{ leg: Leg; settings: LegSettings }, Leg> = "fly";

async function fly(
  own: PointEvaluator,
  state: Point,
  shown: Curve,
  leg: Leg,
  settings: LegSettings,
): Promise<void> {
  const { step, seen } = leg;
  const { steps, stride, tolerance, maxStep } = settings;
  const advance = verletStepper(own, state, own.space.arena.copyOf(leg.velocity), step);
  for (let taken = 0; taken <= steps; taken++) {
    if (taken > 0) await advance();
    if (seen && taken % stride === 0 && (taken > 0 || step > 0))
      seen.push([(taken * step) / units.fs, state.energy, ...state.x.data]);
  }
  const quench = minimise(own, state, tolerance, "relax", { shown, maxStep });
  while (!(await quench.next()).done);
}

/** Flies some legs on this thread, and yields after each sweep of force calls over them. */
export function flyTogether(evaluator: Evaluator, legs: Leg[], settings: LegSettings): AsyncGenerator<void> {
  return inLockstep(
    evaluator,
    legs.map((leg) => async (own) => {
      const curve = new Curve(own.space, 1, own.space.arena.copyOf(leg.state));
      await fly(own, curve.image[0], curve, leg, settings);
      leg.state = curve.all.toArray();
    }),
  );
}
