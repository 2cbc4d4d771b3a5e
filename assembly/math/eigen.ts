// Eigenvalues and eigenvectors of a symmetric matrix: Householder's reduction to tridiagonal form, then the
// QR algorithm with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3).
//
// The vectors take most of the work. They are kept as strips of eight columns, each strip in one piece, and all the
// reflections and many rotations pass over one strip while it is in the first cache.
import { bytes, get, getInt, mulAdd, set, setInt, sumLanes } from "../memory";
import { addScaled, dot, scale } from "./vector";

const MAX_SWEEPS_PER_VALUE = 60;
const STRIP = 8;
/** Rotations are applied once there are this many for each row. */
const ROTATIONS_PER_ROW = 16;

/** The doubles of scratch that `symmetricEigen` needs. */
export function eigenScratch(size: i32): i32 {
  return (size + 2) * (size + STRIP + 3 * ROTATIONS_PER_ROW + 16);
}

/** row −= a·w + b·v, and then p += c·row. Returns row·u. The vectors v, w, u and p lie `gap` apart; `count` is even. */
@inline
function updateRow(row: usize, count: i32, v: usize, gap: usize, a: f64, b: f64, c: f64): f64 {
  const aLanes = f64x2.splat(a);
  const bLanes = f64x2.splat(b);
  const cLanes = f64x2.splat(c);
  let sum = f64x2.splat(0);
  for (const end = row + bytes(count); row < end; row += 16, v += 16) {
    const x = f64x2.sub(v128.load(row), mulAdd(aLanes, v128.load(v + gap), f64x2.mul(bLanes, v128.load(v))));
    v128.store(row, x);
    sum = mulAdd(x, v128.load(v + gap * 2), sum);
    v128.store(v + gap * 3, mulAdd(cLanes, x, v128.load(v + gap * 3)));
  }
  return sumLanes(sum);
}

/**
 * Works on the lower triangle, from the last row up. Row k is left holding the u of its reflection I − u·uᵀ, and
 * beside[k] couples k and k + 1. The update for one reflection shares its pass with the product for the next.
 */
function tridiagonalise(
  matrix: usize,
  stride: i32,
  diagonal: usize,
  beside: usize,
  size: i32,
  work: usize,
): void {
  const gap = bytes(size + 2);
  const v = work;
  const w = v + gap;
  const u = w + gap;
  const p = u + gap;
  memory.fill(work, 0, gap * 4);
  for (let k = size - 1; k >= 0; k--) {
    const row = matrix + bytes(k * stride);
    addScaled(row, -get(v, k), w, k + 1);
    addScaled(row, -get(w, k), v, k + 1);
    set(diagonal, k, get(row, k));
    if (k == 0) return;
    const length = copysign(sqrt(dot(row, row, k)), get(row, k - 1));
    set(beside, k - 1, -length);
    set(row, k - 1, get(row, k - 1) + length);
    scale(row, abs(length) < 1e-150 ? 0 : 1 / sqrt(length * get(row, k - 1)), row, k);
    memory.copy(u, row, bytes(k));
    for (let i = 0; i < k; i++) {
      const own = matrix + bytes(i * stride);
      const even = i & ~1;
      let sum = updateRow(own, even, v, gap, get(v, i), get(w, i), get(u, i));
      for (let j = even; j <= i; j++) {
        const x = get(own, j) - (get(v, i) * get(w, j) + get(w, i) * get(v, j));
        set(own, j, x);
        sum += x * get(u, j);
        if (j < i) set(p, j, get(p, j) + get(u, i) * x);
      }
      set(p, i, sum);
    }
    addScaled(p, -0.5 * dot(p, u, k), u, k);
    memory.copy(v, u, gap * 2);
  }
}

function reflectStrip(strip: usize, matrix: usize, stride: i32, size: i32): void {
  for (let k = size - 1; k > 0; k--) {
    const u = matrix + bytes(k * stride);
    const end = strip + 64 * k;
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let row = strip, at = u; row < end; row += 64, at += 8) {
      const x = v128.load64_splat(at);
      s0 = mulAdd(x, v128.load(row), s0);
      s1 = mulAdd(x, v128.load(row, 16), s1);
      s2 = mulAdd(x, v128.load(row, 32), s2);
      s3 = mulAdd(x, v128.load(row, 48), s3);
    }
    for (let row = strip, at = u; row < end; row += 64, at += 8) {
      const x = v128.load64_splat(at);
      v128.store(row, f64x2.sub(v128.load(row), f64x2.mul(x, s0)));
      v128.store(row, f64x2.sub(v128.load(row, 16), f64x2.mul(x, s1)), 16);
      v128.store(row, f64x2.sub(v128.load(row, 32), f64x2.mul(x, s2)), 32);
      v128.store(row, f64x2.sub(v128.load(row, 48), f64x2.mul(x, s3)), 48);
    }
  }
}

/** Stores c·a + s·b in place of a, and returns c·b − s·a, where b is in the next row. */
@inline
function rotate(at: usize, a: v128, c: v128, s: v128): v128 {
  const b = v128.load(at, 64);
  v128.store(at, mulAdd(c, a, f64x2.mul(s, b)));
  return f64x2.sub(f64x2.mul(c, b), f64x2.mul(s, a));
}

