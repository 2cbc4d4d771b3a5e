import { type Numbers, doubles } from "../checks.js";
import { InputError } from "../errors.js";

/** A square matrix as rows or flat, or its diagonal alone. */
export type Matrix = Numbers;

/** A checked matrix, flat: `size` elements for a diagonal, and size² otherwise. */
export function squareOrDiagonal(matrix: Matrix, name: string, size: number): Float64Array {
  const flat = doubles(matrix, name);
  if (flat.length === size || flat.length === size * size) return flat;
  throw new InputError(
    `${name} must be ${size} × ${size}, or its diagonal of length ${size}, but it holds ${flat.length} numbers.`,
  );
}

/** The diagonal of a checked matrix, or undefined if it has other elements. */
export function diagonalOf(flat: Float64Array, size: number): Float64Array | undefined {
  if (flat.length === size) return flat;
  const onDiagonal = (k: number) => k % (size + 1) === 0;
  return flat.some((value, k) => value !== 0 && !onDiagonal(k))
    ? undefined
    : flat.filter((_, k) => onDiagonal(k));
}

/** The rows of a flat array, as views of it. */
export function rowsOf(flat: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: flat.length / width }, (_, i) => flat.subarray(i * width, (i + 1) * width));
}

export function equalEnds(): InputError {
  return new InputError(
    "start_point and end_point are equal, so no line joins them. Give two different points.",
  );
}

/** `count` evenly spaced vectors, the first and last equal to those given. */
export function between(from: Float64Array, to: Float64Array, count: number): Float64Array[] {
  return Array.from({ length: count }, (_, i) =>
    i === count - 1 ? to.slice() : from.map((value, k) => value + (i / (count - 1)) * (to[k] - value)),
  );
}
