import { Curve } from "../../coordinates/curve.js";
import type { Point } from "../../coordinates/point.js";
import { noise } from "../../math/random.js";
import { modesOf } from "../../math/small-algebra.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { Subspace } from "../../optimize/subspace.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import { SADDLE_SEARCH } from "./tuning.js";

/**
 * Counts the negative curvatures at a point by a block Lanczos iteration from `mode` and two random directions.
 * It runs under the model Hessian, which leaves the signs as they are and makes the lowest ones converge early.
 */
export async function* countNegativeCurvatures(
  evaluator: Evaluator,
  modelHessian: ModelHessian,
  at: Point,
  mode: Float64Array,
  path: Curve,
): Solver<number> {
  const { space, maxStep } = modelHessian;
  const { arena, dimension } = space;
  const basis = new Subspace(
    modelHessian,
    Math.min(dimension, SADDLE_SEARCH.maxDirections + 3, Math.ceil(6e7 / dimension)),
  );
  const [pair, step] = [new Curve(space, 2), arena.vector(dimension)];
  basis.reset(at.x);
  basis.addDisplacement(step.set(mode));
  const columns: number[][] = [];
  let values: number[] = [];
  for (let seed = 0; columns.length < Math.min(basis.freedom, basis.capacity, SADDLE_SEARCH.maxDirections);) {
    while (
      basis.size < columns.length + 3 &&
      seed < 2 * SADDLE_SEARCH.maxDirections &&
      basis.size < Math.min(basis.freedom, basis.capacity)
    )
      basis.addGradient(step.set(noise(dimension, seed++)), true);
    if (basis.size === columns.length) break;
    basis.displacement(step, [...columns.map(() => 0), 1]);
    const size = (SADDLE_SEARCH.difference * maxStep) / space.largest(step);
    pair.image.forEach((image, side) => image.stepFrom(at, side ? size : -size, step));
    await evaluator.evaluateAll(pair.image);
    basis.addGradient(step.combine(0.5 / size, pair.gradient[1], -0.5 / size, pair.gradient[0]), true);
    columns.push(basis.ofGradient(step));

    const modes = modesOf(
      columns.map((_, i) => columns.map((_, j) => columns[Math.max(i, j)][Math.min(i, j)])),
    );
    const typical = Math.abs(modes[Math.ceil(0.75 * (modes.length - 1))].value);
    values = modes.map(({ value }) => value / typical);
    // The lowest curvature that is not negative has settled once what leaks out of the basis is small beside it.
    const next = modes.find(({ value }) => value >= SADDLE_SEARCH.negativeShare * typical);
    const leak =
      next &&
      Math.hypot(
        ...[0, 1, 2].map((k) =>
          next.vector.reduce((sum, weight, j) => sum + weight * (columns[j][columns.length + k] ?? 0), 0),
        ),
      );
    yield { stage: "verify", residual: leak ?? 0, curve: path };
    if (
      dimension > SADDLE_SEARCH.maxDirections &&
      columns.length >= SADDLE_SEARCH.minDirections &&
      next &&
      (leak as number) < next.value / 3
    )
      break;
  }
  return values.filter((value) => value < SADDLE_SEARCH.negativeShare).length;
}
