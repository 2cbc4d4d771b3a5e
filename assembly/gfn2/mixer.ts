// Anderson's mixing of the moments (J. ACM 12, 547), on the differences between successive cycles.
import { cholesky, solveLower, solveUpper } from "../math/dense";
import { addScaled, combine, dot } from "../math/vector";
import { bytes, get, set } from "../memory";
import { HISTORY, mixerHistory, momentCount, momentsIn } from "./state";

/** Keeps the least-squares problem solvable when the stored differences are nearly dependent. */
const REGULARISATION: f64 = 1e-7;
const SLOTS = HISTORY + 1;
const PRODUCTS = memory.data(8 * SLOTS * SLOTS, 16);
const MATRIX = memory.data(8 * SLOTS * SLOTS, 16);
const WEIGHTS = memory.data(8 * SLOTS, 16);

let seen = 0;

export function forgetHistory(): void {
  seen = 0;
}

/** The change of the residual. The slot after the latest holds the last residual itself. */
function changeAt(slot: i32): usize {
  return mixerHistory + bytes(2 * slot * momentCount);
}

/** The change of the damped step's end. */
function advanceAt(slot: i32): usize {
  return changeAt(slot) + bytes(momentCount);
}

function slotOf(age: i32): i32 {
  return (seen - 2 - age) % SLOTS;
}

/** Replaces `momentsIn` by the next to try. A plain step would add `damping` times `residual` to them. */
export function mix(residual: usize, damping: f64): void {
  const used = min(seen, HISTORY);
  const current = seen++ % SLOTS;
  addScaled(momentsIn, damping, residual, momentCount);
  memory.copy(changeAt(current), residual, bytes(momentCount));
  memory.copy(advanceAt(current), momentsIn, bytes(momentCount));
  if (used == 0) return;
  const latest = slotOf(0);
  combine(changeAt(latest), 1, changeAt(current), -1, changeAt(latest), 2 * momentCount);
  for (let age = 0; age < used; age++) {
    const slot = slotOf(age);
    set(PRODUCTS, latest * SLOTS + slot, dot(changeAt(latest), changeAt(slot), momentCount));
    set(WEIGHTS, age, dot(changeAt(slot), residual, momentCount));
    for (let newer = 0; newer <= age; newer++)
      set(
        MATRIX,
        age * used + newer,
        get(PRODUCTS, slotOf(newer) * SLOTS + slot) * (newer == age ? 1 + REGULARISATION : 1),
      );
  }
  if (!cholesky(MATRIX, used)) return;
  solveLower(WEIGHTS, MATRIX, used);
  solveUpper(WEIGHTS, MATRIX, used);
  for (let age = 0; age < used; age++)
    addScaled(momentsIn, -get(WEIGHTS, age), advanceAt(slotOf(age)), momentCount);
}
