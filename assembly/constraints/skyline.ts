// The matrix gradient[i]·direction[j] of a system, as a skyline in reverse Cuthill–McKee order. Chains, trees and
// rings give it a width that does not grow with their size, so factoring it takes linear time.
//
//   | diagonal ... | rows of the lower triangle ... | columns of the upper triangle ... |
import { dot } from "../math/vector";
import { bytes, get, getInt, increase, set, setInt } from "../memory";
import { System, coupling } from "./system";

/** A pivot this much smaller than its row's stiffness marks a constraint that the earlier ones already imply. */
const DEPENDENT: f64 = 1e-9;
/** The most multiplications a row that a factorisation may cost, unless it is small in all. */
const WORK_PER_ROW: f64 = 2e4;
const SMALL_WORK: f64 = 2e8;

/** Lists the rows breadth first. The last is far from the first, which makes it a good root for a second pass. */
function visit(system: System, root: i32, from: i32, mark: i32): i32 {
  let end = from;
  setInt(system.order, end++, root);
  setInt(system.places, root, mark);
  for (let next = from; next < end; next++) {
    const row = getInt(system.order, next);
    for (let e = system.first(row); e < system.first(row + 1); e++) {
      const atom = getInt(system.atoms, e);
      for (let slot = getInt(system.atomStarts, atom); slot < getInt(system.atomStarts, atom + 1); slot++) {
        const other = getInt(system.entryRows, getInt(system.atomEntries, slot));
        if (getInt(system.places, other) == mark) continue;
        setInt(system.places, other, mark);
        setInt(system.order, end++, other);
      }
    }
  }
  return end;
}

/** Orders the rows, and returns the doubles that the matrix needs, or 0 if it is too wide to be worth factoring. */
export function planSkyline(system: System): f64 {
  const rows = system.rows;
  memory.fill(system.places, 0, 4 * usize(rows));
  for (let row = 0, done = 0; row < rows; row++) {
    if (getInt(system.places, row) != 0) continue;
    done = visit(system, getInt(system.order, visit(system, row, done, 1) - 1), done, 2);
  }
  for (let k = 0; k < rows; k++) setInt(system.places, getInt(system.order, k), rows - 1 - k);
  for (let row = 0; row < rows; row++) setInt(system.order, getInt(system.places, row), row);
  let work: f64 = 0;
  setInt(system.skyline, 0, 0);
  for (let place = 0; place < rows; place++) {
    const row = getInt(system.order, place);
    let lowest = place;
    for (let e = system.first(row); e < system.first(row + 1); e++) {
      const atom = getInt(system.atoms, e);
      for (let slot = getInt(system.atomStarts, atom); slot < getInt(system.atomStarts, atom + 1); slot++) {
        lowest = min(
          lowest,
          getInt(system.places, getInt(system.entryRows, getInt(system.atomEntries, slot))),
        );
      }
    }
    work += f64(place - lowest) * f64(place - lowest);
    if (work > max(SMALL_WORK, WORK_PER_ROW * rows)) return 0;
    setInt(system.skyline, place + 1, getInt(system.skyline, place) + place - lowest);
  }
  return f64(rows) + 2 * f64(getInt(system.skyline, rows));
}

export function skylineStorage(system: System, matrix: usize): void {
  system.matrix = matrix;
}


@inline
function widthAt(system: System, place: i32): i32 {
  return getInt(system.skyline, place + 1) - getInt(system.skyline, place);
}

/** The address at which column 0 of a row of the lower triangle would be. */
@inline
function lowerRow(system: System, place: i32): usize {
  return system.matrix + bytes(system.rows + getInt(system.skyline, place + 1) - place);
}


@inline
function upperColumn(system: System, place: i32): usize {
  return lowerRow(system, place) + bytes(getInt(system.skyline, system.rows));
}

/** Σ a[k]·b[k] for k from `from` up to `to`. */
@inline
function overlap(a: usize, b: usize, from: i32, to: i32): f64 {
  if (to - from > 4) return dot(a + bytes(from), b + bytes(from), to - from);
  let sum: f64 = 0;
  for (let k = from; k < to; k++) sum += get(a, k) * get(b, k);
  return sum;
}

function assemble(system: System): void {
  memory.fill(system.matrix, 0, bytes(system.rows + 2 * getInt(system.skyline, system.rows)));
  for (let atom = 0; atom < system.atomCount; atom++) {
    const from = getInt(system.atomStarts, atom);
    const to = getInt(system.atomStarts, atom + 1);
    for (let a = from; a < to; a++) {
      const entry = getInt(system.atomEntries, a);
      const i = getInt(system.places, getInt(system.entryRows, entry));
      for (let b = from; b < to; b++) {
        const other = getInt(system.atomEntries, b);
        const j = getInt(system.places, getInt(system.entryRows, other));
        const value = coupling(system, entry, other);
        if (i == j) increase(system.matrix, i, value);
        else if (i > j) increase(lowerRow(system, i), j, value);
        else increase(upperColumn(system, j), i, value);
      }
    }
  }
}

/** Builds the matrix and factors it as L·U, keeping the inverse pivots. A dependent row gets 0 for its own. */
export function factorSkyline(system: System): void {
  assemble(system);
  const inversePivots = system.matrix;
  for (let i = 0; i < system.rows; i++) {
    const start = i - widthAt(system, i);
    const lower = lowerRow(system, i);
    const upper = upperColumn(system, i);
    for (let j = start; j < i; j++) {
      const from = max(start, j - widthAt(system, j));
      increase(upper, j, -overlap(lowerRow(system, j), upper, from, j));
      set(
        lower,
        j,
        (get(lower, j) - overlap(lower, upperColumn(system, j), from, j)) * get(inversePivots, j),
      );
    }
    const pivot = get(inversePivots, i) - overlap(lower, upper, start, i);
    set(
      inversePivots,
      i,
      abs(pivot) > DEPENDENT * get(system.stiffness, getInt(system.order, i)) ? 1 / pivot : 0,
    );
  }
}

/** Solves for the multipliers, in the order of elimination, that cancel the errors to first order. */
export function solveSkyline(system: System): void {
  const x = system.multipliers;
  for (let i = 0; i < system.rows; i++) {
    set(
      x,
      i,
      get(system.errors, getInt(system.order, i)) -
        overlap(lowerRow(system, i), x, i - widthAt(system, i), i),
    );
  }
  for (let i = system.rows - 1; i >= 0; i--) {
    const value = get(x, i) * get(system.matrix, i);
    const upper = upperColumn(system, i);
    set(x, i, value);
    for (let j = i - widthAt(system, i); j < i; j++) increase(x, j, -value * get(upper, j));
  }
}
