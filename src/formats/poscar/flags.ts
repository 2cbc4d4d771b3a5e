// Selective dynamics frees an atom along cell vectors, whereas `frozen` is along x, y and z.
import { type Mat3, inverse } from "../../math/mat3.js";
import { length, pointAt } from "../../math/vec3.js";

/** Which columns span the same directions as the free rows of `vectors`, or undefined if no set of them does. */
function spanningAxes(free: readonly boolean[], vectors: Mat3): boolean[] | undefined {
  const rows = [0, 1, 2].filter((row) => free[row]).map((row) => pointAt(vectors, row));
  const axes = [0, 1, 2].map((axis) => rows.some((row) => Math.abs(row[axis]) > 1e-6 * length(row)));
  return axes.filter(Boolean).length === rows.length ? axes : undefined;
}

export function toCartesianFlags(free: readonly boolean[], cell: Mat3): boolean[] | undefined {
  return spanningAxes(free, cell);
}

export function toCellFlags(free: readonly boolean[], cell: Mat3): boolean[] | undefined {
  return spanningAxes(free, inverse(cell));
}
