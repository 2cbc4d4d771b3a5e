// Quasi-Newton updates. Each changes B so that B·s = y, for a step s and the change y of the gradient over it.
import { type Matrix, addSymmetric, added, inner } from "../math/small-algebra.js";

/** Both curvatures along a step count as plainly positive if these squared cosines with it are passed. */
const PLAINLY_POSITIVE = 0.1;

/** Whether the cosine between two vectors is positive, and its square above `least`. */
export function aligned(a: number[], b: number[], least: number): boolean {
  const product = inner(a, b);
  return product > 0 && product * product > least * inner(a, a) * inner(b, b);
}

/** A secant as the formulas want it, with r = y − Bs. */
interface Secant {
  s: number[];
  y: number[];
  Bs: number[];
  r: number[];
}

/** Broyden, Fletcher, Goldfarb and Shanno: B += y·yᵀ/(s·y) − Bs·Bsᵀ/(s·Bs). It keeps B positive definite. */
function bfgsUpdate(B: Matrix, { s, y, Bs, r }: Secant): void {
  const padded = added(Bs, 1, r);
  addSymmetric(B, 0.5 / inner(s, y), padded, padded);
  addSymmetric(B, -0.5 / inner(s, Bs), Bs, Bs);
}

/** Powell's symmetric Broyden update, times `weight`. It leaves B as it is at right angles to s. */
function powellUpdate(B: Matrix, { s, r }: Secant, weight = 1): void {
  const ss = inner(s, s);
  addSymmetric(B, weight / ss, added(r, -inner(s, r) / (2 * ss), s), s);
}

/** Bofill (J. Comput. Chem. 15, 1): SR1 and Powell's update, mixed by the squared cosine φ between s and r. */
function bofillUpdate(B: Matrix, secant: Secant): void {
  const { s, r } = secant;
  const [ss, sr, rr] = [inner(s, s), inner(s, r), inner(r, r)];
  const phi = (sr * sr) / (ss * rr);
  // φ·r·rᵀ/(s·r), in a form that holds as s·r vanishes.
  if (phi > 0) addSymmetric(B, sr / (2 * ss * rr), r, r);
  powellUpdate(B, secant, 1 - phi);
}

/**
 * BFGS where the curvature is plainly positive, and otherwise Bofill's update. A probe, which is a step so short that
 * it measures the Hessian itself, gets Powell's, which spares what earlier probes at right angles to it have measured.
 */
export function updateHessian(B: Matrix, step: number[], y: number[], probe: boolean): void {
  const s = B.map((_, k) => step[k] ?? 0);
  const Bs = B.map((row) => inner(row, s));
  const r = Bs.map((value, k) => (y[k] ?? 0) - value);
  if (!(inner(s, s) > 0 && inner(r, r) > 0)) return;
  const convex = aligned(s, y, PLAINLY_POSITIVE) && aligned(s, Bs, PLAINLY_POSITIVE);
  (probe ? powellUpdate : convex ? bfgsUpdate : bofillUpdate)(B, { s, y, Bs, r });
}
