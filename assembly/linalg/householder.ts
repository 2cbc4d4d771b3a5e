// Householder's reduction of a symmetric matrix to tridiagonal form, and the way back.
import { bytes, get, mulAdd, set, sumLanes } from "../memory";
import { addScaled, dot, scale } from "../math/vector";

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
export function tridiagonalise(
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

/** Takes eight vectors of the tridiagonal form, stored element by element, back to the matrix's own basis. */
export function reflectStrip(strip: usize, matrix: usize, stride: i32, size: i32): void {
  for (let k = 1; k < size; k++) {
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
