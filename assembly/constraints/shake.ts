// SHAKE (Ryckaert, Ciccotti and Berendsen, 1977) and RATTLE (Andersen, 1983). A cycle is a Newton step on all the
// multipliers at once, which coupled constraints need, or else a classical sweep over one row at a time.
import { get, getInt, set } from "../memory";
import { factorSkyline, solveSkyline } from "./skyline";
import { System, coupling, moveAlong, rowError, rowProduct, takeDirections } from "./system";

const MAX_HALVINGS = 5;

const enum Mode {
  /** Positions move along the gradients at the reference positions. */
  Shake,
  /** Positions move along their own gradients, which are taken anew in each cycle. */
  Settle,
  /** Velocities lose what they have along the gradients at the reference positions. */
  Rattle,
}


@inline
function errorOf(system: System, row: i32, vector: usize, mode: Mode): f64 {
  return mode == Mode.Rattle ? rowProduct(system, row, vector) : rowError(system, row, vector);
}

/** Updates every error and the worst of them, and returns the sum of their squares over their stiffness. */
function survey(system: System, vector: usize, mode: Mode): f64 {
  let merit: f64 = 0;
  let worst: f64 = -1;
  for (let row = 0; row < system.rows; row++) {
    const error = errorOf(system, row, vector, mode);
    const size = isNaN(error) ? Infinity : abs(error);
    set(system.errors, row, error);
    if (get(system.stiffness, row) > 0) merit += (size * size) / get(system.stiffness, row);
    if (size > worst * get(system.tolerances, row)) {
      worst = size / get(system.tolerances, row);
      system.worstRow = row;
    }
  }
  system.worstRatio = worst;
  return merit;
}

function applyMultipliers(system: System, share: f64, vector: usize): void {
  for (let place = 0; place < system.rows; place++) {
    moveAlong(system, getInt(system.order, place), share * get(system.multipliers, place), vector);
  }
}

/** Takes as much of a Newton step as lowers the merit, and returns the new merit; or moves nothing, and returns −1. */
function newtonStep(system: System, vector: usize, mode: Mode, merit: f64): f64 {
  factorSkyline(system);
  solveSkyline(system);
  for (let row = 0; row < system.rows; row++)
    if (!(abs(get(system.multipliers, row)) < 1e6 * (1 + merit))) return -1;
  let share: f64 = 1;
  applyMultipliers(system, share, vector);
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const after = survey(system, vector, mode);
    if (after < (1 - 0.1 * share) * merit) return after;
    share *= 0.5;
    applyMultipliers(system, -share, vector);
  }
  applyMultipliers(system, -share, vector);
  return -1;
}

function sweep(system: System, vector: usize, mode: Mode): void {
  for (let row = 0; row < system.rows; row++) {
    const error = errorOf(system, row, vector, mode);
    let slope: f64 = 0;
    for (let e = system.first(row); e < system.first(row + 1); e++) slope += coupling(system, e, e);
    // A gradient that has turned far from its direction would ask for a huge move.
    const stiffness = get(system.stiffness, row);
    if (stiffness > 0 && isFinite(error))
      moveAlong(system, row, error / copysign(max(abs(slope), 0.3 * stiffness), slope), vector);
  }
}

/**
 * Changes `vector` until no error exceeds `strictness` times its tolerance, or `maxCycles` have passed.
 * Returns the largest error over its tolerance.
 */
export function constrain(
  system: System,
  vector: usize,
  reference: usize,
  mode: Mode,
  maxCycles: i32,
  strictness: f64,
): f64 {
  for (let row = 0; row < system.rows; row++) rowError(system, row, reference);
  takeDirections(system);
  let merit = survey(system, vector, mode);
  for (let cycle = 0; cycle < maxCycles && system.worstRatio > strictness; cycle++) {
    if (mode == Mode.Settle && cycle > 0) {
      takeDirections(system);
      merit = survey(system, vector, mode);
    }
    merit = system.matrix ? newtonStep(system, vector, mode, merit) : -1;
    if (merit >= 0) continue;
    sweep(system, vector, mode);
    merit = survey(system, vector, mode);
  }
  return system.worstRatio;
}
