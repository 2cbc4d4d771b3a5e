// All the eigenvalues of a symmetric matrix, and as many eigenvectors as are wanted. The values come from the QR
// algorithm on its tridiagonal form, and the vectors from inverse iteration (Peters and Wilkinson, 1971), which takes
// O(n) for each. The vectors are orthogonal to about 1e-11.
import { bytes, get, set } from "../memory";
import { reflectStrip, tridiagonalise } from "./householder";
import { addScaled, dot, scale } from "../math/vector";

const MAX_SWEEPS_PER_VALUE = 60;
// These three are shares of the matrix's norm.
const NEGLIGIBLE: f64 = 1e-16;
/** A shift lies this far above its eigenvalue, so that values which only rounding parts are amplified alike. */
const OFFSET: f64 = 3e-14;
/** Vectors whose values are closer than this are orthogonalised to each other. */
const CLUSTER: f64 = 1e-4;

/** The doubles of scratch that `eigenvalues` and `eigenvectors` share. */
export function eigenScratch(size: i32): i32 {
  return 12 * (size + 2);
}

/** One step with Wilkinson's shift on the block from `low` to `high`, free of roots (Pal, Walker and Kahan). */
function sweep(values: usize, squares: usize, low: i32, high: i32): void {
  const tail = get(squares, high - 1);
  const half = 0.5 * (get(values, high - 1) - get(values, high));
  const shift = get(values, high) - tail / (half + copysign(sqrt(half * half + tail), half));
  let gamma = get(values, low) - shift;
  let p = gamma * gamma;
  let c: f64 = 1;
  let s: f64 = 0;
  for (let k = low; k < high; k++) {
    const e = get(squares, k);
    const next = get(values, k + 1);
    const r = p + e;
    const inverse = 1 / r;
    const over = p > 1e-280 ? r / p : 0;
    const before = gamma;
    const lastC = c;
    if (k > low) set(squares, k - 1, s * r);
    c = p * inverse;
    s = e * inverse;
    gamma = (p * (next - shift) - e * before) * inverse;
    set(values, k, before + next - gamma);
    p = over > 0 ? gamma * gamma * over : lastC * e;
  }
  set(squares, high - 1, s * p);
  set(values, high, shift + gamma);
}

function normOf(diagonal: usize, beside: usize, size: i32): f64 {
  let norm: f64 = 1e-100;
  for (let i = 0; i < size; i++) norm = max(norm, abs(get(diagonal, i)) + 2 * abs(get(beside, i)));
  return norm;
}

/** Writes the eigenvalues in rising order. It reads the lower triangle, and leaves there what `eigenvectors` needs. */
export function eigenvalues(values: usize, matrix: usize, size: i32, stride: i32, scratch: usize): void {
  const beside = scratch + bytes(size);
  const squares = beside + bytes(size);
  set(beside, size - 1, 0);
  tridiagonalise(matrix, stride, scratch, beside, size, squares);
  memory.copy(values, scratch, bytes(size));
  for (let i = 0; i < size; i++) set(squares, i, get(beside, i) * get(beside, i));
  const least = NEGLIGIBLE * normOf(scratch, beside, size);
  for (let high = size - 1, sweeps = 0; high > 0 && sweeps < MAX_SWEEPS_PER_VALUE * size; sweeps++) {
    let low = high;
    while (low > 0 && get(squares, low - 1) > least * least) low--;
    if (low == high) high--;
    else sweep(values, squares, low, high);
  }
  for (let i = 1; i < size; i++) {
    const value = get(values, i);
    let place = i;
    for (; place > 0 && get(values, place - 1) > value; place--) set(values, place, get(values, place - 1));
    set(values, place, value);
  }
}

