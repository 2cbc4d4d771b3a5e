// The matrix diag(diagonal) + Σ b·bᵀ over sparse rows b. Row k holds the entries from starts[k] up to starts[k + 1].
import { bytes, get, getInt, increase } from "../memory";
import { multiply } from "./vector";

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
