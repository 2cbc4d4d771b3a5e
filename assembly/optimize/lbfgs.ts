// L-BFGS by reverse communication: the caller evaluates, so one implementation serves every objective.
// The state is one block that holds no address, so it may be copied or stored.
//
//   | header | line search | direction | last x | last gradient | s, y pairs ... | ρ ... | α ... |
import { bytes, get, set } from "../memory";
import { maxAbs } from "../math/elements";
import { addScaled, combine, dot, scale } from "../math/vector";
import { LineSearch, Verdict } from "./line-search";

/** What `lbfgsStep` asks of its caller. From `Converged` on, x is the best point found. */
const enum Request {
  /** Evaluate the objective and its gradient at x, and call again. */
  Evaluate,
  /** Multiply the vector at `lbfgsDirection` by an approximate inverse Hessian, and call again. */
  Precondition,
  Converged,
  /** No step along the direction lowers the objective. */
  Stalled,
}

const enum Phase {
  Start,
  Search,
  Precondition,
}

const HEADER = 32;


@unmanaged
class Lbfgs {
  tolerance: f64;
  maxStep: f64;
  value: f64;
  count: i32;
  memory: i32;
  /** Pairs stored since the last restart. */
  pairs: i32;
  phase: i32;
  preconditioned: bool;

  search(): LineSearch {
    return changetype<LineSearch>(changetype<usize>(this) + 64);
  }

  vector(index: i32): usize {
    return changetype<usize>(this) + bytes(HEADER) + bytes(this.count) * usize(index);
  }

  step(pair: i32): usize {
    return this.vector(3 + 2 * (pair % this.memory));
  }

  change(pair: i32): usize {
    return this.step(pair) + bytes(this.count);
  }

  scalars(): usize {
    return this.vector(3 + 2 * this.memory);
  }
}

/** The number of doubles in the state for `count` variables and `memory` pairs. */
export function lbfgsSize(count: i32, memory: i32): f64 {
  return f64(HEADER + 2 * memory) + f64(count) * f64(3 + 2 * memory);
}

/**
 * Prepares a minimisation that ends when no gradient component exceeds `tolerance`, and moves no variable by
 * more than `maxStep` at a time. Follow it with an evaluation at the first x.
 */
export function lbfgsStart(
  state: usize,
  count: i32,
  memory: i32,
  tolerance: f64,
  maxStep: f64,
  preconditioned: bool,
): void {
  const solver = changetype<Lbfgs>(state);
  solver.count = count;
  solver.memory = memory;
  solver.tolerance = tolerance;
  solver.maxStep = maxStep;
  solver.preconditioned = preconditioned;
  solver.pairs = 0;
  solver.phase = Phase.Start;
}

export function lbfgsDirection(state: usize): usize {
  return changetype<Lbfgs>(state).vector(0);
}

/** The objective at the last accepted point. */
export function lbfgsValue(state: usize): f64 {
  return changetype<Lbfgs>(state).value;
}

/** Sets x to the last accepted point, for a caller that stops early. */
export function lbfgsRewind(state: usize, x: usize): void {
  const solver = changetype<Lbfgs>(state);
  memory.copy(x, solver.vector(1), bytes(solver.count));
}

/** Takes the objective and its gradient at x, may change x, and returns a `Request`. */
export function lbfgsStep(state: usize, x: usize, value: f64, gradient: usize): i32 {
  const solver = changetype<Lbfgs>(state);
  if (solver.phase == Phase.Precondition) return finishDirection(solver, x);
  if (solver.phase == Phase.Search) {
    const verdict = solver.search().judge(value, dot(gradient, solver.vector(0), solver.count));
    if (verdict == Verdict.Retry) return tryStep(solver, x);
    if (verdict == Verdict.Fail) return restart(solver, x);
    remember(solver, x, gradient);
  }
  solver.value = value;
  memory.copy(solver.vector(1), x, bytes(solver.count));
  memory.copy(solver.vector(2), gradient, bytes(solver.count));
  if (!isFinite(value)) return Request.Stalled;
  if (maxAbs(gradient, solver.count) <= solver.tolerance) return Request.Converged;
  return beginDirection(solver, x);
}

/** Returns to the last accepted point, and tries once more without the stored pairs. */
function restart(solver: Lbfgs, x: usize): i32 {
  lbfgsRewind(changetype<usize>(solver), x);
  if (solver.pairs == 0) return Request.Stalled;
  solver.pairs = 0;
  return beginDirection(solver, x);
}

function remember(solver: Lbfgs, x: usize, gradient: usize): void {
  const count = solver.count;
  const step = solver.vector(1);
  const change = solver.vector(2);
  combine(step, 1, x, -1, step, count);
  combine(change, 1, gradient, -1, change, count);
  const curvature = dot(step, change, count);
  // A step cut short by its limit need not show positive curvature.
  if (!(curvature > 1e-10 * sqrt(dot(step, step, count) * dot(change, change, count)))) return;
  memory.copy(solver.step(solver.pairs), step, bytes(2 * count));
  set(solver.scalars(), solver.pairs % solver.memory, 1 / curvature);
  solver.pairs++;
}

/** The first loop of the two-loop recursion. */
function beginDirection(solver: Lbfgs, x: usize): i32 {
  const count = solver.count;
  const direction = solver.vector(0);
  const scalars = solver.scalars();
  scale(direction, -1, solver.vector(2), count);
  for (let pair = solver.pairs - 1; pair >= max(0, solver.pairs - solver.memory); pair--) {
    const slot = pair % solver.memory;
    const alpha = get(scalars, slot) * dot(solver.step(pair), direction, count);
    set(scalars, solver.memory + slot, alpha);
    addScaled(direction, -alpha, solver.change(pair), count);
  }
  if (solver.preconditioned) {
    solver.phase = Phase.Precondition;
    return Request.Precondition;
  }
  if (solver.pairs > 0) {
    const change = solver.change(solver.pairs - 1);
    const rho = get(scalars, (solver.pairs - 1) % solver.memory);
    scale(direction, 1 / (rho * dot(change, change, count)), direction, count);
  }
  return finishDirection(solver, x);
}

/** The second loop, and the first trial along its result. */
function finishDirection(solver: Lbfgs, x: usize): i32 {
  const count = solver.count;
  const direction = solver.vector(0);
  const scalars = solver.scalars();
  for (let pair = max(0, solver.pairs - solver.memory); pair < solver.pairs; pair++) {
    const slot = pair % solver.memory;
    const beta = get(scalars, slot) * dot(solver.change(pair), direction, count);
    addScaled(direction, get(scalars, solver.memory + slot) - beta, solver.step(pair), count);
  }
  const slope = dot(direction, solver.vector(2), count);
  if (!(slope < 0) || !isFinite(slope)) return restart(solver, x);
  const limit = solver.maxStep / maxAbs(direction, count);
  const unscaled = solver.pairs == 0 && !solver.preconditioned;
  solver.search().begin(solver.value, slope, unscaled ? min(1, 0.25 * limit) : 1, limit);
  solver.phase = Phase.Search;
  return tryStep(solver, x);
}

function tryStep(solver: Lbfgs, x: usize): i32 {
  combine(x, 1, solver.vector(1), solver.search().step, solver.vector(0), solver.count);
  return Request.Evaluate;
}