/** The log holds sweeps: | low (i32) | high (i32) | c | s | c | s | ... */
function rotateStrip(strip: usize, log: usize, end: usize): void {
  while (log < end) {
    let row = strip + 64 * getInt(log, 0);
    const last = strip + 64 * getInt(log, 1);
    let a0 = v128.load(row),
      a1 = v128.load(row, 16),
      a2 = v128.load(row, 32),
      a3 = v128.load(row, 48);
    for (log += 8; row < last; row += 64, log += 16) {
      const c = v128.load64_splat(log);
      const s = v128.load64_splat(log, 8);
      a0 = rotate(row, a0, c, s);
      a1 = rotate(row + 16, a1, c, s);
      a2 = rotate(row + 32, a2, c, s);
      a3 = rotate(row + 48, a3, c, s);
    }
    v128.store(row, a0);
    v128.store(row, a1, 16);
    v128.store(row, a2, 32);
    v128.store(row, a3, 48);
  }
}

/** One shifted QR step on the unreduced block from `low` to `high`. Returns the new end of the log. */
function chaseBulge(log: usize, diagonal: usize, beside: usize, low: i32, high: i32): usize {
  const tail = get(beside, high - 1);
  const half = 0.5 * (get(diagonal, high - 1) - get(diagonal, high));
  const shift =
    get(diagonal, high) - (tail * tail) / (half + copysign(sqrt(half * half + tail * tail), half));
  setInt(log, 0, low);
  setInt(log, 1, high);
  log += 8;
  // With the shift explicit, the chain of operations from one rotation to the next is shortest.
  let pivot = get(diagonal, low) - shift;
  let c: f64 = 1;
  let s: f64 = 0;
  for (let k = low; k < high; k++, log += 16) {
    const e = get(beside, k);
    const next = get(diagonal, k + 1);
    const square = pivot * pivot + e * e;
    const radius = sqrt(square);
    const inverse = radius * (1 / square);
    const above = c * e;
    const gamma = c * pivot;
    if (k > low) set(beside, k - 1, s * radius);
    c = pivot * inverse;
    s = e * inverse;
    pivot = (pivot * (next - shift) - e * above) * inverse;
    set(diagonal, k, gamma + next - c * pivot);
    store<f64>(log, c);
    store<f64>(log, s, 8);
  }
  set(beside, high - 1, s * pivot);
  set(diagonal, high, c * pivot + shift);
  return log;
}

/**
 * Writes the eigenvalues in rising order. `vectors` holds a basis as rows, and gets the eigenvectors in terms of it.
 * Both matrices have rows `stride` doubles apart. It reads the lower triangle of `matrix`, and destroys it.
 * @param tolerance The coupling that may be left between two vectors, over the matrix's norm.
 */
export function symmetricEigen(
  values: usize,
  vectors: usize,
  matrix: usize,
  size: i32,
  stride: i32,
  tolerance: f64,
  scratch: usize,
): void {
  const beside = scratch;
  const diagonal = beside + bytes(size);
  const strips = diagonal + bytes(size);
  const stripBytes = bytes(STRIP * size);
  const log = strips + stripBytes * ((size + STRIP - 1) / STRIP);
  set(beside, size - 1, 0);
  tridiagonalise(matrix, stride, diagonal, beside, size, log);
  memory.fill(strips, 0, log - strips);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++)
      set(strips + stripBytes * (j >> 3), STRIP * i + (j & 7), get(vectors, i * stride + j));
  for (let strip = strips; strip < log; strip += stripBytes) reflectStrip(strip, matrix, stride, size);

  let largest: f64 = 0;
  for (let i = 0; i < size; i++) largest = max(largest, abs(get(diagonal, i)) + abs(get(beside, i)));
  const negligible = max(tolerance * largest, 1e-150);
  for (let high = size - 1, sweeps = 0; high > 0 && sweeps < MAX_SWEEPS_PER_VALUE * size;) {
    let end = log;
    while (high > 0 && end < log + 16 * ROTATIONS_PER_ROW * size) {
      let low = high;
      while (low > 0 && abs(get(beside, low - 1)) > negligible) low--;
      if (low == high) high--;
      else end = chaseBulge(end, diagonal, beside, low, high);
      sweeps++;
    }
    for (let strip = strips; strip < log; strip += stripBytes) rotateStrip(strip, log, end);
  }

  const order = beside;
  for (let i = 0; i < size; i++) {
    let place = i;
    for (; place > 0 && get(diagonal, getInt(order, place - 1)) > get(diagonal, i); place--)
      setInt(order, place, getInt(order, place - 1));
    setInt(order, place, i);
  }
  for (let i = 0; i < size; i++) {
    const from = getInt(order, i);
    set(values, i, get(diagonal, from));
    for (let j = 0; j < size; j++)
      set(vectors, i * stride + j, get(strips + stripBytes * (j >> 3), STRIP * from + (j & 7)));
  }
}
