import { Curve } from "../../../coordinates/curve.js";
import { PotentialError } from "../../../errors.js";
import { nextDamping } from "../../../optimize/trust-radius.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import type { Solver } from "../../../runtime/solver.js";
import { DirectModel } from "./direct.js";
import { Equation, type Linearisation } from "./equation.js";
import { KrylovModel } from "./krylov.js";
import { GLOBAL_SEARCH } from "./tuning.js";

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
    space.dimension <= GLOBAL_SEARCH.maxDirect.dimension &&
    3 * nodes * space.dimension ** 2 <= GLOBAL_SEARCH.maxDirect.storage;
  const model: Linearisation = direct
    ? new DirectModel(evaluator, equation)
    : new KrylovModel(evaluator, equation, trial, frequency);
  const step = space.arena.vector(weights.length);
  const squares = [equation.update()];
  let damping =
    GLOBAL_SEARCH.firstDamping *
    Math.min(frequency || Infinity, (4 * Math.PI) / (nodes * equation.step)) ** 4;
  let trusted = false;

  const best = new Curve(space, nodes);
  let failures = 0;

  /** The squared residual after the step; Infinity where it cannot be taken. */
  const reach = async () => {
    trial.curve.inner.combine(1, curve.inner, 1, step);
    try {
      await evaluator.evaluate(trial.curve);
    } catch (error) {
      if (error instanceof PotentialError && failures++ < GLOBAL_SEARCH.maxRejections) return Infinity;
      throw error;
    }
    const square = trial.update();
    return "energy" in target && !trial.allowed ? Infinity : square;
  };
  const tooLong = () => !(step.multiply(weights).maxAbs() <= GLOBAL_SEARCH.stepMove);

  /** Tries a step at the present damping, and returns its share of the expected gain; undefined if it is too long. */
  const attempt = async (square: number) => {
    const expected = model.solve(step, damping);
    if (tooLong() || !(expected < square)) return undefined;
    let least = await reach();
    best.copy(trial.curve);
    // The valleys of the residual are narrow and bent. A correction follows them for one sweep of calls, not a Hessian's.
    for (
      let count = 0;
      count < GLOBAL_SEARCH.maxCorrections &&
      least < Infinity &&
      least > expected + 0.1 * (square - expected);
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
    squares.length <= GLOBAL_SEARCH.maxSteps &&
    !(
      squares[squares.length - 1] >
      GLOBAL_SEARCH.stalled * squares[squares.length - 1 - GLOBAL_SEARCH.window]
    )
  ) {
    await model.prepare(trusted);
    let gain = 0;
    for (
      let [rejections, tries] = [0, 0];
      !(gain > 0) &&
      rejections < (trusted ? 1 : GLOBAL_SEARCH.maxRejections) &&
      tries < GLOBAL_SEARCH.maxDampings;
      tries++
    ) {
      const share = await attempt(squares[squares.length - 1]);
      if (share !== undefined) [gain, rejections] = [share, rejections + 1];
      damping = nextDamping(damping, gain);
    }
    if (!(gain > 0) && !trusted) return;
    trusted = gain > GLOBAL_SEARCH.trustedGain;
    if (!(gain > 0)) continue;
    curve.copy(best);
    squares.push(equation.update());
    yield { stage: "root", residual: equation.largest, curve, unsaved: true };
  }
}
