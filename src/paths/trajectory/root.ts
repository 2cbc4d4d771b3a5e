import { PotentialError } from "../../errors.js";
import { Curve } from "../curve.js";
import type { Solver } from "../job.js";
import type { Sampler } from "../sampler.js";
import { DirectModel } from "./direct.js";
import { Equation } from "./equation.js";
import { KrylovModel } from "./krylov.js";

/** Hessians are used up to this many coordinates, and this many doubles in all. */
const MAX_DIRECT = { dimension: 150, storage: 1e8 };
const MAX_STEPS = 80;
/** The search has stalled if this many steps leave more than `STALLED` of the squared residual. */
const WINDOW = 8;
const STALLED = 0.6;
const MAX_REJECTIONS = 8;
/** The most that a step may move a coordinate, in Å. */
const MAX_MOVE = 0.3;

/**
 * Levenberg–Marquardt on the equation of motion, which unlike curve shortening also reaches saddles of the action.
 * It moves the equation's evaluated curve until the residual is within the tolerance, or stops falling.
 * @param frequency That of the fastest vibration, which sets the scale of the damping.
 */
export async function* findRoot(sampler: Sampler, equation: Equation, tolerance: number, frequency: number): Solver {
  const { curve, weights, target } = equation;
  const { space, nodes } = curve;
  const trial = new Equation(new Curve(space, nodes).copy(curve), target);
  const direct = space.dimension <= MAX_DIRECT.dimension && 3 * nodes * space.dimension ** 2 <= MAX_DIRECT.storage;
  const model = direct ? new DirectModel(sampler, equation) : new KrylovModel(sampler, equation, trial, frequency);
  const step = space.arena.vector(weights.length);
  const squares = [equation.update()];
  let damping = 1e-3 * Math.min(frequency || Infinity, (4 * Math.PI) / (nodes * equation.step)) ** 4;
  let trusted = false;

  /** Returns the share of the expected gain that a step at the present damping gives, or 0 for none. */
  const attempt = async (square: number) => {
    const expected = model.solve(step, damping);
    if (!(step.multiply(weights).maxAbs() <= MAX_MOVE && expected < square)) return undefined;
    trial.curve.inner.combine(1, curve.inner, 1, step);
    try {
      await sampler.evaluate(trial.curve);
    } catch (error) {
      if (error instanceof PotentialError && failures++ < MAX_REJECTIONS) return 0;
      throw error;
    }
    const reached = trial.update();
    return "energy" in target && !trial.allowed ? 0 : (square - reached) / (square - expected);
  };
  let failures = 0;

  while (equation.largest > tolerance && squares.length <= MAX_STEPS && !(squares[squares.length - 1] > STALLED * squares[squares.length - 1 - WINDOW])) {
    await model.prepare(trusted);
    let gain = 0;
    for (let [rejections, tries] = [0, 0]; !(gain > 0) && rejections < (trusted ? 1 : MAX_REJECTIONS) && tries < 40; tries++) {
      const share = await attempt(squares[squares.length - 1]);
      if (share !== undefined) [gain, rejections] = [share, rejections + 1];
      damping *= gain > 0.75 ? 0.1 : gain > 0.25 ? 0.7 : gain > 0 ? 2 : 5;
    }
    if (!(gain > 0) && !trusted) return;
    trusted = gain > 0.9;
    if (!(gain > 0)) continue;
    curve.copy(trial.curve);
    squares.push(equation.update());
    yield { stage: "root", residual: equation.largest, curve, unsaved: true };
  }
}
