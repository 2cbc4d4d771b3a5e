// A geodesic changes all its bonds at once. Many reactions do not, and their saddles lie far from it.
import type { Curve } from "../../coordinates/curve.js";
import { length, minus, pointAt, times, unit } from "../../math/vec3.js";
import type { Pair } from "../../molecule/bonding.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { Preconditioner } from "../../optimize/preconditioner.js";
import type { Vec } from "../../wasm/vec.js";
import { BAND_SEARCH } from "./tuning.js";

/** Reshapes the path of a molecule so that one distance changes ahead of the rest, at the least strain to the others. */
export function leadWith(curve: Curve, modelHessian: ModelHessian, [i, j]: Pair): Curve {
  const { space, nodes, point } = curve;
  const along = (x: Vec) => {
    const { data } = space.positionsAt(x);
    return minus(pointAt(data, i), pointAt(data, j));
  };
  const lengths = point.map((x) => length(along(x)));
  space.arena.scoped(() => {
    const [whole, row, move] = [space.template.positions.length, space.dimension, space.dimension].map(
      (size) => space.arena.zeros(size),
    );
    const metric = new Preconditioner(modelHessian);
    for (let node = 1; node < nodes - 1; node++) {
      const target = lengths[Math.min(nodes - 1, Math.round(node / BAND_SEARCH.lead))];
      for (let count = 0; count < BAND_SEARCH.maxStrides; count++) {
        const bond = along(point[node]);
        const miss = target - length(bond);
        whole.data.set(unit(bond), 3 * i);
        whole.data.set(times(unit(bond), -1), 3 * j);
        space.selection.gather(row, whole);
        metric.takeAt(point[node], 0);
        const response = metric.solve(move.copy(row), 1e-3).dot(row);
        if (Math.abs(miss) < BAND_SEARCH.stride / 10 || !(response > 0)) break;
        point[node].add(Math.max(-BAND_SEARCH.stride, Math.min(BAND_SEARCH.stride, miss)) / response, move);
      }
    }
  });
  return curve;
}
