// A preconditioner for the cycle. Charge that is put on a shell draws an opposite one, δq = −χ·γ·q, so Newton's step
// for a residual r is (1 + χ·γ)⁻¹·r. With one mean energy for all excitations (Unsöld's approximation), χ is the
// Laplacian of the bond orders between the shells, over that energy.
import { Form, multiplyMatrices } from "../../linalg/matrix";
import { addScaled, dot } from "../../math/vector";
import { bytes, get, increase, set } from "../../memory";
import { create, doubles } from "../allocate";
import { Orbitals } from "../scf/orbitals";
import { Basis } from "./basis";

/** That mean energy, in Eh. */
const EXCITATION: f64 = 0.4;


@unmanaged
export class Screening {
  basis: Basis;
  orbitals: Orbitals;
  /** Matrices over the shells: γ, χ, and the factors of 1 + χ·γ. */
  coulomb: usize;
  susceptibility: usize;
  dielectric: usize;

  static create(basis: Basis, orbitals: Orbitals, coulomb: usize): Screening {
    const screening = create<Screening>();
    screening.basis = basis;
    screening.orbitals = orbitals;
    screening.coulomb = coulomb;
    screening.susceptibility = doubles(basis.shellStride * basis.shellStride);
    screening.dielectric = doubles(basis.shellStride * basis.shellStride);
    return screening;
  }
}

/** With P·S in the orbitals' `work1`, the bond order Σ (PS)μν·(PS)νμ between two runs of shells. */
export function bondOrder(screening: Screening, from: i32, to: i32, otherFrom: i32, otherTo: i32): f64 {
  const basis = screening.basis;
  const orbitals = screening.orbitals;
  let order: f64 = 0;
  for (let mu = basis.firstFunction(from); mu < basis.firstFunction(to); mu++)
    for (let nu = basis.firstFunction(otherFrom); nu < basis.firstFunction(otherTo); nu++)
      order += get(orbitals.row(orbitals.work1, mu), nu) * get(orbitals.row(orbitals.work1, nu), mu);
  return order;
}

/** Factors 1 + χ·γ for the present density, as L·U. */
export function prepareScreening(screening: Screening): void {
  const basis = screening.basis;
  const orbitals = screening.orbitals;
  orbitals.multiplyByOverlap(orbitals.density, orbitals.functions);
  for (let a = 0; a < basis.shells; a++) {
    set(basis.shellRow(screening.susceptibility, a), a, 0);
    for (let b = 0; b < a; b++) {
      const flow = max(0, bondOrder(screening, a, a + 1, b, b + 1)) / EXCITATION;
      set(basis.shellRow(screening.susceptibility, a), b, -flow);
      set(basis.shellRow(screening.susceptibility, b), a, -flow);
      increase(basis.shellRow(screening.susceptibility, a), a, flow);
      increase(basis.shellRow(screening.susceptibility, b), b, flow);
    }
  }
  multiplyMatrices(
    screening.dielectric,
    basis.shellStride,
    screening.susceptibility,
    basis.shellStride,
    screening.coulomb,
    basis.shellStride,
    basis.shells,
    basis.shells,
    basis.shells,
    Form.Plain,
    orbitals.scratch,
  );
  for (let k = 0; k < basis.shells; k++) {
    const row = basis.shellRow(screening.dielectric, k);
    increase(row, k, 1);
    for (let j = 0; j < k; j++) {
      const other = basis.shellRow(screening.dielectric, j);
      set(row, j, get(row, j) * get(other, j));
      addScaled(row + bytes(j + 1), -get(row, j), other + bytes(j + 1), basis.shells - j - 1);
    }
    // The diagonal is kept inverted. Since γ is not quite positive definite, a pivot needs a floor.
    set(row, k, 1 / max(get(row, k), 0.5));
  }
}

/** Turns a residual of the shell charges into a step. */
export function screen(screening: Screening, residual: usize): void {
  const basis = screening.basis;
  for (let k = 0; k < basis.shells; k++)
    increase(residual, k, -dot(basis.shellRow(screening.dielectric, k), residual, k));
  for (let k = basis.shells - 1; k >= 0; k--) {
    const row = basis.shellRow(screening.dielectric, k);
    set(
      residual,
      k,
      (get(residual, k) - dot(row + bytes(k + 1), residual + bytes(k + 1), basis.shells - k - 1)) *
        get(row, k),
    );
  }
}
