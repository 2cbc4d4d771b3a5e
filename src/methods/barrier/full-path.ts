import { Curve } from "../../coordinates/curve.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import { Band } from "./band.js";
import { BAND_SEARCH } from "./tuning.js";

/** The largest force across the path at any inner node but the saddle, in eV/Å. */
export function pathResidual(band: Band, saddle: number): number {
  return Math.max(
    0,
    ...band.curve.point.map((_, node) => (band.isEnd(node) || node === saddle ? 0 : band.forceAcross(node))),
  );
}

/** Spaces a path's nodes evenly on each side of its saddle, evaluates them, and returns the saddle's new node. */
export async function respace(evaluator: Evaluator, curve: Curve, saddle: number): Promise<number> {
  const { space, nodes } = curve;
  const last = nodes - 1;
  const work = space.arena.vector(space.dimension);
  const arcs = [0];
  for (let node = 1; node < nodes; node++)
    arcs.push(arcs[node - 1] + work.combine(1, curve.point[node], -1, curve.point[node - 1]).norm());
  const top = Math.max(1, Math.min(last - 1, Math.round((last * arcs[saddle]) / arcs[last])));
  const even = new Curve(space, nodes).straighten(curve);
  for (let node = 1; node < last; node++) {
    const arc =
      node < top
        ? (arcs[saddle] * node) / top
        : arcs[saddle] + ((arcs[last] - arcs[saddle]) * (node - top)) / (last - top);
    const next = arcs.findIndex((reached, k) => k > 0 && reached >= arc);
    const fraction = (arc - arcs[next - 1]) / (arcs[next] - arcs[next - 1] || 1);
    even.image[node].between(curve.image[next - 1], curve.image[next], fraction);
  }
  even.image[top].copy(curve.image[saddle]);
  await evaluator.evaluate(even, 1, top);
  await evaluator.evaluate(even, top + 1, last);
  curve.copy(even);
  return top;
}

/** A band for converging a whole path. Its nodes may move rigidly, since a tangent has rigid parts too. */
export function exactBand(
  evaluator: Evaluator,
  modelHessian: ModelHessian,
  curve: Curve,
  tolerance: number,
): Band {
  return new Band(
    evaluator,
    { ...modelHessian, invariant: false, curvilinear: false },
    curve,
    tolerance ** 2,
    true,
  );
}

/** Relaxes all the inner nodes but the saddle until no force across the path exceeds the tolerance. */
export async function* convergePath(
  band: Band,
  saddle: number,
  tolerance: number,
  sweeps = BAND_SEARCH.fullPathSweeps,
): Solver {
  const { curve } = band;
  for (
    let sweep = 0, residual = pathResidual(band, saddle);
    sweep < sweeps && residual > tolerance;
    sweep++
  ) {
    // A node's tangent hangs on its neighbour, so it is not worth converging far ahead of the rest.
    const least = Math.max(0.7 * tolerance, residual / 30);
    const active = curve.point.flatMap((_, node) =>
      !band.isEnd(node) && node !== saddle && band.forceAcross(node) > least ? node : [],
    );
    for (const node of active) band.plan(node);
    await band.advance(active);
    residual = pathResidual(band, saddle);
    yield { stage: "full path", residual, curve };
  }
}
