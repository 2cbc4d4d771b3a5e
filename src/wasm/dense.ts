// Small dense matrices, stored by rows.
import type { Vec } from "./vec.js";

/** Replaces the lower triangle by its Cholesky factor L. False if the matrix is not positive definite. */
export function cholesky(matrix: Vec, size: number): boolean {
  return Boolean(matrix.kernels.cholesky(matrix.pointer, size));
}

/** x = (L·Lᵀ)⁻¹·x. */
export function solveCholesky(x: Vec, factor: Vec): Vec {
  x.kernels.solveLower(x.pointer, factor.pointer, x.length);
  x.kernels.solveUpper(x.pointer, factor.pointer, x.length);
  return x;
}
