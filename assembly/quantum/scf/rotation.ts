// While a closed shell has a wide gap, only the space of the occupied orbitals matters, and a rotation between them
// and the virtual ones finds it for a fifth of a diagonalisation's work (after Stewart, Császár and Pulay,
// J. Comput. Chem. 3, 227). With the rows Cₒ and Cᵥ of the last diagonalisation, and the amplitudes X,
//
//   Y = Cₒ + X·Cᵥ is occupied, and Z = Cᵥ − Xᵀ·Cₒ is virtual.
//
// They are orthogonal to each other for any X, and are the right spaces when Y·F·Zᵀ = 0. The density is
// 2·Yᵀ·(1 + X·Xᵀ)⁻¹·Y. `rotated` holds Y, and `work3` its orthonormal form.
import { choleskyStrided } from "../../linalg/dense";
import { Form, solveRows, transposeScaled } from "../../linalg/matrix";
import { maxAbs } from "../../math/elements";
import { held } from "../../math/lanes";
import { addScaled, scale } from "../../math/vector";
import { bytes, get, increase, set } from "../../memory";
import { Orbitals } from "./orbitals";

export function startRotating(orbitals: Orbitals): void {
  const size = bytes(orbitals.alphaElectrons * orbitals.stride);
  memory.fill(orbitals.amplitudes, 0, size);
  memory.copy(orbitals.rotated, orbitals.coefficients, size);
}

function addToDiagonal(orbitals: Orbitals, matrix: usize, size: i32, value: f64): void {
  for (let i = 0; i < size; i++) increase(orbitals.row(matrix, i), i, value);
}

/** One Newton step on X, with the last eigenvalues for the Jacobian. Returns the largest change. */
function improveAmplitudes(orbitals: Orbitals, occupied: i32, virtual: i32): f64 {
  orbitals.multiply(
    orbitals.work1,
    orbitals.rotated,
    orbitals.fock,
    occupied,
    orbitals.functions,
    orbitals.functions,
    Form.Plain,
  );
  orbitals.multiply(
    orbitals.work2,
    orbitals.work1,
    orbitals.coefficients,
    occupied,
    orbitals.functions,
    orbitals.functions,
    Form.Transposed,
  );
  orbitals.multiply(
    orbitals.work1,
    orbitals.work2,
    orbitals.amplitudes,
    occupied,
    virtual,
    occupied,
    Form.Plain,
  );
  let largest: f64 = 0;
  const upper = orbitals.energies + bytes(occupied);
  for (let i = 0; i < occupied; i++) {
    const coupling = orbitals.row(orbitals.work2, i) + bytes(occupied);
    const correction = orbitals.row(orbitals.work1, i);
    const own = held(get(orbitals.energies, i));
    for (let at: usize = 0; at < bytes(virtual); at += 16) {
      const residual = f64x2.sub(v128.load(coupling + at), v128.load(correction + at));
      v128.store(correction + at, f64x2.div(residual, f64x2.sub(own, v128.load(upper + at))));
    }
    addScaled(orbitals.row(orbitals.amplitudes, i), 1, correction, virtual);
    largest = max(largest, maxAbs(correction, virtual));
  }
  return largest;
}

/** Turns the occupied space towards that of `fock`, and fills `density`. Returns the largest change of an amplitude. */
export function rotateOrbitals(orbitals: Orbitals): f64 {
  const occupied = orbitals.alphaElectrons;
  const virtual = orbitals.functions - occupied;
  const change = improveAmplitudes(orbitals, occupied, virtual);
  memory.copy(orbitals.rotated, orbitals.coefficients, bytes(occupied * orbitals.stride));
  orbitals.multiply(
    orbitals.rotated,
    orbitals.amplitudes,
    orbitals.row(orbitals.coefficients, occupied),
    occupied,
    orbitals.functions,
    virtual,
    Form.Add,
  );
  orbitals.multiply(
    orbitals.work2,
    orbitals.amplitudes,
    orbitals.amplitudes,
    occupied,
    occupied,
    virtual,
    Form.Transposed | Form.Symmetric,
  );
  addToDiagonal(orbitals, orbitals.work2, occupied, 1);
  if (!choleskyStrided(orbitals.work2, occupied, orbitals.stride)) return NaN;
  solveRows(orbitals.work3, orbitals.rotated, orbitals.work2, occupied, orbitals.stride, false);
  for (let i = 0; i < occupied; i++) set(orbitals.rowWeights, i, 2);
  orbitals.sumOuter(orbitals.density, orbitals.rowWeights, orbitals.work3, orbitals.work3, occupied);
  return change;
}

/** out = rows·F·rowsᵀ. */
function project(orbitals: Orbitals, out: usize, rows: usize, count: i32): void {
  orbitals.multiply(
    orbitals.work1,
    rows,
    orbitals.fock,
    count,
    orbitals.functions,
    orbitals.functions,
    Form.Plain,
  );
  orbitals.multiply(
    out,
    orbitals.work1,
    rows,
    count,
    count,
    orbitals.functions,
    Form.Transposed | Form.Symmetric,
  );
}

/**
 * Fills `weighted`, and tells whether every virtual level of `fock` truly lies `gap` above every occupied one.
 * Two Cholesky factorisations prove that. After this, no more rotations can follow.
 */
export function finishRotating(orbitals: Orbitals, gap: f64): bool {
  const occupied = orbitals.alphaElectrons;
  const virtual = orbitals.functions - occupied;
  project(orbitals, orbitals.work2, orbitals.work3, occupied);
  orbitals.multiply(
    orbitals.rotated,
    orbitals.work2,
    orbitals.work3,
    occupied,
    orbitals.functions,
    occupied,
    Form.Plain,
  );
  orbitals.sumOuter(orbitals.weighted, orbitals.rowWeights, orbitals.work3, orbitals.rotated, occupied);

  for (let i = 0; i < occupied; i++) set(orbitals.rowWeights, i, -1);
  transposeScaled(
    orbitals.work3,
    orbitals.amplitudes,
    orbitals.rowWeights,
    occupied,
    virtual,
    orbitals.stride,
  );
  memory.copy(
    orbitals.rotated,
    orbitals.row(orbitals.coefficients, occupied),
    bytes(virtual * orbitals.stride),
  );
  orbitals.multiply(
    orbitals.rotated,
    orbitals.work3,
    orbitals.coefficients,
    virtual,
    orbitals.functions,
    occupied,
    Form.Add,
  );
  const upper = orbitals.amplitudes;
  project(orbitals, upper, orbitals.rotated, virtual);
  const metric = orbitals.work1;
  orbitals.multiply(
    metric,
    orbitals.work3,
    orbitals.work3,
    virtual,
    virtual,
    occupied,
    Form.Transposed | Form.Symmetric,
  );
  addToDiagonal(orbitals, metric, virtual, 1);

  let highest: f64 = -Infinity;
  let lowest: f64 = Infinity;
  for (let i = 0; i < occupied; i++) highest = max(highest, get(orbitals.row(orbitals.work2, i), i));
  for (let i = 0; i < virtual; i++)
    lowest = min(lowest, get(orbitals.row(upper, i), i) / get(orbitals.row(metric, i), i));
  const middle = 0.5 * (highest + lowest);
  scale(orbitals.work2, -1, orbitals.work2, occupied * orbitals.stride);
  addToDiagonal(orbitals, orbitals.work2, occupied, middle - gap / 2);
  addScaled(upper, -middle - gap / 2, metric, virtual * orbitals.stride);
  return (
    choleskyStrided(orbitals.work2, occupied, orbitals.stride) &&
    choleskyStrided(upper, virtual, orbitals.stride)
  );
}
