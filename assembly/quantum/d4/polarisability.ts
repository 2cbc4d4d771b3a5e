// Each atom's polarisability in D4: a mixture of its element's references, by its coordination number and its charge.
import { Form, multiplyMatrices } from "../../linalg/matrix";
import { exp } from "../../math/exp";
import { bytes, get, increase, mulAdd, set } from "../../memory";
import { D4, FREQUENCIES, MAX_REFERENCES } from "./model";

/** The steepness of a reference's Gaussian in the coordination number. */
const WEIGHTING: f64 = 6;
/** The height and the steepness of ζ, which scales a reference by the charge. */
const ZETA_HEIGHT: f64 = 3;
const ZETA_STEEPNESS: f64 = 2;
/** The coordination number counts bonds by an error function of this steepness. */
const COUNT_STEEPNESS: f64 = 7.5;
/** Past this argument, the error function is within 2e-12 of ±1. */
const ERF_REACH: f64 = 5;
/** 1/√π. */
const INVERSE_ROOT_PI: f64 = 0.5641895835477563;

/** Each reference's share in an atom's polarisability, and in a derivative of it. */
const SHARES = memory.data(16 * MAX_REFERENCES, 16);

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

export function countNeighbours(d4: D4): void {
  const atoms = d4.atoms;
  d4.coordination.clear(atoms);
  for (let a = 0; a < atoms.count; a++) {
    for (let b = 0; b < a; b++) {
      const pair = d4.tables.elements.pairOf(a, b);
      const r = atoms.distance(a, b);
      const t = (COUNT_STEEPNESS * (r - pair.covalentDistance)) / pair.covalentDistance;
      if (t > ERF_REACH) {
        d4.coordination.addPair(atoms, a, b, 0, 0);
        continue;
      }
      const bell = exp(-t * t) * INVERSE_ROOT_PI;
      const slope = (-pair.bondCount * COUNT_STEEPNESS * bell) / (r * pair.covalentDistance);
      d4.coordination.addPair(atoms, a, b, pair.bondCount * (t < -ERF_REACH ? 1 : halfErfc(t, bell)), slope);
    }
  }
}

export function weighReferences(d4: D4, atom: i32): void {
  const element = d4.tables.elements.elementOf(atom);
  const own = d4.weights + bytes(MAX_REFERENCES * atom);
  const slopes = d4.weightSlopes + bytes(MAX_REFERENCES * atom);
  // Measured from the nearest reference, or at a high coordination number every Gaussian would vanish.
  let nearest: f64 = Infinity;
  for (let r = 0; r < element.referenceCount; r++)
    nearest = min(nearest, abs(get(d4.coordination.values, atom) - element.reference(r).cn));
  let sum: f64 = 0;
  let sumSlope: f64 = 0;
  for (let r = 0; r < element.referenceCount; r++) {
    const off = get(d4.coordination.values, atom) - element.reference(r).cn;
    set(own, r, 0);
    set(slopes, r, 0);
    for (let m: f64 = 1; m <= element.reference(r).gaussians; m++) {
      const gaussian = exp(WEIGHTING * (nearest * nearest - m * off * off));
      increase(own, r, gaussian);
      increase(slopes, r, -2 * WEIGHTING * m * off * gaussian);
    }
    sum += get(own, r);
    sumSlope += get(slopes, r);
  }
  for (let r = 0; r < element.referenceCount; r++) {
    set(own, r, get(own, r) / sum);
    set(slopes, r, (get(slopes, r) - get(own, r) * sumSlope) / sum);
  }
}

/** Fills an atom's rows of `alphas` and `alphaSlopes`. The slopes are by its charge, or else by its D4 coordination. */
export function polarise(d4: D4, atom: i32, charge: f64, byCharge: bool): void {
  const element = d4.tables.elements.elementOf(atom);
  const steepness = ZETA_STEEPNESS * element.hardness;
  const total = element.effectiveCharge + charge;
  const count = element.referenceCount;
  for (let r = 0; r < count; r++) {
    const ratio = (element.effectiveCharge + element.reference(r).charge) / total;
    const tau = total > 0 ? exp(steepness * (1 - ratio)) : 0;
    const zeta = exp(ZETA_HEIGHT * (1 - tau));
    const weight = get(d4.weights, MAX_REFERENCES * atom + r);
    const rate = total > 0 ? (-ZETA_HEIGHT * steepness * tau * ratio) / total : 0;
    set(SHARES, 2 * r, weight * zeta);
    set(
      SHARES,
      2 * r + 1,
      zeta * (byCharge ? weight * rate : get(d4.weightSlopes, MAX_REFERENCES * atom + r)),
    );
  }
  for (let at: usize = 0; at < 8 * FREQUENCIES; at += 16) {
    let sum = f64x2.splat(0);
    let slope = sum;
    for (let r = 0; r < count; r++) {
      const alpha = v128.load(element.reference(r).alphas + at);
      sum = mulAdd(alpha, v128.load64_splat(SHARES + 16 * r), sum);
      slope = mulAdd(alpha, v128.load64_splat(SHARES + 16 * r, 8), slope);
    }
    v128.store(d4.alphas + bytes(FREQUENCIES * atom) + at, sum);
    v128.store(d4.alphaSlopes + bytes(FREQUENCIES * atom) + at, slope);
  }
}

/** out = left·alphasᵀ, over the atoms: the C6, or their derivatives by the row's atom. */
export function multiplyAlphas(d4: D4, out: usize, left: usize): void {
  multiplyMatrices(
    out,
    d4.atoms.stride,
    left,
    FREQUENCIES,
    d4.alphas,
    FREQUENCIES,
    d4.atoms.count,
    d4.atoms.count,
    FREQUENCIES,
    Form.Transposed,
    d4.panel,
  );
}
