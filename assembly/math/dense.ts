// Small dense matrices, stored by rows.
import { bytes, get, set } from "../memory";
import { addScaled, combineThree, dot } from "./vector";

/** Replaces the lower triangle of a symmetric matrix by its Cholesky factor. False if it is not positive definite. */
export function cholesky(matrix: usize, size: i32): bool {
  return choleskyStrided(matrix, size, size);
}

/** The same for rows that are `stride` doubles apart. */
export function choleskyStrided(matrix: usize, size: i32, stride: i32): bool {
  for (let i = 0; i < size; i++) {
    const row = matrix + bytes(i * stride);
    for (let j = 0; j < i; j++) {
      const other = matrix + bytes(j * stride);
      set(row, j, (get(row, j) - dot(row, other, j)) / get(other, j));
    }
    const pivot = get(row, i) - dot(row, row, i);
    if (!(pivot > 0)) return false;
    set(row, i, sqrt(pivot));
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
