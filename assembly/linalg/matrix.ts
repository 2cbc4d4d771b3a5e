// Products of matrices that are stored by rows. Each stride is a multiple of four doubles, and each matrix has room up
// to a multiple of four rows and columns. A product writes zeros to the spare columns, and anything to the spare rows.
import { bytes, get, mulAdd, set } from "../memory";

export const enum Form {
  Plain = 0,
  /** The second factor is stored transposed. */
  Transposed = 1,
  /** The product is added to what is there. */
  Add = 2,
  /** The product is known to be symmetric, so half of it is worked out. */
  Symmetric = 4,
}

/** Copies four columns of the second factor to `panel`, as `depth` rows of four. Those past `width` become zero. */
function pack(panel: usize, b: usize, down: usize, across: usize, depth: i32, width: i32): void {
  const end = panel + 32 * depth;
  if (width < 4) {
    for (; panel < end; panel += 32, b += down)
      for (let j = 0; j < 4; j++) set(panel, j, j < width ? load<f64>(b + across * j) : 0);
  } else if (across == 8) {
    for (; panel < end; panel += 32, b += down) {
      v128.store(panel, v128.load(b));
      v128.store(panel, v128.load(b, 16), 16);
    }
  } else {
    for (; panel < end; panel += 32, b += down) {
      v128.store(panel, v128.load64_lane(b + across, v128.load64_zero(b), 1));
      v128.store(panel, v128.load64_lane(b + across * 3, v128.load64_zero(b + across * 2), 1), 16);
    }
  }
}


@inline
function put(row: usize, left: v128, right: v128, add: bool): void {
  v128.store(row, add ? f64x2.add(left, v128.load(row)) : left);
  v128.store(row, add ? f64x2.add(right, v128.load(row, 16)) : right, 16);
}

/** Four rows of `a` times a panel, in eight registers. */
function block(
  out: usize,
  outStep: usize,
  a: usize,
  aStep: usize,
  panel: usize,
  depth: i32,
  add: bool,
): void {
  let l0 = f64x2.splat(0),
    r0 = l0,
    l1 = l0,
    r1 = l0,
    l2 = l0,
    r2 = l0,
    l3 = l0,
    r3 = l0;
  let a1 = a + aStep;
  let a2 = a1 + aStep;
  let a3 = a2 + aStep;
  for (const end = panel + 32 * depth; panel < end; panel += 32, a += 8, a1 += 8, a2 += 8, a3 += 8) {
    const left = v128.load(panel);
    const right = v128.load(panel, 16);
    let x = v128.load64_splat(a);
    l0 = mulAdd(x, left, l0);
    r0 = mulAdd(x, right, r0);
    x = v128.load64_splat(a1);
    l1 = mulAdd(x, left, l1);
    r1 = mulAdd(x, right, r1);
    x = v128.load64_splat(a2);
    l2 = mulAdd(x, left, l2);
    r2 = mulAdd(x, right, r2);
    x = v128.load64_splat(a3);
    l3 = mulAdd(x, left, l3);
    r3 = mulAdd(x, right, r3);
  }
  put(out, l0, r0, add);
  put(out + outStep, l1, r1, add);
  put(out + outStep * 2, l2, r2, add);
  put(out + outStep * 3, l3, r3, add);
}

/** out = a·b, of `rows` × `columns`, summed over `depth`. `panel` has room for 4·depth doubles. */
export function multiplyMatrices(
  out: usize,
  outStride: i32,
  a: usize,
  aStride: i32,
  b: usize,
  bStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  form: Form,
  panel: usize,
): void {
  const down = form & Form.Transposed ? <usize>8 : bytes(bStride);
  const across = form & Form.Transposed ? bytes(bStride) : <usize>8;
  for (let j = 0; j < columns; j += 4) {
    pack(panel, b + across * j, down, across, depth, columns - j);
    for (let i = form & Form.Symmetric ? j : 0; i < rows; i += 4)
      block(
        out + bytes(i * outStride + j),
        bytes(outStride),
        a + bytes(i * aStride),
        bytes(aStride),
        panel,
        depth,
        (form & Form.Add) != 0,
      );
  }
  if (form & Form.Symmetric) mirrorLower(out, rows, outStride);
}

