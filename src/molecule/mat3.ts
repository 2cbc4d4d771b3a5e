// 3×3 matrices, as nine numbers by rows.
import { type Vec3, cross, dot, pointAt } from "./vec3.js";

export type Mat3 = ArrayLike<number>;

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The row vector `v` times `m`. */
export function rowTimes(v: ArrayLike<number>, m: Mat3): Vec3 {
  return [
    v[0] * m[0] + v[1] * m[3] + v[2] * m[6],
    v[0] * m[1] + v[1] * m[4] + v[2] * m[7],
    v[0] * m[2] + v[1] * m[5] + v[2] * m[8],
  ];
}

export function product(a: Mat3, b: Mat3): number[] {
  return [...rowTimes(pointAt(a, 0), b), ...rowTimes(pointAt(a, 1), b), ...rowTimes(pointAt(a, 2), b)];
}

export function transpose(m: Mat3): number[] {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

export function determinant(m: Mat3): number {
  return dot(pointAt(m, 0), cross(pointAt(m, 1), pointAt(m, 2)));
}

export function inverse(m: Mat3): number[] {
  const [a, b, c] = [pointAt(m, 0), pointAt(m, 1), pointAt(m, 2)];
  const volume = determinant(m);
  return transpose([...cross(b, c), ...cross(c, a), ...cross(a, b)]).map((value) => value / volume);
}

/** A flat list of points, or a matrix, as rows of three. */
export function rowsOfThree(flat: ArrayLike<number>): Vec3[] {
  return Array.from({ length: flat.length / 3 }, (_, i) => pointAt(flat, i));
}
