// A cell is nine doubles, one vector a row. Points are rows of three doubles.
import { bytes, get, increase, set } from "../memory";

/** Writes the inverse of a 3×3 matrix, and returns its determinant. */
export function invertCell(out: usize, matrix: usize): f64 {
  for (let row = 0; row < 3; row++) {
    const a = 3 * ((row + 1) % 3);
    const b = 3 * ((row + 2) % 3);
    for (let column = 0; column < 3; column++) {
      const p = (column + 1) % 3;
      const q = (column + 2) % 3;
      set(
        out,
        3 * column + row,
        get(matrix, a + p) * get(matrix, b + q) - get(matrix, a + q) * get(matrix, b + p),
      );
    }
  }
  const determinant =
    get(matrix, 0) * get(out, 0) + get(matrix, 1) * get(out, 3) + get(matrix, 2) * get(out, 6);
  for (let i = 0; i < 9; i++) set(out, i, get(out, i) / determinant);
  return determinant;
}

/** Component `axis` of the row vector (x, y, z) times a 3×3 matrix. */
@inline
export function component(x: f64, y: f64, z: f64, matrix: usize, axis: i32): f64 {
  return x * get(matrix, axis) + y * get(matrix, 3 + axis) + z * get(matrix, 6 + axis);
}

/** out = points · matrix, for `count` points. `out` may be `points`. */
export function transformPoints(out: usize, points: usize, matrix: usize, count: i32): void {
  const end = bytes(3 * count);
  for (let at: usize = 0; at < end; at += 24) {
    const x = load<f64>(points + at);
    const y = load<f64>(points + at, 8);
    const z = load<f64>(points + at, 16);
    for (let axis = 0; axis < 3; axis++) set(out + at, axis, component(x, y, z, matrix, axis));
  }
}

/** out = aᵀ·b, the 3×3 sum of the outer products of `count` pairs of points. */
export function outerSum(out: usize, a: usize, b: usize, count: i32): void {
  memory.fill(out, 0, 72);
  for (let i = 0; i < 3 * count; i += 3) {
    for (let row = 0; row < 3; row++) {
      const left = get(a, i + row);
      for (let column = 0; column < 3; column++) increase(out, 3 * row + column, left * get(b, i + column));
    }
  }
}

/** The largest length among `count` vectors of three doubles. */
export function longestVector(vectors: usize, count: i32): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < 3 * count; k += 3) {
    const x = get(vectors, k);
    const y = get(vectors, k + 1);
    const z = get(vectors, k + 2);
    largest = max(largest, x * x + y * y + z * z);
  }
  return sqrt(largest);
}
