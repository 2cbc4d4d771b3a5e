// A preconditioner for the cycle. Charge that is put on a shell draws an opposite one, δq = −χ·γ·q, so Newton's step
// for a residual r is (1 + χ·γ)⁻¹·r. With one mean energy for all excitations (Unsöld's approximation), χ is the
// Laplacian of the bond orders between the shells, over that energy.
import { Form, multiplyMatrices } from "../math/matrix";
import { addScaled, dot } from "../math/vector";
import { bytes, get, getInt, increase, set } from "../memory";
import {
  OPERATORS,
  coulomb,
  density,
  dielectric,
  firstFunction,
  functions,
  integrals,
  rowOf,
  scratch,
  shellStride,
  shells,
  stride,
  susceptibility,
  work1,
} from "./state";

/** That mean energy, in Eh. */
const EXCITATION: f64 = 0.4;

/** Writes P·S to `work1`. */
export function multiplyByOverlap(): void {
  multiplyMatrices(
    work1,
    stride,
    density,
    stride,
    integrals,
    OPERATORS * stride,
    functions,
    functions,
    functions,
    Form.Plain,
    scratch,
  );
}

/** After `multiplyByOverlap`, the bond order Σ (PS)μν·(PS)νμ between two runs of shells. */
export function bondOrder(from: i32, to: i32, otherFrom: i32, otherTo: i32): f64 {
  let order: f64 = 0;
  for (let mu = getInt(firstFunction, from); mu < getInt(firstFunction, to); mu++)
    for (let nu = getInt(firstFunction, otherFrom); nu < getInt(firstFunction, otherTo); nu++)
      order += get(rowOf(work1, mu), nu) * get(rowOf(work1, nu), mu);
  return order;
}


@inline
export function shellRow(matrix: usize, shell: i32): usize {
  return matrix + bytes(shell * shellStride);
}

/** Factors 1 + χ·γ for the present density, as L·U. */
export function prepareScreening(): void {
  multiplyByOverlap();
  for (let a = 0; a < shells; a++) {
    set(shellRow(susceptibility, a), a, 0);
    for (let b = 0; b < a; b++) {
      const flow = max(0, bondOrder(a, a + 1, b, b + 1)) / EXCITATION;
      set(shellRow(susceptibility, a), b, -flow);
      set(shellRow(susceptibility, b), a, -flow);
      increase(shellRow(susceptibility, a), a, flow);
      increase(shellRow(susceptibility, b), b, flow);
    }
  }
  multiplyMatrices(
    dielectric,
    shellStride,
    susceptibility,
    shellStride,
    coulomb,
    shellStride,
    shells,
    shells,
    shells,
    Form.Plain,
    scratch,
  );
  for (let k = 0; k < shells; k++) {
    const row = shellRow(dielectric, k);
    increase(row, k, 1);
    for (let j = 0; j < k; j++) {
      const other = shellRow(dielectric, j);
      set(row, j, get(row, j) * get(other, j));
      addScaled(row + bytes(j + 1), -get(row, j), other + bytes(j + 1), shells - j - 1);
    }
    // The diagonal is kept inverted. Since γ is not quite positive definite, a pivot needs a floor.
    set(row, k, 1 / max(get(row, k), 0.5));
  }
}

/** Turns a residual of the shell charges into a step. */
export function screen(residual: usize): void {
  for (let k = 0; k < shells; k++) increase(residual, k, -dot(shellRow(dielectric, k), residual, k));
  for (let k = shells - 1; k >= 0; k--) {
    const row = shellRow(dielectric, k);
    set(
      residual,
      k,
      (get(residual, k) - dot(row + bytes(k + 1), residual + bytes(k + 1), shells - k - 1)) * get(row, k),
    );
  }
}
