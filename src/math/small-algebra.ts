// Algebra in the few dozen coordinates of a subspace. A vector that is too short ends in zeros.
import { withArena } from "../wasm/arena.js";
import { cholesky, solveCholesky, symmetricEigen } from "../wasm/dense.js";

export type Matrix = number[][];

export interface Mode {
  value: number;
  vector: number[];
}

export function inner(a: number[], b: number[]): number {
  let sum = 0;
  for (let k = Math.min(a.length, b.length) - 1; k >= 0; k--) sum += a[k] * b[k];
  return sum;
}

/** a + factor·b, as long as a. */
export function added(a: number[], factor: number, b: number[]): number[] {
  return a.map((value, k) => value + factor * (b[k] ?? 0));
}

export function toUnit(a: number[]): number[] {
  const size = Math.sqrt(inner(a, a)) || 1;
  return a.map((value) => value / size);
}

/** In rising order. */
export function modesOf(matrix: Matrix): Mode[] {
  const size = matrix.length;
  const flat = new Float64Array(size * size);
  matrix.forEach((row, i) => flat.set(row, i * size));
  const { values, vectors } = symmetricEigen(flat);
  return values.map((value, k) => ({ value, vector: vectors.slice(k * size, (k + 1) * size) }));
}

/** matrix += a·(x·yᵀ + y·xᵀ). */
export function addSymmetric(matrix: Matrix, a: number, x: number[], y: number[]): void {
  for (let i = 0; i < x.length; i++) {
    const [row, xi, yi] = [matrix[i], a * x[i], a * y[i]];
    for (let j = 0; j < x.length; j++) row[j] += xi * y[j] + yi * x[j];
  }
}

/** The modes of a matrix within the plane across a unit vector, and that vector itself with the curvature `value`. */
export function modesAcross(matrix: Matrix, normal: number[], value: number): Mode[] {
  const copy = matrix.map((row) => [...row]);
  const image = matrix.map((row) => inner(row, normal));
  addSymmetric(copy, -1, added(image, -(inner(image, normal) + value) / 2, normal), normal);
  return modesOf(copy);
}

/** (A + λ·B)⁻¹·b, or undefined unless that matrix is positive definite. */
export function solveShifted(A: Matrix, lambda: number, B: Matrix, b: number[]): number[] | undefined {
  return withArena((arena) => {
    const factor = arena.vector(A.length ** 2);
    const { data } = factor;
    for (let i = 0; i < A.length; i++)
      for (let j = 0; j <= i; j++) data[i * A.length + j] = A[i][j] + lambda * B[i][j];
    return cholesky(factor, A.length) ? solveCholesky(arena.copyOf(b), factor).toList() : undefined;
  });
}
