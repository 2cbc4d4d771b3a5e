// D4's two-body dispersion (Caldeweyher et al., J. Chem. Phys. 150, 154122), which depends on the charges.
import { exp } from "../math/exp";
import { lanes } from "../math/lanes";
import { Form, multiplyMatrices } from "../math/matrix";
import { dot } from "../math/vector";
import { bytes, get, getInt, increase, mulAdd, set } from "../memory";
import {
  MAX_REFERENCES,
  alphaFields,
  alphaSlopes,
  alphas,
  atomRow,
  atomStride,
  atomWork,
  atoms,
  byD4Cn,
  charges,
  d4Cn,
  dispersionKernel,
  distances,
  firstShell,
  radial,
  scratch,
  tables,
  weightSlopes,
  weights,
} from "./state";
import { FREQUENCIES } from "./tables";

/** The steepness of a reference's Gaussian in the coordination number. */
const WEIGHTING: f64 = 6;
/** The height and the steepness of ζ, which scales a reference by the charge. */
const ZETA_HEIGHT: f64 = 3;
const ZETA_STEEPNESS: f64 = 2;
const S8: f64 = 2.7;

/** Each reference's share in an atom's polarisability, and in a derivative of it. */
const SHARES = memory.data(16 * MAX_REFERENCES, 16);

function weighReferences(atom: i32): void {
  const species = tables.speciesOf(atom);
  const own = weights + bytes(MAX_REFERENCES * atom);
  const slopes = weightSlopes + bytes(MAX_REFERENCES * atom);
  // Measured from the nearest reference, or at a high coordination number every Gaussian would vanish.
  let nearest: f64 = Infinity;
  for (let r = 0; r < species.referenceCount; r++)
    nearest = min(nearest, abs(get(d4Cn, atom) - species.reference(r).cn));
  let sum: f64 = 0;
  let sumSlope: f64 = 0;
  for (let r = 0; r < species.referenceCount; r++) {
    const off = get(d4Cn, atom) - species.reference(r).cn;
    set(own, r, 0);
    set(slopes, r, 0);
    for (let m: f64 = 1; m <= species.reference(r).gaussians; m++) {
      const gaussian = exp(WEIGHTING * (nearest * nearest - m * off * off));
      increase(own, r, gaussian);
      increase(slopes, r, -2 * WEIGHTING * m * off * gaussian);
    }
    sum += get(own, r);
    sumSlope += get(slopes, r);
  }
  for (let r = 0; r < species.referenceCount; r++) {
    set(own, r, get(own, r) / sum);
    set(slopes, r, (get(slopes, r) - get(own, r) * sumSlope) / sum);
  }
}

/** Fills the references' weights, and `dispersionKernel` with the damped 1/R⁶ + s₈·(C8/C6)/R⁸ on both sides. */
export function prepareDispersion(): void {
  for (let a = 0; a < atoms; a++) {
    weighReferences(a);
    for (let b = 0; b < a; b++) {
      const kernel = f64x2.extract_lane(kernelOf(a, b), 0);
      set(atomRow(dispersionKernel, a), b, kernel);
      set(atomRow(dispersionKernel, b), a, kernel);
    }
  }
}

/** The kernel, and its derivative over R. */
function kernelOf(a: i32, b: i32): v128 {
  const pair = tables.pairOf(a, b);
  const x = get(atomRow(distances, a), b) * get(atomRow(distances, a), b);
  const y = pair.dampingRadius * pair.dampingRadius;
  const sixth = 1 / (x * x * x + y * y * y);
  const eighth = 1 / (x * x * x * x + y * y * y * y);
  const c8 = S8 * pair.c8OverC6;
  return lanes(sixth + c8 * eighth, -x * x * (6 * sixth * sixth + 8 * c8 * x * eighth * eighth));
}

/** Fills an atom's rows of `alphas` and `alphaSlopes`. The slopes are by its charge, or else by its D4 coordination. */
export function polarise(atom: i32, charge: f64, byCharge: bool): void {
  const species = tables.speciesOf(atom);
  const steepness = ZETA_STEEPNESS * species.d4Hardness;
  const total = species.d4Charge + charge;
  const count = species.referenceCount;
  for (let r = 0; r < count; r++) {
    const ratio = (species.d4Charge + species.reference(r).charge) / total;
    const tau = total > 0 ? exp(steepness * (1 - ratio)) : 0;
    const zeta = exp(ZETA_HEIGHT * (1 - tau));
    const weight = get(weights, MAX_REFERENCES * atom + r);
    const rate = total > 0 ? (-ZETA_HEIGHT * steepness * tau * ratio) / total : 0;
    set(SHARES, 2 * r, weight * zeta);
    set(SHARES, 2 * r + 1, zeta * (byCharge ? weight * rate : get(weightSlopes, MAX_REFERENCES * atom + r)));
  }
  for (let at: usize = 0; at < 8 * FREQUENCIES; at += 16) {
    let sum = f64x2.splat(0);
    let slope = sum;
    for (let r = 0; r < count; r++) {
      const alpha = v128.load(species.reference(r).alphas + at);
      sum = mulAdd(alpha, v128.load64_splat(SHARES + 16 * r), sum);
      slope = mulAdd(alpha, v128.load64_splat(SHARES + 16 * r, 8), slope);
    }
    v128.store(alphas + bytes(FREQUENCIES * atom) + at, sum);
    v128.store(alphaSlopes + bytes(FREQUENCIES * atom) + at, slope);
  }
}

/** out = left·alphasᵀ, over the atoms: the C6, or their derivatives by the row's atom. */
export function multiplyAlphas(out: usize, left: usize): void {
  multiplyMatrices(
    out,
    atomStride,
    left,
    FREQUENCIES,
    alphas,
    FREQUENCIES,
    atoms,
    atoms,
    FREQUENCIES,
    Form.Transposed,
    scratch,
  );
}

/** Polarises the atoms by their `charges`, and returns the energy. */
function interact(byCharge: bool): f64 {
  for (let atom = 0; atom < atoms; atom++) polarise(atom, get(charges, atom), byCharge);
  multiplyMatrices(
    alphaFields,
    FREQUENCIES,
    dispersionKernel,
    atomStride,
    alphas,
    FREQUENCIES,
    atoms,
    FREQUENCIES,
    atoms,
    Form.Plain,
    scratch,
  );
  return -0.5 * dot(alphas, alphaFields, FREQUENCIES * atoms);
}

function slopeAt(atom: i32): f64 {
  return -dot(alphaSlopes + bytes(FREQUENCIES * atom), alphaFields + bytes(FREQUENCIES * atom), FREQUENCIES);
}

/** Adds the energy's derivative by each shell's charge. */
export function addDispersionPotentials(out: usize): void {
  interact(true);
  for (let atom = 0; atom < atoms; atom++) {
    const potential = slopeAt(atom);
    for (let shell = getInt(firstShell, atom); shell < getInt(firstShell, atom + 1); shell++)
      increase(out, shell, potential);
  }
}

/** Adds the gradient at fixed `charges`, and returns the energy. */
export function addDispersion(): f64 {
  const energy = interact(false);
  multiplyAlphas(atomWork, alphas);
  for (let a = 0; a < atoms; a++) {
    increase(byD4Cn, a, slopeAt(a));
    for (let b = 0; b < a; b++)
      increase(atomRow(radial, a), b, -get(atomRow(atomWork, a), b) * f64x2.extract_lane(kernelOf(a, b), 1));
  }
  return energy;
}
