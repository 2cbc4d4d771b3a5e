// Anderson's mixing of the moments (J. ACM 12, 547), on the differences between successive cycles.
import { cholesky, solveLower, solveUpper } from "../math/dense";
import { addScaled, combine, dot } from "../math/vector";
import { bytes, get, set } from "../memory";
import { screen } from "./screening";
import { HISTORY, mixerHistory, momentCount, momentsIn, residual, shells } from "./state";

/** Keeps the least-squares problem solvable when the stored differences are nearly dependent. */
const REGULARISATION: f64 = 1e-7;
/** What a multipole's square counts for in a residual, beside a charge's. */
const MULTIPOLE_WEIGHT: f64 = 0.1;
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

/** The change of the moments. */
function advanceAt(slot: i32): usize {
  return changeAt(slot) + bytes(momentCount);
}

function slotOf(age: i32): i32 {
  return (seen - 2 - age) % SLOTS;
}

/** Finds the mixture of the stored cycles whose residual is least, and moves `momentsIn` and `residual` to it. */
function extrapolate(used: i32): void {
  for (let age = 0; age < used; age++) {
    const slot = slotOf(age);
    set(PRODUCTS, slotOf(0) * SLOTS + slot, weightedDot(changeAt(slotOf(0)), changeAt(slot)));
    set(WEIGHTS, age, weightedDot(changeAt(slot), residual));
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
  for (let age = 0; age < used; age++) {
    addScaled(residual, -get(WEIGHTS, age), changeAt(slotOf(age)), momentCount);
    addScaled(momentsIn, -get(WEIGHTS, age), advanceAt(slotOf(age)), momentCount);
  }
}

function weightedDot(a: usize, b: usize): f64 {
  return (
    dot(a, b, shells) + MULTIPOLE_WEIGHT * dot(a + bytes(shells), b + bytes(shells), momentCount - shells)
  );
}

/** Replaces `momentsIn` by the next to try, and uses `residual` up. */
export function mix(damping: f64): void {
  const used = min(seen, HISTORY);
  const current = seen++ % SLOTS;
  memory.copy(changeAt(current), residual, bytes(momentCount));
  memory.copy(advanceAt(current), momentsIn, bytes(momentCount));
  if (used > 0) {
    combine(changeAt(slotOf(0)), 1, changeAt(current), -1, changeAt(slotOf(0)), 2 * momentCount);
    extrapolate(used);
  }
  screen(residual);
  addScaled(momentsIn, damping, residual, momentCount);
}
