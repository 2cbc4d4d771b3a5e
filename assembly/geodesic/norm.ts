// The files of this folder, with ../memory and ../math/vector, also compile under AssemblyScript 0.18.
// A `matrix` is its `count` diagonal elements or, if `dense`, count × count elements by rows.
import { bytes, get, mulAdd, pairedBytes, set, sumLanes } from "../memory";
import { addScaled, dot, scale } from "../math/vector";

/** Returns Σ mass[i]·x[i]². */
export function weightedSquare(x: usize, mass: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) {
    const value = v128.load(x + at);
    sum = mulAdd(f64x2.mul(v128.load(mass + at), value), value, sum);
  }
  const last = count - 1;
  return count & 1 ? sumLanes(sum) + get(mass, last) * get(x, last) * get(x, last) : sumLanes(sum);
}

/** Returns sqrt(xᵀ·matrix·x), which is NaN where that form is negative. */
export function norm(x: usize, matrix: usize, dense: bool, count: i32): f64 {
  if (!dense) return sqrt(weightedSquare(x, matrix, count));
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += get(x, i) * dot(matrix + bytes(i * count), x, count);
  return sqrt(sum);
}

/** Writes ½(matrix + matrixᵀ)·x, and returns xᵀ·matrix·x. */
function symmetricProduct(out: usize, x: usize, matrix: usize, count: i32): f64 {
  for (let i = 0; i < count; i++) set(out, i, 0.5 * dot(matrix + bytes(i * count), x, count));
  for (let i = 0; i < count; i++) addScaled(out, 0.5 * get(x, i), matrix + bytes(i * count), count);
  return dot(out, x, count);
}

/** Writes mass·(to − from), and returns the weighted square of that difference. */
function diagonalProduct(out: usize, from: usize, to: usize, mass: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  const end = pairedBytes(count);
  for (let at: usize = 0; at < end; at += 16) {
    const step = f64x2.sub(v128.load(to + at), v128.load(from + at));
    const product = f64x2.mul(v128.load(mass + at), step);
    v128.store(out + at, product);
    sum = mulAdd(product, step, sum);
  }
  if (!(count & 1)) return sumLanes(sum);
  const last = count - 1;
  const tail = get(to, last) - get(from, last);
  set(out, last, get(mass, last) * tail);
  return sumLanes(sum) + get(out, last) * tail;
}

/** Writes ½(matrix + matrixᵀ)·(to − from), and returns the norm of to − from. `scratch` holds `count` doubles. */
export function segmentProduct(
  out: usize,
  from: usize,
  to: usize,
  matrix: usize,
  dense: bool,
  count: i32,
  scratch: usize,
): f64 {
  if (!dense) return sqrt(diagonalProduct(out, from, to, matrix, count));
  for (let i = 0; i < count; i++) set(scratch, i, get(to, i) - get(from, i));
  return sqrt(symmetricProduct(out, scratch, matrix, count));
}

/** Writes (matrix + matrixᵀ)·x / (2·norm), or zeros where the norm is zero, and returns the norm. */
export function normGradient(out: usize, x: usize, matrix: usize, dense: bool, count: i32): f64 {
  // A zeroed `out` is the origin that the diagonal product subtracts.
  for (let i = 0; i < count; i++) set(out, i, 0);
  const size = sqrt(
    dense ? symmetricProduct(out, x, matrix, count) : diagonalProduct(out, out, x, matrix, count),
  );
  scale(out, size > 0 ? 1 / size : 0, out, count);
  return size;
}
