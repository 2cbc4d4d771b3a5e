// While a closed shell has a wide gap, only the space of the occupied orbitals matters, and a rotation between them
// and the virtual ones finds it for a fifth of a diagonalisation's work (after Stewart, Császár and Pulay,
// J. Comput. Chem. 3, 227). With the rows Cₒ and Cᵥ of the last diagonalisation, and the amplitudes X,
//
//   Y = Cₒ + X·Cᵥ is occupied, and Z = Cᵥ − Xᵀ·Cₒ is virtual.
//
// They are orthogonal to each other for any X, and are the right spaces when Y·F·Zᵀ = 0. The density is
// 2·Yᵀ·(1 + X·Xᵀ)⁻¹·Y. `rotated` holds Y, and `work3` its orthonormal form.
import { choleskyStrided } from "../math/dense";
import { maxAbs } from "../math/elements";
import { held } from "../math/lanes";
import { Form, solveRows, transposeScaled } from "../math/matrix";
import { addScaled, scale } from "../math/vector";
import { bytes, get, increase, set } from "../memory";
import { product, sumOuter } from "./orbitals";
import {
  amplitudes,
  density,
  energies,
  fock,
  functions,
  orbitals,
  rotated,
  rowOf,
  rowWeights,
  stride,
  tables,
  weighted,
  work1,
  work2,
  work3,
} from "./state";

export function startRotating(): void {
  const size = bytes(tables.alphaElectrons * stride);
  memory.fill(amplitudes, 0, size);
  memory.copy(rotated, orbitals, size);
}

function addToDiagonal(matrix: usize, size: i32, value: f64): void {
  for (let i = 0; i < size; i++) increase(rowOf(matrix, i), i, value);
}

/** One Newton step on X, with the last eigenvalues for the Jacobian. Returns the largest change. */
function improveAmplitudes(occupied: i32, virtual: i32): f64 {
  product(work1, rotated, fock, occupied, functions, functions, Form.Plain);
  product(work2, work1, orbitals, occupied, functions, functions, Form.Transposed);
  product(work1, work2, amplitudes, occupied, virtual, occupied, Form.Plain);
  let largest: f64 = 0;
  const upper = energies + bytes(occupied);
  for (let i = 0; i < occupied; i++) {
    const coupling = rowOf(work2, i) + bytes(occupied);
    const correction = rowOf(work1, i);
    const own = held(get(energies, i));
    for (let at: usize = 0; at < bytes(virtual); at += 16) {
      const residual = f64x2.sub(v128.load(coupling + at), v128.load(correction + at));
      v128.store(correction + at, f64x2.div(residual, f64x2.sub(own, v128.load(upper + at))));
    }
    addScaled(rowOf(amplitudes, i), 1, correction, virtual);
    largest = max(largest, maxAbs(correction, virtual));
  }
  return largest;
}

/** Turns the occupied space towards that of `fock`, and fills `density`. Returns the largest change of an amplitude. */
export function rotateOrbitals(): f64 {
  const occupied = tables.alphaElectrons;
  const virtual = functions - occupied;
  const change = improveAmplitudes(occupied, virtual);
  memory.copy(rotated, orbitals, bytes(occupied * stride));
  product(rotated, amplitudes, rowOf(orbitals, occupied), occupied, functions, virtual, Form.Add);
  product(work2, amplitudes, amplitudes, occupied, occupied, virtual, Form.Transposed | Form.Symmetric);
  addToDiagonal(work2, occupied, 1);
  if (!choleskyStrided(work2, occupied, stride)) return NaN;
  solveRows(work3, rotated, work2, occupied, stride, false);
  for (let i = 0; i < occupied; i++) set(rowWeights, i, 2);
  sumOuter(density, rowWeights, work3, work3, occupied);
  return change;
}

/** out = rows·F·rowsᵀ. */
function project(out: usize, rows: usize, count: i32): void {
  product(work1, rows, fock, count, functions, functions, Form.Plain);
  product(out, work1, rows, count, count, functions, Form.Transposed | Form.Symmetric);
}

/**
 * Fills `weighted`, and tells whether every virtual level of `fock` truly lies `gap` above every occupied one.
 * Two Cholesky factorisations prove that. After this, no more rotations can follow.
 */
export function finishRotating(gap: f64): bool {
  const occupied = tables.alphaElectrons;
  const virtual = functions - occupied;
  project(work2, work3, occupied);
  product(rotated, work2, work3, occupied, functions, occupied, Form.Plain);
  sumOuter(weighted, rowWeights, work3, rotated, occupied);

  for (let i = 0; i < occupied; i++) set(rowWeights, i, -1);
  transposeScaled(work3, amplitudes, rowWeights, occupied, virtual, stride);
  memory.copy(rotated, rowOf(orbitals, occupied), bytes(virtual * stride));
  product(rotated, work3, orbitals, virtual, functions, occupied, Form.Add);
  const upper = amplitudes;
  project(upper, rotated, virtual);
  const metric = work1;
  product(metric, work3, work3, virtual, virtual, occupied, Form.Transposed | Form.Symmetric);
  addToDiagonal(metric, virtual, 1);

  let highest: f64 = -Infinity;
  let lowest: f64 = Infinity;
  for (let i = 0; i < occupied; i++) highest = max(highest, get(rowOf(work2, i), i));
  for (let i = 0; i < virtual; i++) lowest = min(lowest, get(rowOf(upper, i), i) / get(rowOf(metric, i), i));
  const middle = 0.5 * (highest + lowest);
  scale(work2, -1, work2, occupied * stride);
  addToDiagonal(work2, occupied, middle - gap / 2);
  addScaled(upper, -middle - gap / 2, metric, virtual * stride);
  return choleskyStrided(work2, occupied, stride) && choleskyStrided(upper, virtual, stride);
}
