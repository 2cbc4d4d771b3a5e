// Eigenvalues and eigenvectors of a symmetric matrix: Householder's reduction to tridiagonal form, then the implicit
// QR algorithm with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3).
import { bytes, get, increase, mulAdd, pairedBytes, set } from "../memory";
import { addScaled, dot, scale } from "./vector";

const MAX_SWEEPS_PER_VALUE = 60;

/** Leaves the tridiagonal form in `diagonal` and `beside`, and the basis in which it holds in the rows of `basis`. */
function tridiagonalise(
  matrix: usize,
  basis: usize,
  diagonal: usize,
  beside: usize,
  size: i32,
  work: usize,
): void {
  memory.fill(basis, 0, bytes(size * size));
  for (let i = 0; i < size; i++) set(basis, i * size + i, 1);
  for (let k = 0; k < size; k++) {
    const rest = size - k - 1;
    const v = matrix + bytes(k * size + k + 1);
    set(diagonal, k, get(matrix, k * size + k));
    const length = rest > 0 ? copysign(sqrt(dot(v, v, rest)), get(v, 0)) : 0;
    set(beside, k, -length);
    if (abs(length) < 1e-150) continue;
    // The reflection is I − v·vᵀ.
    increase(v, 0, length);
    scale(v, 1 / sqrt(length * get(v, 0)), v, rest);
    for (let i = 0; i < rest; i++) set(work, i, dot(v + bytes((i + 1) * size), v, rest));
    addScaled(work, -0.5 * dot(work, v, rest), v, rest);
    for (let i = 0; i < rest; i++) {
      addScaled(v + bytes((i + 1) * size), -get(v, i), work, rest);
      addScaled(v + bytes((i + 1) * size), -get(work, i), v, rest);
    }
    memory.fill(work, 0, bytes(size));
    for (let i = 0; i < rest; i++) addScaled(work, get(v, i), basis + bytes((k + 1 + i) * size), size);
    for (let i = 0; i < rest; i++) addScaled(basis + bytes((k + 1 + i) * size), -get(v, i), work, size);
  }
}

/** (a, b) = (c·a + s·b, c·b − s·a). */
function rotateRows(a: usize, b: usize, c: f64, s: f64, count: i32): void {
  const cos = f64x2.splat(c);
  const sin = f64x2.splat(s);
  for (let at: usize = 0; at < pairedBytes(count); at += 16) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    v128.store(a + at, mulAdd(cos, x, f64x2.mul(sin, y)));
    v128.store(b + at, f64x2.sub(f64x2.mul(cos, y), f64x2.mul(sin, x)));
  }
  if (!(count & 1)) return;
  const last = get(a, count - 1);
  set(a, count - 1, c * last + s * get(b, count - 1));
  set(b, count - 1, c * get(b, count - 1) - s * last);
}

/** One shifted QR step on the unreduced block from `low` to `high`. */
function chaseBulge(basis: usize, diagonal: usize, beside: usize, size: i32, low: i32, high: i32): void {
  const tail = get(beside, high - 1);
  const half = 0.5 * (get(diagonal, high - 1) - get(diagonal, high));
  const shift =
    get(diagonal, high) - (tail * tail) / (half + copysign(sqrt(half * half + tail * tail), half));
  let x = get(diagonal, low) - shift;
  let bulge = get(beside, low);
  for (let k = low; k < high; k++) {
    const radius = sqrt(x * x + bulge * bulge);
    const c = radius > 0 ? x / radius : 1;
    const s = radius > 0 ? bulge / radius : 0;
    if (k > low) set(beside, k - 1, radius);
    const p = get(diagonal, k);
    const q = get(diagonal, k + 1);
    const e = get(beside, k);
    set(diagonal, k, c * c * p + 2 * c * s * e + s * s * q);
    set(diagonal, k + 1, s * s * p - 2 * c * s * e + c * c * q);
    x = c * s * (q - p) + (c * c - s * s) * e;
    set(beside, k, x);
    if (k + 1 < high) {
      bulge = s * get(beside, k + 1);
      set(beside, k + 1, c * get(beside, k + 1));
    }
    rotateRows(basis + bytes(k * size), basis + bytes((k + 1) * size), c, s, size);
  }
}

/** Writes the eigenvalues in rising order, and their vectors as rows. It destroys `matrix`; `scratch` holds 2·size. */
export function symmetricEigen(
  values: usize,
  vectors: usize,
  matrix: usize,
  size: i32,
  scratch: usize,
): void {
  const beside = scratch;
  tridiagonalise(matrix, vectors, values, beside, size, scratch + bytes(size));
  let largest: f64 = 0;
  for (let i = 0; i < size; i++) largest = max(largest, abs(get(values, i)) + abs(get(beside, i)));
  const negligible = 1e-16 * largest;
  for (let high = size - 1, sweeps = 0; high > 0 && sweeps < MAX_SWEEPS_PER_VALUE * size; sweeps++) {
    let low = high;
    while (low > 0 && abs(get(beside, low - 1)) > negligible) low--;
    if (low == high) high--;
    else chaseBulge(vectors, values, beside, size, low, high);
  }
  for (let i = 0; i < size; i++) {
    let least = i;
    for (let j = i + 1; j < size; j++) if (get(values, j) < get(values, least)) least = j;
    if (least == i) continue;
    const value = get(values, i);
    set(values, i, get(values, least));
    set(values, least, value);
    rotateRows(vectors + bytes(i * size), vectors + bytes(least * size), 0, 1, size);
  }
}
