// The Jacobian J of the discrete equation of motion, in mass-weighted coordinates, is symmetric and block tridiagonal:
// 2c·I − H[i] on the diagonal and −c·I beside it, with c = 1/h². Its square is a band of half-width 2·size.
// Row r of the band holds columns r − 2·size to r, so the memory is linear in the blocks.
import { addScaled, combine, dot } from "../math/vector";
import { bytes, get, increase, set } from "../memory";

/** The address at which column 0 of a row of the band would be. */
@inline
function rowOf(band: usize, row: i32, width: i32): usize {
  return band + bytes(row * width + width);
}

/** out = J·x. */
export function applyJacobian(out: usize, x: usize, hessians: usize, c: f64, size: i32, blocks: i32): void {
  const row = bytes(size);
  for (let i = 0; i < blocks; i++, out += row, x += row) {
    for (let k = 0; k < size; k++, hessians += row) set(out, k, 2 * c * get(x, k) - dot(hessians, x, size));
    if (i > 0) addScaled(out, -c, x - row, size);
    if (i < blocks - 1) addScaled(out, -c, x + row, size);
  }
}

/** Writes the Cholesky factor of J² + damping·I, in blocks·size·(2·size + 1) doubles. False if rounding defeats it. */
export function factorSquare(
  band: usize,
  hessians: usize,
  c: f64,
  damping: f64,
  size: i32,
  blocks: i32,
): bool {
  const width = 2 * size;
  memory.fill(band, 0, bytes(blocks * size) * usize(width + 1));
  for (let r = 0; r < blocks * size; r++) {
    const block = r / size;
    const first = block * size;
    const row = rowOf(band, r, width);
    const own = hessians + bytes(r * size);
    for (let j = first; j <= r; j++)
      set(row, j, dot(own, hessians + bytes(j * size), size) - 4 * c * get(own, j - first));
    increase(row, r, c * c * (4 + f64(block > 0) + f64(block < blocks - 1)) + damping);
    if (block > 0) {
      combine(row + bytes(first - size), c, own, c, own - bytes(size * size), size);
      increase(row, r - size, -4 * c * c);
    }
    if (block > 1) set(row, r - width, c * c);

    const start = max(0, r - width);
    for (let j = start; j < r; j++) {
      const other = rowOf(band, j, width);
      set(row, j, (get(row, j) - dot(row + bytes(start), other + bytes(start), j - start)) / get(other, j));
    }
    const pivot = get(row, r) - dot(row + bytes(start), row + bytes(start), r - start);
    if (!(pivot > 0)) return false;
    set(row, r, sqrt(pivot));
  }
  return true;
}

/** x = (J² + damping·I)⁻¹·x, from that factor. */
export function solveSquare(x: usize, band: usize, size: i32, blocks: i32): void {
  const width = 2 * size;
  for (let r = 0; r < blocks * size; r++) {
    const start = max(0, r - width);
    const row = rowOf(band, r, width);
    set(x, r, (get(x, r) - dot(row + bytes(start), x + bytes(start), r - start)) / get(row, r));
  }
  for (let r = blocks * size - 1; r >= 0; r--) {
    const start = max(0, r - width);
    const row = rowOf(band, r, width);
    set(x, r, get(x, r) / get(row, r));
    addScaled(x + bytes(start), -get(x, r), row + bytes(start), r - start);
  }
}

/** Replaces a square matrix by the mean of it and its transpose. */
export function symmetrise(matrix: usize, size: i32): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const mean = 0.5 * (get(matrix, i * size + j) + get(matrix, j * size + i));
      set(matrix, i * size + j, mean);
      set(matrix, j * size + i, mean);
    }
  }
}
