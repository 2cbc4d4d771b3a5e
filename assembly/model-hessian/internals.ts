// The terms of a model Hessian, read as redundant internal coordinates of a free molecule. Each coordinate is scaled by
// the root of its stiffness, and is zero at the positions `origin`, for which the terms were built.
// An array of values has a double for each entry, of which a wide row uses the first.
import { coordinate, dot3 } from "../constraints/coordinate";
import { bytes, get, increase, set, setInt } from "../memory";
import { Terms, WIDE } from "./terms";

const ATOMS = memory.data(16, 4);
const GRADIENT = memory.data(96, 8);


@inline
function widthAt(terms: Terms, row: i32): i32 {
  return row < terms.stretches ? 1 : WIDE;
}

function rowTimes(terms: Terms, row: i32, x: usize): f64 {
  let sum: f64 = 0;
  for (let k = row; k < row + widthAt(terms, row); k++)
    sum += dot3(changetype<usize>(terms.entry(k)), x + bytes(3 * terms.entry(k).second));
  return row < terms.stretches
    ? sum - dot3(changetype<usize>(terms.entry(row)), x + bytes(3 * terms.entry(row).first))
    : sum;
}

/** values = B·x. */
export function termsTimes(values: usize, terms: Terms, x: usize): void {
  for (let row = 0; row < i32(terms.entries); row += widthAt(terms, row))
    set(values, row, rowTimes(terms, row, x));
}

/** out += Bᵀ·values. */
export function addTerms(out: usize, terms: Terms, values: usize): void {
  for (let row = 0; row < i32(terms.entries); row += widthAt(terms, row)) {
    for (let k = row; k < row + widthAt(terms, row); k++) {
      for (let axis = 0; axis < 3; axis++) {
        const part = get(values, row) * get(changetype<usize>(terms.entry(k)), axis);
        increase(out, 3 * terms.entry(k).second + axis, part);
        if (row < terms.stretches) increase(out, 3 * terms.entry(k).first + axis, -part);
      }
    }
  }
}

/** A row's distance, angle or torsion, with its gradient in `GRADIENT`. */
function measure(terms: Terms, row: i32, count: i32, positions: usize): f64 {
  for (let k = 0; k < count; k++)
    setInt(
      ATOMS,
      k,
      count == 2 ? (k ? terms.entry(row).first : terms.entry(row).second) : terms.entry(row + k).second,
    );
  return coordinate(GRADIENT, positions, ATOMS, count);
}

/** Writes the coordinates at `positions`, and their rows there to `moved`, which starts as a copy of `terms`. */
export function moveTerms(values: usize, moved: Terms, terms: Terms, origin: usize, positions: usize): void {
  for (let row = 0; row < i32(terms.entries); row += widthAt(terms, row)) {
    const count = row < terms.stretches ? 2 : terms.entry(row).first;
    if (count == 0) {
      set(values, row, rowTimes(terms, row, positions) - rowTimes(terms, row, origin));
      continue;
    }
    const before = measure(terms, row, count, origin);
    const first = changetype<usize>(terms.entry(row));
    let root = sqrt(dot3(first, first) / dot3(GRADIENT, GRADIENT));
    let change = measure(terms, row, count, positions) - before;
    if (count == 4) change -= 2 * Math.PI * nearest(change / (2 * Math.PI));
    // A bond stiffens as it shortens, so its energy is nearer to a parabola in 1/r than in r.
    const ratio = count == 2 ? before / (before + change) : 1;
    const defined = !isNaN(get(GRADIENT, 0) + change + root);
    set(values, row, defined ? root * change * ratio : 0);
    root *= ratio * ratio;
    for (let k = 0; k < (count == 2 ? 1 : count); k++)
      for (let axis = 0; axis < 3; axis++)
        set(changetype<usize>(moved.entry(row + k)), axis, defined ? root * get(GRADIENT, 3 * k + axis) : 0);
  }
}
