// Small dense matrices, stored by rows.
import { bytes, get, mulAdd, pairedBytes, set } from "../memory";
import { addScaled, combineThree, dot } from "../math/vector";

/** Replaces the lower triangle of a symmetric matrix by its Cholesky factor. False if it is not positive definite. */
export function cholesky(matrix: usize, size: i32): bool {
  return choleskyStrided(matrix, size, size);
}

/** The same for rows that are `stride` doubles apart. */
export function choleskyStrided(matrix: usize, size: i32, stride: i32): bool {
  // By columns, whose elements do not wait for each other, and two rows at a time, which share the loads of a third.
  for (let j = 0; j < size; j++) {
    const pivotRow = matrix + bytes(j * stride);
    const square = get(pivotRow, j) - dot(pivotRow, pivotRow, j);
    if (!(square > 0)) return false;
    const pivot = sqrt(square);
    set(pivotRow, j, pivot);
    for (let i = j + 1; i < size; i += 2) {
      const row = matrix + bytes(i * stride);
      const next = i + 1 < size ? row + bytes(stride) : row;
      let first = f64x2.splat(0);
      let second = f64x2.splat(0);
      for (let at: usize = 0, end = pairedBytes(j); at < end; at += 16) {
        const shared = v128.load(pivotRow + at);
        first = mulAdd(v128.load(row + at), shared, first);
        second = mulAdd(v128.load(next + at), shared, second);
      }
      let left = f64x2.sub(
        f64x2(get(row, j), get(next, j)),
        f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3)),
      );
      if (j & 1)
        left = f64x2.sub(
          left,
          f64x2.mul(f64x2(get(row, j - 1), get(next, j - 1)), f64x2.splat(get(pivotRow, j - 1))),
        );
      left = f64x2.div(left, f64x2.splat(pivot));
      set(row, j, f64x2.extract_lane(left, 0));
      set(next, j, f64x2.extract_lane(left, 1));
    }
  }
  return true;
}

/** x = L⁻¹·x, for a lower triangle L. */
export function solveLower(x: usize, factor: usize, size: i32): void {
  for (let i = 0; i < size; i++) {
    const row = factor + bytes(i * size);
    set(x, i, (get(x, i) - dot(row, x, i)) / get(row, i));
  }
}

/** x = L⁻ᵀ·x. */
export function solveUpper(x: usize, factor: usize, size: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = factor + bytes(i * size);
    set(x, i, get(x, i) / get(row, i));
    addScaled(x, -get(x, i), row, i);
  }
}

/** out = matrix·x, for `rows` rows of `count` doubles. */
export function timesVector(out: usize, matrix: usize, x: usize, rows: i32, count: i32): void {
  for (let i = 0; i < rows; i++) set(out, i, dot(matrix + bytes(i * count), x, count));
}

/** out += factor·Σ weights[i]·row i. */
export function addRows(out: usize, factor: f64, matrix: usize, weights: usize, rows: i32, count: i32): void {
  // Two rows a pass, which halves the traffic to `out`.
  for (let i = 0; i + 1 < rows; i += 2, matrix += 2 * bytes(count))
    combineThree(
      out,
      1,
      out,
      factor * get(weights, i),
      matrix,
      factor * get(weights, i + 1),
      matrix + bytes(count),
      count,
    );
  if (rows & 1) addScaled(out, factor * get(weights, rows - 1), matrix, count);
}
