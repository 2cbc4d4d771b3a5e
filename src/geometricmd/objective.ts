import { doubles, finite, isPromise } from "../checks.js";
import { Point } from "../coordinates/point.js";
import type { LengthObjective, LocalGeodesic } from "../methods/trajectory/birkhoff/local-geodesic.js";
import { isClamped, speedAt } from "../methods/trajectory/timing.js";
import type { Evaluator } from "../runtime/evaluator.js";
import { rowsOf } from "./arguments.js";
import { type AnyMetric, type LengthFunction, type MetricValue, get_rotation } from "./kernels.js";

/** [a, ∇a] at a point, at once if the potential answers at once. `onClamp` hears of a point at or above E. */
function metricOf(evaluator: Evaluator, energy: number, node: number, onClamp: () => void): AnyMetric {
  const { space } = evaluator;
  const onSingle = <T>(point: Float64Array, work: (single: Point) => T) =>
    space.arena.scoped(() => {
      const single = new Point(space);
      single.x.set(point);
      return work(single);
    });
  return (given) => {
    const point = doubles(given, "The point given to the metric", space.dimension).slice();
    evaluator.afford(1);
    const answer = onSingle(point, (single) => evaluator.ask(single, node));
    const finish = (ready: Awaited<typeof answer>): MetricValue =>
      onSingle(point, (single) => {
        evaluator.store(single, ready, node);
        single.reduce();
        const potential = single.energy;
        if (isClamped(energy, potential)) onClamp();
        const speed = speedAt(energy, potential);
        return [speed, single.gradient.scale(-1 / speed).toArray()];
      });
    return isPromise(answer) ? answer.then(finish) : finish(answer);
  };
}

/** Minimises a user's length function, which is handed whole matrices, as upstream hands them. */
export function customObjective(lengthFunction: LengthFunction, energy: number, mass?: Float64Array) {
  return ({ chord }: LocalGeodesic, evaluator: Evaluator, node: number): LengthObjective => {
    const { dimension } = evaluator.space;
    let matrices: Float64Array[][] | undefined;
    let clamped = false;
    const metric = metricOf(evaluator, energy, node, () => (clamped = true));
    return async (gradient, shifts) => {
      const [start, end] = [chord.start.toArray(), chord.end.toArray()];
      if (!matrices) {
        const rotation = get_rotation(start, end, dimension);
        const dense = mass?.slice() ?? new Float64Array(dimension * dimension);
        if (!mass) evaluator.space.mass.data.forEach((value, k) => (dense[k * (dimension + 1)] = value));
        matrices = [rowsOf(dense, dimension), rotation];
      }
      clamped = false;
      const result = await lengthFunction(
        shifts.toArray(),
        start,
        end,
        matrices[0],
        matrices[1],
        chord.total,
        dimension - 1,
        metric,
      );
      gradient.set(doubles(result?.[1], "the gradient that length_function returned", gradient.length));
      return clamped ? Infinity : finite(result[0], "The length that length_function returned");
    };
  };
}
