// Anderson's acceleration of a fixed-point iteration (J. ACM 12, 547; Walker and Ni, SIAM J. Numer. Anal. 49, 1715).
import { addScaled, combine, dot } from "../math/vector";
import { bytes, get, set } from "../memory";
import { cholesky, solveLower, solveUpper } from "./dense";

export const MAX_DEPTH = 12;
const MATRIX = memory.data(8 * MAX_DEPTH * MAX_DEPTH, 16);
const WEIGHTS = memory.data(8 * MAX_DEPTH, 16);

/** A dot product in which the elements from `head` on count `tailWeight` times as much as the others. */
function weightedDot(a: usize, b: usize, length: i32, head: i32, tailWeight: f64): f64 {
  return dot(a, b, head) + tailWeight * dot(a + bytes(head), b + bytes(head), length - head);
}

/**
 * Stores an iterate and its residual, and moves both to the mixture of the stored ones whose residual is least.
 * @param changes The differences of successive residuals, in `depth` + 1 slots of `length` doubles that take turns. The slot after the latest holds the last residual itself.
 * @param advances The same for the iterates.
 * @param products The dot products of the changes, by their slots.
 * @param seen How many iterates were stored before this one. 0 starts anew.
 * @param regularisation The share that is added to the diagonal, which keeps the least-squares problem solvable when the changes are nearly dependent.
 */
export function andersonStep(
  iterate: usize,
  residual: usize,
  length: i32,
  changes: usize,
  advances: usize,
  products: usize,
  seen: i32,
  depth: i32,
  regularisation: f64,
  head: i32,
  tailWeight: f64,
): void {
  const slots = depth + 1;
  const size = bytes(length);
  const used = min(seen, depth);
  memory.copy(changes + size * (seen % slots), residual, size);
  memory.copy(advances + size * (seen % slots), iterate, size);
  if (used == 0) return;
  const latest = (seen - 1) % slots;
  combine(changes + size * latest, 1, residual, -1, changes + size * latest, length);
  combine(advances + size * latest, 1, iterate, -1, advances + size * latest, length);
  for (let age = 0; age < used; age++) {
    const slot = (seen - 1 - age) % slots;
    set(
      products,
      latest * slots + slot,
      weightedDot(changes + size * latest, changes + size * slot, length, head, tailWeight),
    );
    set(WEIGHTS, age, weightedDot(changes + size * slot, residual, length, head, tailWeight));
    for (let newer = 0; newer <= age; newer++) {
      const product = get(products, ((seen - 1 - newer) % slots) * slots + slot);
      set(MATRIX, age * used + newer, product * (newer == age ? 1 + regularisation : 1));
    }
  }
  if (!cholesky(MATRIX, used)) return;
  solveLower(WEIGHTS, MATRIX, used);
  solveUpper(WEIGHTS, MATRIX, used);
  for (let age = 0; age < used; age++) {
    const offset = size * ((seen - 1 - age) % slots);
    addScaled(residual, -get(WEIGHTS, age), changes + offset, length);
    addScaled(iterate, -get(WEIGHTS, age), advances + offset, length);
  }
}