/** Gauss's elimination of T − shift with pivoting. A row of `factors` is | 1/u₀ | u₁/u₀ | u₂/u₀ | multiplier | swapped |. */
function eliminate(factors: usize, diagonal: usize, beside: usize, size: i32, shift: f64, floor: f64): void {
  let pivot = get(diagonal, 0) - shift;
  let right = get(beside, 0);
  for (let k = 0; k < size; k++, factors += 40) {
    const below = get(beside, k);
    const next = k + 1 < size ? get(diagonal, k + 1) - shift : 0;
    const far = k + 1 < size ? get(beside, k + 1) : 0;
    const swap = abs(below) > abs(pivot) + floor;
    const inverse = 1 / select(below, select(pivot, floor, abs(pivot) > floor), swap);
    const multiplier = select(pivot, below, swap) * inverse;
    const first = select(next, right, swap);
    const second = select(far, 0, swap);
    set(factors, 0, inverse);
    set(factors, 1, first * inverse);
    set(factors, 2, second * inverse);
    set(factors, 3, multiplier);
    set(factors, 4, f64(swap));
    pivot = select(right, next, swap) - multiplier * first;
    right = select<f64>(0, far, swap) - multiplier * second;
  }
}

/** x = L⁻¹·x. */
function forwards(x: usize, factors: usize, size: i32): void {
  let carried = get(x, 0);
  for (let k = 0; k + 1 < size; k++, factors += 40) {
    // By arithmetic, since a branch here could not be foreseen.
    const swapped = get(factors, 4);
    const next = get(x, k + 1);
    const multiplier = get(factors, 3);
    set(x, k, swapped * next + (1 - swapped) * carried);
    carried = carried * (swapped - (1 - swapped) * multiplier) + next * (1 - swapped - swapped * multiplier);
  }
  set(x, size - 1, carried);
}

/** x = U⁻¹·x. */
function backwards(x: usize, factors: usize, size: i32): void {
  let last: f64 = 0;
  let beforeLast: f64 = 0;
  for (let k = size - 1; k >= 0; k--) {
    const row = factors + 40 * k;
    const value = get(x, k) * get(row, 0) - get(row, 2) * beforeLast - get(row, 1) * last;
    set(x, k, value);
    beforeLast = last;
    last = value;
  }
}

function tridiagonalVectors(
  vectors: usize,
  count: i32,
  values: usize,
  size: i32,
  stride: i32,
  scratch: usize,
): void {
  const beside = scratch + bytes(size);
  const factors = beside + bytes(size);
  const norm = normOf(scratch, beside, size);
  let seed: u32 = 1;
  for (let i = 0, first = 0; i < count; i++) {
    const x = vectors + bytes(i * stride);
    while (get(values, i) - get(values, first) > CLUSTER * norm) first++;
    eliminate(factors, scratch, beside, size, get(values, i) + OFFSET * norm, NEGLIGIBLE * norm);
    for (let k = 0; k < size; k++) set(x, k, f64(i32((seed = seed * 1664525 + 1013904223))));
    for (let round = 0, rounds = first < i ? 3 : 2; round < rounds; round++) {
      forwards(x, factors, size);
      backwards(x, factors, size);
      for (let j = first; j < i; j++)
        addScaled(x, -dot(x, vectors + bytes(j * stride), size), vectors + bytes(j * stride), size);
      scale(x, 1 / sqrt(dot(x, x, size)), x, size);
    }
  }
}

/** After `eigenvalues`, writes the vectors of the lowest `count` as rows. */
export function eigenvectors(
  vectors: usize,
  count: i32,
  values: usize,
  matrix: usize,
  size: i32,
  stride: i32,
  scratch: usize,
): void {
  tridiagonalVectors(vectors, count, values, size, stride, scratch);
  for (let first = 0; first < count; first += 8) {
    for (let lane = 0; lane < 8; lane++) {
      const row = vectors + bytes(min(first + lane, count - 1) * stride);
      for (let k = 0; k < size; k++) set(scratch, 8 * k + lane, get(row, k));
    }
    reflectStrip(scratch, matrix, stride, size);
    for (let lane = 0; lane < min(8, count - first); lane++) {
      const row = vectors + bytes((first + lane) * stride);
      for (let k = 0; k < size; k++) set(row, k, get(scratch, 8 * k + lane));
    }
  }
}
