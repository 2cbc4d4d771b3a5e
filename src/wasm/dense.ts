// Small dense matrices, stored by rows.
import { type Arena, withArena } from "./arena.js";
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

/** Writes a symmetric matrix's eigenvalues in rising order, and its unit eigenvectors as rows. It destroys the matrix. */
export function diagonalise(arena: Arena, values: Vec, vectors: Vec, matrix: Vec): void {
  const size = values.length;
  arena.scoped(() => {
    const scratch = arena.vector(arena.kernels.eigenScratch(size)).pointer;
    arena.kernels.eigenvalues(values.pointer, matrix.pointer, size, size, scratch);
    arena.kernels.eigenvectors(vectors.pointer, size, values.pointer, matrix.pointer, size, size, scratch);
  });
}

/** What Anderson's mixer remembers, as `andersonStep` in assembly/linalg/anderson.ts describes it. */
export interface MixerHistory {
  changes: Vec;
  advances: Vec;
  products: Vec;
  depth: number;
}

/** Adds an iterate and its residual to `seen` earlier ones, and moves both to the mixture whose residual is least. */
export function mixIterates(
  iterate: Vec,
  residual: Vec,
  history: MixerHistory,
  seen: number,
  regularisation: number,
): void {
  const { changes, advances, products, depth } = history;
  const { length } = iterate;
  iterate.kernels.andersonStep(
    iterate.pointer,
    residual.pointer,
    length,
    changes.pointer,
    advances.pointer,
    products.pointer,
    seen,
    depth,
    regularisation,
    length,
    1,
  );
}

/** The same on plain lists. */
export function symmetricEigen(matrix: ArrayLike<number>): { values: number[]; vectors: number[] } {
  const size = Math.round(Math.sqrt(matrix.length));
  return withArena((arena) => {
    const [values, vectors] = [arena.vector(size), arena.vector(size * size)];
    diagonalise(arena, values, vectors, arena.copyOf(matrix));
    return { values: values.toList(), vectors: vectors.toList() };
  });
}

/** out = matrix·x, where `matrix` starts with out.length rows of x.length doubles. */
export function timesVector(out: Vec, matrix: Vec, x: Vec): Vec {
  out.kernels.timesVector(out.pointer, matrix.pointer, x.pointer, out.length, x.length);
  return out;
}

/** out += factor·Σ weights[i]·row i, where `matrix` starts with weights.length rows of out.length doubles. */
export function addRows(out: Vec, factor: number, matrix: Vec, weights: Vec): Vec {
  out.kernels.addRows(out.pointer, factor, matrix.pointer, weights.pointer, weights.length, out.length);
  return out;
}

/** For each column of a square matrix of costs, the row that it gets when the total cost is least. */
export function cheapestAssignment(costs: Float64Array): number[] {
  const size = Math.round(Math.sqrt(costs.length));
  return withArena((arena) => {
    const owners = arena.reserve(4 * (size + 1));
    arena.kernels.assign(owners, arena.copyOf(costs).pointer, size, arena.reserve(32 * (size + 1)));
    return Array.from(arena.integerView(owners, size));
  });
}
