// The matrix diag(diagonal) + Σ b·bᵀ over sparse rows b. Row k holds the entries from starts[k] up to starts[k + 1].
import { bytes, get, getInt, increase, sumLanes } from "../memory";
import { multiply } from "./vector";

/** Whether three entries lie in consecutive columns. */
@inline
function isAtom(columns: usize, at: i32): bool {
  const column = getInt(columns, at);
  return getInt(columns, at + 1) == column + 1 && getInt(columns, at + 2) == column + 2;
}

/** The commonest row: three columns from byte offset `a` on, and three from `b` on. */
@inline
function applyStretch(out: usize, x: usize, a: usize, b: usize, values: usize): void {
  const rowA = v128.load(values);
  const rowB = v128.load(values, 24);
  const lanes = f64x2.add(f64x2.mul(rowA, v128.load(x + a)), f64x2.mul(rowB, v128.load(x + b)));
  const rest = get(values, 2) * get(x + a, 2) + get(values, 5) * get(x + b, 2);
  const sum = sumLanes(lanes) + rest;
  const both = f64x2.splat(sum);
  v128.store(out + a, f64x2.add(v128.load(out + a), f64x2.mul(both, rowA)));
  increase(out + a, 2, sum * get(values, 2));
  v128.store(out + b, f64x2.add(v128.load(out + b), f64x2.mul(both, rowB)));
  increase(out + b, 2, sum * get(values, 5));
}

/** out = matrix·x. */
export function applyRows(
  out: usize,
  x: usize,
  size: i32,
  diagonal: usize,
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
): void {
  multiply(out, diagonal, x, size);
  for (let row = 0; row < rows; row++) {
    const first = getInt(starts, row);
    const end = getInt(starts, row + 1);
    if (end - first == 6 && isAtom(columns, first) && isAtom(columns, first + 3)) {
      applyStretch(
        out,
        x,
        bytes(getInt(columns, first)),
        bytes(getInt(columns, first + 3)),
        values + bytes(first),
      );
      continue;
    }
    let sum: f64 = 0;
    for (let e = first; e < end; e++) sum += get(values, e) * get(x, getInt(columns, e));
    for (let e = first; e < end; e++) increase(out, getInt(columns, e), sum * get(values, e));
  }
}

/** Writes the whole matrix. */
export function assembleRows(
  out: usize,
  size: i32,
  diagonal: usize,
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
): void {
  memory.fill(out, 0, bytes(size * size));
  for (let i = 0; i < size; i++) increase(out, i * size + i, get(diagonal, i));
  for (let row = 0; row < rows; row++) {
    const first = getInt(starts, row);
    const end = getInt(starts, row + 1);
    for (let e = first; e < end; e++) {
      const line = out + bytes(getInt(columns, e) * size);
      for (let f = first; f < end; f++) increase(line, getInt(columns, f), get(values, e) * get(values, f));
    }
  }
}
