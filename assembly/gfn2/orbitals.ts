// The eigenproblem F·C = S·C·ε, and the density by Fermi's occupations.
import { choleskyStrided } from "../math/dense";
import { exp, log } from "../math/exp";
import { Form, multiplyMatrices, solveRows, transposeScaled } from "../math/matrix";
import { eigenvalues, eigenvectors } from "../math/spectrum";
import { multiply } from "../math/vector";
import { bytes, get, increase, set } from "../memory";
import { logistic } from "./coordination";
import {
  energies,
  fock,
  functions,
  integralsOf,
  inverseRoot,
  occupations,
  orbitals,
  rowOf,
  rowWeights,
  scratch,
  stride,
  tables,
  weighted,
  work1,
  work2,
} from "./state";

/** Past this many kT from the Fermi level, an orbital is full or empty to the last bit. */
const FERMI_REACH: f64 = 37;
const BISECTIONS = 56;

/** out = a·b, for matrices over the functions. */
export function product(
  out: usize,
  a: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  form: Form,
): void {
  multiplyMatrices(out, stride, a, stride, b, stride, rows, columns, depth, form, scratch);
}

/** out = Σ weights[i]·aᵢ·bᵢᵀ over the first rows of a and b, where that is symmetric. It uses `work1`. */
export function sumOuter(out: usize, weights: usize, a: usize, b: usize, rows: i32): void {
  transposeScaled(work1, a, weights, rows, functions, stride);
  product(out, work1, b, functions, functions, rows, Form.Symmetric);
}

/** Fills `inverseRoot` with L⁻¹, where S = L·Lᵀ. False if the functions are not independent. */
export function factorOverlap(): bool {
  memory.fill(inverseRoot, 0, bytes(functions * stride));
  for (let i = 0; i < functions; i++) {
    memory.copy(rowOf(work1, i), integralsOf(i), bytes(i + 1));
    set(rowOf(inverseRoot, i), i, 1);
  }
  if (!choleskyStrided(work1, functions, stride)) return false;
  solveRows(inverseRoot, inverseRoot, work1, functions, stride, true);
  return true;
}

/** Fills `energies`. `findOrbitals` may follow, before any other product. */
export function findEnergies(): void {
  // L⁻¹ is a triangle, so each band of rows needs only the start of the sum, and of L⁻¹·F only the lower half is used.
  const band = bandWidth();
  for (let first = 0; first < functions; first += band) {
    const end = min(first + band, functions);
    product(rowOf(work1, first), rowOf(inverseRoot, first), fock, end - first, end, end, Form.Plain);
  }
  for (let first = 0; first < functions; first += band) {
    const end = min(first + band, functions);
    product(
      rowOf(work2, first) + bytes(first),
      rowOf(work1, first),
      rowOf(inverseRoot, first),
      functions - first,
      end - first,
      end,
      Form.Transposed,
    );
  }
  eigenvalues(energies, work2, functions, stride, scratch);
}

function bandWidth(): i32 {
  return max(16, (functions >> 5) << 2);
}

/** Fills the first rows of `orbitals`. */
export function findOrbitals(count: i32): void {
  eigenvectors(work1, count, energies, work2, functions, stride, scratch);
  for (let first = 0; first < functions; first += bandWidth()) {
    const columns = min(bandWidth(), functions - first);
    product(
      orbitals + bytes(first),
      work1 + bytes(first),
      rowOf(inverseRoot, first) + bytes(first),
      count,
      columns,
      functions - first,
      Form.Plain,
    );
  }
}

/** The electrons above the first `filled` orbitals less the holes among those, which keeps small tails exact. */
function excess(level: f64, kT: f64, filled: i32): f64 {
  let sum: f64 = 0;
  for (let i = filled; i < functions && get(energies, i) - level < FERMI_REACH * kT; i++)
    sum += logistic((level - get(energies, i)) / kT);
  for (let i = filled - 1; i >= 0 && level - get(energies, i) < FERMI_REACH * kT; i--)
    sum -= logistic((get(energies, i) - level) / kT);
  return sum;
}

function fermiLevel(electrons: i32, kT: f64): f64 {
  if (electrons == 0) return -Infinity;
  if (electrons == functions) return Infinity;
  const highest = get(energies, electrons - 1);
  const lowest = get(energies, electrons);
  if (lowest - highest > 2 * FERMI_REACH * kT) return 0.5 * (highest + lowest);
  let low = highest - FERMI_REACH * kT;
  let high = lowest + FERMI_REACH * kT;
  for (let k = 0; k < BISECTIONS; k++) {
    if (excess(0.5 * (low + high), kT, electrons) > 0) high = 0.5 * (low + high);
    else low = 0.5 * (low + high);
  }
  return 0.5 * (low + high);
}

/** Adds the occupations of one spin, `copies` times, and returns their −T·S. */
function fillSpin(electrons: i32, copies: f64, kT: f64): f64 {
  const level = fermiLevel(electrons, kT);
  let entropy: f64 = 0;
  for (let i = 0; i < functions; i++) {
    const x = (level - get(energies, i)) / kT;
    if (abs(x) >= FERMI_REACH) {
      if (x > 0) increase(occupations, i, copies);
      continue;
    }
    const tail = exp(-abs(x));
    increase(occupations, i, (copies * (x > 0 ? 1 : tail)) / (1 + tail));
    entropy += log(1 + tail) + (abs(x) * tail) / (1 + tail);
  }
  return -copies * kT * entropy;
}

export function occupiedCount(): i32 {
  let count = functions;
  while (count > 0 && get(occupations, count - 1) == 0) count--;
  return count;
}

/** Fills `occupations`, with a Fermi level for each spin, and returns −T·S. */
export function occupy(kT: f64): f64 {
  memory.fill(occupations, 0, bytes(functions));
  return tables.alphaElectrons == tables.betaElectrons
    ? fillSpin(tables.alphaElectrons, 2, kT)
    : fillSpin(tables.alphaElectrons, 1, kT) + fillSpin(tables.betaElectrons, 1, kT);
}

/** Fills `weighted`, the density weighted by the orbitals' energies. */
export function weighOrbitals(): void {
  multiply(rowWeights, occupations, energies, functions);
  sumOuter(weighted, rowWeights, orbitals, orbitals, occupiedCount());
}