/** Copies the blocks of four below the diagonal to their places above it. */
function mirrorLower(matrix: usize, size: i32, stride: i32): void {
  const step = bytes(stride);
  for (let i = 4; i < ((size + 3) & ~3); i += 2) {
    const zero = f64x2.splat(0);
    let to = matrix + bytes(i);
    for (let from = matrix + step * i, end = from + bytes(i & ~3); from < end; from += 16, to += step * 2) {
      const first = i < size ? v128.load(from) : zero;
      const second = i + 1 < size ? v128.load(from + step) : zero;
      v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(to + step, v128.shuffle<f64>(first, second, 1, 3));
    }
  }
}

/** Column i of `out` = weights[i] × row i of `matrix`. It may read one row more, and write one column more. */
export function transposeScaled(
  out: usize,
  matrix: usize,
  weights: usize,
  rows: i32,
  columns: i32,
  stride: i32,
): void {
  const step = bytes(stride);
  for (let i = 0; i < rows; i += 2) {
    const weight = v128.load(weights + bytes(i));
    let to = out + bytes(i);
    for (let from = matrix + step * i, end = from + bytes(columns); from < end; from += 16, to += step * 2) {
      const first = v128.load(from);
      const second = v128.load(from + step);
      v128.store(to, f64x2.mul(weight, v128.shuffle<f64>(first, second, 0, 2)));
      v128.store(to + step, f64x2.mul(weight, v128.shuffle<f64>(first, second, 1, 3)));
    }
  }
}


@inline
function substitute(
  out: usize,
  b: usize,
  factor: usize,
  first: i32,
  rows: i32,
  step: usize,
  wide: bool,
): void {
  for (let i = first; i < rows; i++) {
    const own = b + step * i;
    let s0 = v128.load(own);
    let s1 = v128.load(own, 16);
    let s2 = wide ? v128.load(own, 32) : s0;
    let s3 = wide ? v128.load(own, 48) : s0;
    let row = out + step * first;
    let entry = factor + step * i + bytes(first);
    for (const end = factor + step * i + bytes(i); entry < end; entry += 8, row += step) {
      const x = v128.load64_splat(entry);
      s0 = f64x2.sub(s0, f64x2.mul(x, v128.load(row)));
      s1 = f64x2.sub(s1, f64x2.mul(x, v128.load(row, 16)));
      if (!wide) continue;
      s2 = f64x2.sub(s2, f64x2.mul(x, v128.load(row, 32)));
      s3 = f64x2.sub(s3, f64x2.mul(x, v128.load(row, 48)));
    }
    const inverse = f64x2.splat(1 / get(entry, 0));
    v128.store(row, f64x2.mul(inverse, s0));
    v128.store(row, f64x2.mul(inverse, s1), 16);
    if (!wide) continue;
    v128.store(row, f64x2.mul(inverse, s2), 32);
    v128.store(row, f64x2.mul(inverse, s3), 48);
  }
}

/** out = L⁻¹·b for a lower triangle L, on whole rows. If `triangular`, b is a lower triangle too, and is `out`. */
export function solveRows(
  out: usize,
  b: usize,
  factor: usize,
  rows: i32,
  stride: i32,
  triangular: bool,
): void {
  const step = bytes(stride);
  let j = 0;
  for (; j + 8 <= stride; j += 8)
    substitute(out + bytes(j), b + bytes(j), factor, triangular ? j : 0, rows, step, true);
  if (j < stride) substitute(out + bytes(j), b + bytes(j), factor, triangular ? j : 0, rows, step, false);
}
