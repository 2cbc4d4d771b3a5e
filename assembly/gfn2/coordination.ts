// What depends on the distances alone: the two coordination numbers, and the repulsion.
import { exp, expLanes } from "../math/exp";
import { lanes } from "../math/lanes";
import { bytes, get, increase, set } from "../memory";
import {
  atomRow,
  atoms,
  byCn,
  byD4Cn,
  cn,
  cnSlopes,
  d4Cn,
  d4CnSlopes,
  distances,
  gradient,
  positions,
  radial,
  tables,
} from "./state";
import { SpeciesPair } from "./tables";

/** CN counts by the product of two logistic steps: their steepnesses, and how much further out the second lies. */
const INNER_STEEPNESS: f64 = 10;
const OUTER_STEEPNESS: f64 = 20;
const OUTER_SHIFT: f64 = 2;
/** D4's counts by an error function. */
const D4_STEEPNESS: f64 = 7.5;
/** Past this argument, the error function is within 2e-12 of ±1. */
const ERF_REACH: f64 = 5;
/** 1/√π. */
const INVERSE_ROOT_PI: f64 = 0.5641895835477563;
/** Atoms nearer than this, in bohr, are at one place. */
const COINCIDENT: f64 = 0.02;

export function logistic(x: f64): f64 {
  return 1 / (1 + exp(-x));
}

/** (1 − erf t)/2, given exp(−t²)/√π, by the series whose terms all have one sign. */
function halfErfc(t: f64, bell: f64): f64 {
  let term = t;
  let sum = t;
  for (let odd: f64 = 3; abs(term) * bell > 1e-14 || odd < 2 * t * t; odd += 2) {
    term *= (2 * t * t) / odd;
    sum += term;
  }
  return 0.5 - bell * sum;
}

function count(a: i32, b: i32, r: f64, pair: SpeciesPair): void {
  const reference = pair.covalentDistance;
  const inverse = 1 / r;
  const one = f64x2.splat(1);
  const powers = lanes(
    INNER_STEEPNESS * (1 - reference * inverse),
    OUTER_STEEPNESS * (1 - (reference + OUTER_SHIFT) * inverse),
  );
  const steps = f64x2.div(one, f64x2.add(one, expLanes(powers)));
  const inner = f64x2.extract_lane(steps, 0);
  const outer = f64x2.extract_lane(steps, 1);
  const rate =
    INNER_STEEPNESS * reference * (1 - inner) + OUTER_STEEPNESS * (reference + OUTER_SHIFT) * (1 - outer);
  increase(cn, a, inner * outer);
  increase(cn, b, inner * outer);
  set(atomRow(cnSlopes, a), b, -inner * outer * rate * inverse * inverse * inverse);

  const t = (D4_STEEPNESS * (r - reference)) / reference;
  set(atomRow(d4CnSlopes, a), b, 0);
  if (t > ERF_REACH) return;
  const bell = exp(-t * t) * INVERSE_ROOT_PI;
  const bond = pair.d4Bond * (t < -ERF_REACH ? 1 : halfErfc(t, bell));
  increase(d4Cn, a, bond);
  increase(d4Cn, b, bond);
  set(atomRow(d4CnSlopes, a), b, (-pair.d4Bond * D4_STEEPNESS * bell * inverse) / reference);
}

/** Returns a pair's repulsion, Z·Z/R·exp(−α·R^κ), and starts its entry in `radial`. */
function repel(a: i32, b: i32, r: f64, pair: SpeciesPair): f64 {
  const power = pair.repulsionExponent * (pair.light ? r : r * sqrt(r));
  const energy =
    (tables.speciesOf(a).repulsionCharge * tables.speciesOf(b).repulsionCharge * exp(-power)) / r;
  set(atomRow(radial, a), b, (-energy * (1 + (pair.light ? 1 : 1.5) * power)) / (r * r));
  return energy;
}

/** Fills the distances and coordination numbers, and returns the repulsion; or NaN if two atoms are at one place. */
export function measurePairs(): f64 {
  let energy: f64 = 0;
  memory.fill(cn, 0, bytes(atoms));
  memory.fill(d4Cn, 0, bytes(atoms));
  for (let a = 0; a < atoms; a++) {
    for (let b = 0; b < a; b++) {
      const x = separation(a, b, 0);
      const y = separation(a, b, 1);
      const z = separation(a, b, 2);
      const r = sqrt(x * x + y * y + z * z);
      if (!(r > COINCIDENT && r < 1e9)) return NaN;
      const pair = tables.pairOf(a, b);
      set(atomRow(distances, a), b, r);
      count(a, b, r, pair);
      energy += repel(a, b, r, pair);
    }
  }
  return energy;
}

/** One component of R = A − B. */
@inline
export function separation(a: i32, b: i32, axis: i32): f64 {
  return get(positions, 3 * a + axis) - get(positions, 3 * b + axis);
}

/** Adds a vector to the gradient of A, and takes it from that of B. */
export function addPairGradient(a: i32, b: i32, x: f64, y: f64, z: f64): void {
  increase(gradient, 3 * a, x);
  increase(gradient, 3 * a + 1, y);
  increase(gradient, 3 * a + 2, z);
  increase(gradient, 3 * b, -x);
  increase(gradient, 3 * b + 1, -y);
  increase(gradient, 3 * b + 2, -z);
}

/** The last step of the gradient: all the radial terms, with those through the coordination numbers. */
export function addRadialGradient(): void {
  for (let a = 0; a < atoms; a++) {
    for (let b = 0; b < a; b++) {
      const slope =
        get(atomRow(radial, a), b) +
        (get(byCn, a) + get(byCn, b)) * get(atomRow(cnSlopes, a), b) +
        (get(byD4Cn, a) + get(byD4Cn, b)) * get(atomRow(d4CnSlopes, a), b);
      addPairGradient(
        a,
        b,
        slope * separation(a, b, 0),
        slope * separation(a, b, 1),
        slope * separation(a, b, 2),
      );
    }
  }
}
