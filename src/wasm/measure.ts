import { binary } from "../generated/measure-binary.js";
import type { Exports } from "../generated/measure-exports.js";
import { compile, instantiate } from "./compile.js";

let instance: { kernels: Exports; shared: Float64Array } | undefined;

/**
 * The distance, angle or torsion of two, three or four points, and its gradient in a view that lasts until the next
 * call. Either is NaN where it is not defined.
 */
export function measurePoints(points: readonly ArrayLike<number>[]): {
  value: number;
  gradient: Float64Array;
} {
  if (!instance) {
    const kernels = instantiate<Exports>(compile(binary));
    instance = { kernels, shared: new Float64Array(kernels.memory.buffer, kernels.sharedPoints(), 24) };
  }
  const { kernels, shared } = instance;
  points.forEach((point, k) => shared.set(point, 3 * k));
  return {
    value: kernels.measurePoints(points.length),
    gradient: shared.subarray(12, 12 + 3 * points.length),
  };
}
