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
  const out = [];
  for (let row = 0; row < 9; row += 3) {
    for (let k = 0; k < 3; k++) out.push(a[row] * b[k] + a[row + 1] * b[3 + k] + a[row + 2] * b[6 + k]);
  }
  return out;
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
  const rows = [];
  for (let i = 0; 3 * i < flat.length; i++) rows.push(pointAt(flat, i));
  return rows;
}
