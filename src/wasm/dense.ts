// Small dense matrices, stored by rows.
import { withArena } from "./arena.js";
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

/** The eigenvalues of a symmetric matrix in rising order, and its unit eigenvectors as rows. */
export function symmetricEigen(matrix: ArrayLike<number>): { values: number[]; vectors: number[] } {
  const size = Math.round(Math.sqrt(matrix.length));
  return withArena((arena) => {
    const [values, vectors] = [arena.vector(size), arena.vector(size * size)];
    arena.kernels.symmetricEigen(
      values.pointer,
      vectors.pointer,
      arena.copyOf(matrix).pointer,
      size,
      arena.reserve(16 * size),
    );
    return { values: values.toList(), vectors: vectors.toList() };
  });
}
