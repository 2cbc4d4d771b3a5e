import { Curve } from "../../../coordinates/curve.js";
import { PotentialError } from "../../../errors.js";
import { nextDamping } from "../../../optimize/trust-radius.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import type { Solver } from "../../../runtime/solver.js";
import { DirectModel } from "./direct.js";
import { Equation, type Linearisation } from "./equation.js";
import { KrylovModel } from "./krylov.js";

/** Hessians are used up to this many coordinates, and this many doubles in all. */
const MAX_DIRECT = { dimension: 150, storage: 1e8 };
const MAX_STEPS = 80;
/** The search has stalled if this many steps leave more than `STALLED` of the squared residual. */
const WINDOW = 8;
const STALLED = 0.6;
const MAX_REJECTIONS = 8;
const MAX_CORRECTIONS = 6;
const MAX_DAMPINGS = 40;
/** As a share of the fourth power of the motion's slowest frequency. */
const FIRST_DAMPING = 1e-3;
/** The linear model is kept after a step that gained this share of what it foresaw. */
const TRUSTED_GAIN = 0.9;
/** The most that a step may move a coordinate, in Å. */
const MAX_MOVE = 0.3;

/**
 * Levenberg–Marquardt on the equation of motion, which unlike curve shortening also reaches saddles of the action.
 * It moves the equation's evaluated curve until the residual is within the tolerance, or stops falling.
 * @param frequency That of the fastest vibration, which sets the scale of the damping.
 */
export async function* findRoot(
  evaluator: Evaluator,
  equation: Equation,
  tolerance: number,
  frequency: number,
): Solver {
  const { curve, weights, target } = equation;
  const { space, nodes } = curve;
  const trial = new Equation(new Curve(space, nodes).copy(curve), target);
  const direct =
    space.dimension <= MAX_DIRECT.dimension && 3 * nodes * space.dimension ** 2 <= MAX_DIRECT.storage;
  const model: Linearisation = direct
    ? new DirectModel(evaluator, equation)
    : new KrylovModel(evaluator, equation, trial, frequency);
  const step = space.arena.vector(weights.length);
  const squares = [equation.update()];
  let damping = FIRST_DAMPING * Math.min(frequency || Infinity, (4 * Math.PI) / (nodes * equation.step)) ** 4;
  let trusted = false;

  const best = new Curve(space, nodes);
  let failures = 0;

  /** The squared residual after the step; Infinity where it cannot be taken. */
  const reach = async () => {
    trial.curve.inner.combine(1, curve.inner, 1, step);
    try {
      await evaluator.evaluate(trial.curve);
    } catch (error) {
      if (error instanceof PotentialError && failures++ < MAX_REJECTIONS) return Infinity;
      throw error;
    }
    const square = trial.update();
    return "energy" in target && !trial.allowed ? Infinity : square;
  };
  const tooLong = () => !(step.multiply(weights).maxAbs() <= MAX_MOVE);

  /** Tries a step at the present damping, and returns its share of the expected gain; undefined if it is too long. */
  const attempt = async (square: number) => {
    const expected = model.solve(step, damping);
    if (tooLong() || !(expected < square)) return undefined;
    let least = await reach();
    best.copy(trial.curve);
    // The valleys of the residual are narrow and bent. A correction follows them for one sweep of calls, not a Hessian's.
    for (
      let count = 0;
      count < MAX_CORRECTIONS && least < Infinity && least > expected + 0.1 * (square - expected);
      count++
    ) {
      model.correct(step, trial.residual);
      const reached = tooLong() ? Infinity : await reach();
      if (!(reached < least)) break;
      least = reached;
      best.copy(trial.curve);
    }
    return (square - least) / (square - expected);
  };

  while (
    equation.largest > tolerance &&
    squares.length <= MAX_STEPS &&
    !(squares[squares.length - 1] > STALLED * squares[squares.length - 1 - WINDOW])
  ) {
    await model.prepare(trusted);
    let gain = 0;
    for (
      let [rejections, tries] = [0, 0];
      !(gain > 0) && rejections < (trusted ? 1 : MAX_REJECTIONS) && tries < MAX_DAMPINGS;
      tries++
    ) {
      const share = await attempt(squares[squares.length - 1]);
      if (share !== undefined) [gain, rejections] = [share, rejections + 1];
      damping = nextDamping(damping, gain);
    }
    if (!(gain > 0) && !trusted) return;
    trusted = gain > TRUSTED_GAIN;
    if (!(gain > 0)) continue;
    curve.copy(best);
    squares.push(equation.update());
    yield { stage: "root", residual: equation.largest, curve, unsaved: true };
  }
}
