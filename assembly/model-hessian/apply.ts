// The model Hessian at work. Vectors hold all `count` Cartesian coordinates.
import { held } from "../math/lanes";
import { combine, dot, scale } from "../math/vector";
import { bytes, get, getInt, increase, mulAdd, pairedBytes, sumLanes } from "../memory";
import { Terms, WIDE } from "./terms";

const MAX_ITERATIONS = 400;

/** The byte offset of the atom whose index lies `at` an address. */
@inline
function offsetOf(at: usize): usize {
  return usize(load<i32>(at)) * 24;
}


@inline
function push(atom: usize, xy: v128, z: f64): void {
  v128.store(atom, f64x2.add(v128.load(atom), xy));
  store<f64>(atom, load<f64>(atom, 16) + z, 16);
}

/** out = matrix·x. */
export function applyLindh(out: usize, x: usize, count: i32, terms: Terms, softest: f64): void {
  scale(out, softest, x, count);
  let entry = changetype<usize>(terms.entry(0));
  const stretchesEnd = changetype<usize>(terms.entry(terms.stretches));
  // Stretches with the same first atom follow each other, and are summed for it in registers.
  while (entry < stretchesEnd) {
    const first = load<i32>(entry, 28);
    const i = offsetOf(entry + 28);
    const ownXy = v128.load(x + i);
    const ownZ = get(x + i, 2);
    let sumXy = f64x2.splat(0);
    let sumZ: f64 = 0;
    do {
      const j = offsetOf(entry + 24);
      const rowXy = v128.load(entry);
      const rowZ = load<f64>(entry, 16);
      const amount =
        sumLanes(f64x2.mul(rowXy, f64x2.sub(v128.load(x + j), ownXy))) + rowZ * (load<f64>(x + j, 16) - ownZ);
      const pullXy = f64x2.mul(rowXy, f64x2.splat(amount));
      push(out + j, pullXy, rowZ * amount);
      sumXy = f64x2.sub(sumXy, pullXy);
      sumZ -= rowZ * amount;
      entry += 32;
    } while (entry < stretchesEnd && load<i32>(entry, 28) == first);
    push(out + i, sumXy, sumZ);
  }
  for (const end = changetype<usize>(terms.entry(i32(terms.entries))); entry < end; entry += 32 * WIDE) {
    let xy = f64x2.splat(0);
    let amount: f64 = 0;
    for (let part = entry; part < entry + 32 * WIDE; part += 32) {
      xy = mulAdd(v128.load(part), v128.load(x + offsetOf(part + 24)), xy);
      amount += get(part, 2) * get(x + offsetOf(part + 24), 2);
    }
    amount += sumLanes(xy);
    for (let part = entry; part < entry + 32 * WIDE; part += 32)
      push(out + offsetOf(part + 24), f64x2.mul(v128.load(part), f64x2.splat(amount)), get(part, 2) * amount);
  }
}

/** x += step·direction and residual −= step·mask·image, in one pass. Returns the square of that residual. */
function descend(
  x: usize,
  residual: usize,
  direction: usize,
  image: usize,
  mask: usize,
  step: f64,
  count: i32,
): f64 {
  const lanes = held(step);
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = pairedBytes(count); at < end; at += 16) {
    const change = f64x2.mul(f64x2.mul(lanes, v128.load(mask + at)), v128.load(image + at));
    const left = f64x2.sub(v128.load(residual + at), change);
    v128.store(x + at, mulAdd(lanes, v128.load(direction + at), v128.load(x + at)));
    v128.store(residual + at, left);
    sum = mulAdd(left, left, sum);
  }
  if (!(count & 1)) return sumLanes(sum);
  const last = count - 1;
  increase(x, last, step * get(direction, last));
  increase(residual, last, -step * get(mask, last) * get(image, last));
  return sumLanes(sum) + get(residual, last) * get(residual, last);
}

/**
 * x = matrix⁻¹·x by conjugate gradients, until the residual has fallen to `accuracy` of its first size.
 * `mask` is 0 at a frozen coordinate, where x must be 0, and 1 elsewhere. `scratch` holds 3·count doubles.
 */
export function solveLindh(
  x: usize,
  count: i32,
  terms: Terms,
  softest: f64,
  mask: usize,
  accuracy: f64,
  scratch: usize,
): void {
  const residual = scratch;
  const direction = scratch + bytes(count);
  const image = direction + bytes(count);
  memory.copy(residual, x, bytes(count));
  memory.copy(direction, x, bytes(count));
  memory.fill(x, 0, bytes(count));
  let square = dot(residual, residual, count);
  const goal = accuracy * accuracy * square;
  for (let iteration = 0; square > goal && iteration < MAX_ITERATIONS; iteration++) {
    applyLindh(image, direction, count, terms, softest);
    const next = descend(x, residual, direction, image, mask, square / dot(direction, image, count), count);
    combine(direction, 1, residual, next / square, direction, count);
    square = next;
  }
}

/** Adds sign·left·rightᵀ at the rows and columns of two atoms, each given by the address of its three places. */
@inline
function addBlock(
  matrix: usize,
  size: i32,
  left: usize,
  lines: usize,
  right: usize,
  places: usize,
  sign: f64,
): void {
  const first = getInt(places, 0);
  const whole = first >= 0 && getInt(places, 2) == first + 2;
  for (let p = 0; p < 3; p++) {
    const line = getInt(lines, p);
    if (line < 0) continue;
    const row = matrix + bytes(line * size);
    const value = sign * get(left, p);
    if (whole)
      push(row + bytes(first), f64x2.mul(f64x2.splat(value), v128.load(right)), value * get(right, 2));
    else
      for (let q = 0; q < 3; q++)
        if (getInt(places, q) >= 0) increase(row, getInt(places, q), value * get(right, q));
  }
}

/**
 * Adds Σ b·bᵀ to the lower triangle of a matrix of `size` rows. `columns` gives each coordinate's place in it, in rising
 * order, or −1 if it has none.
 */
export function assembleLindh(matrix: usize, size: i32, terms: Terms, columns: usize): void {
  for (let row = 0; row < i32(terms.entries);) {
    const stretch = row < terms.stretches;
    const parts = stretch ? 2 : terms.entry(row).first == 3 ? 3 : WIDE;
    for (let a = 0; a < parts; a++) {
      const left = terms.entry(stretch ? row : row + a);
      const i = stretch && a ? left.first : left.second;
      for (let b = 0; b < parts; b++) {
        const right = terms.entry(stretch ? row : row + b);
        const j = stretch && b ? right.first : right.second;
        if (j <= i)
          addBlock(
            matrix,
            size,
            changetype<usize>(left),
            columns + 12 * usize(i),
            changetype<usize>(right),
            columns + 12 * usize(j),
            stretch && a != b ? -1 : 1,
          );
      }
    }
    row += stretch ? 1 : WIDE;
  }
}
