// The energy of the shell charges to third order, and of the atoms' dipoles and quadrupoles.
import { lanes } from "../math/lanes";
import { dot } from "../math/vector";
import { bytes, get, getInt, increase, mulAdd, set, sumLanes } from "../memory";
import { addPairGradient, logistic, separation } from "./coordination";
import {
  MULTIPOLES,
  atomRow,
  atoms,
  byCn,
  chargePotentials,
  charges,
  cn,
  coulomb,
  cubic,
  distances,
  firstShell,
  momentCount,
  multipoleRadii,
  multipolesOf,
  quintic,
  radial,
  radiusSlopes,
  shellStride,
  shells,
  tables,
} from "./state";

/** An atom's damping radius grows to this as its coordination number passes its valence by the shift. */
const MAX_RADIUS: f64 = 5;
const RADIUS_STEEPNESS: f64 = 4;
const VALENCE_SHIFT: f64 = 1.2;

function fillCoulomb(a: i32, b: i32, square: f64): void {
  const left = tables.speciesOf(a);
  const right = tables.speciesOf(b);
  for (let i = 0; i < left.shellCount; i++) {
    for (let j = 0; j < right.shellCount; j++) {
      const mean = 0.5 * (left.shell(i).hardness + right.shell(j).hardness);
      const gamma = mean / sqrt(square * mean * mean + 1);
      const row = getInt(firstShell, a) + i;
      const column = getInt(firstShell, b) + j;
      set(coulomb, row * shellStride + column, gamma);
      set(coulomb, column * shellStride + row, gamma);
    }
  }
}

/** Fills `coulomb`, and the damped 1/R³ and 1/R⁵ in `cubic` and `quintic`. */
export function prepareElectrostatics(): void {
  for (let a = 0; a < atoms; a++) {
    const species = tables.speciesOf(a);
    const step = logistic(RADIUS_STEEPNESS * (get(cn, a) - species.valence - VALENCE_SHIFT));
    const room = MAX_RADIUS - species.multipoleRadius;
    set(multipoleRadii, a, species.multipoleRadius + room * step);
    set(radiusSlopes, a, RADIUS_STEEPNESS * room * step * (1 - step));
    fillCoulomb(a, a, 0);
    for (let b = 0; b < a; b++) {
      const r = get(atomRow(distances, a), b);
      const radius = 0.5 * (get(multipoleRadii, a) + get(multipoleRadii, b));
      const cube = radius * radius * radius;
      set(atomRow(cubic, a), b, 1 / (r * r * r + 6 * cube));
      set(atomRow(quintic, a), b, 1 / (r * (r * r * r * r + 6 * cube * radius)));
      fillCoulomb(a, b, r * r);
    }
  }
}

/** Fills `charges` from the shell charges. */
export function sumCharges(moments: usize): void {
  for (let atom = 0; atom < atoms; atom++) {
    let sum: f64 = 0;
    for (let shell = getInt(firstShell, atom); shell < getInt(firstShell, atom + 1); shell++)
      sum += get(moments, shell);
    set(charges, atom, sum);
  }
}


@inline
function dipoleAlong(m: usize, x: f64, y: f64, z: f64): f64 {
  return get(m, 0) * x + get(m, 1) * y + get(m, 2) * z;
}

/** Adds to `out` and `chargePotentials` what the atoms before `a` do at it, and it at them. */
function addMultipolePotentials(out: usize, moments: usize, a: i32): void {
  const own = multipolesOf(moments, a);
  const onOwn = multipolesOf(out, a);
  const charge = get(charges, a);
  let onCharge: f64 = 0;
  for (let b = 0; b < a; b++) {
    const other = multipolesOf(moments, b);
    const onOther = multipolesOf(out, b);
    const otherCharge = get(charges, b);
    const g3 = get(atomRow(cubic, a), b);
    const g5 = get(atomRow(quintic, a), b);
    const x = separation(a, b, 0);
    const y = separation(a, b, 1);
    const z = separation(a, b, 2);
    // The derivatives of g₅·R·Θ·R by the five elements of Θ.
    const diagonal = lanes(g5 * (x * x - z * z), g5 * (y * y - z * z));
    const mixed = lanes(2 * g5 * x * y, 2 * g5 * x * z);
    const last = 2 * g5 * y * z;
    const ownAlong = dipoleAlong(own, x, y, z);
    const otherAlong = dipoleAlong(other, x, y, z);
    onCharge += g3 * otherAlong + contract(other, diagonal, mixed, last);
    increase(chargePotentials, b, contract(own, diagonal, mixed, last) - g3 * ownAlong);
    const square = g5 * (x * x + y * y + z * z);
    addField(onOwn, other, square, -g3 * otherCharge - 3 * g5 * otherAlong, x, y, z);
    addField(onOther, own, square, g3 * charge - 3 * g5 * ownAlong, x, y, z);
    addFieldGradient(onOwn, otherCharge, diagonal, mixed, last);
    addFieldGradient(onOther, charge, diagonal, mixed, last);
  }
  increase(chargePotentials, a, onCharge);
}


@inline
function contract(m: usize, diagonal: v128, mixed: v128, last: f64): f64 {
  return sumLanes(mulAdd(v128.load(m, 24), diagonal, f64x2.mul(v128.load(m, 40), mixed))) + get(m, 7) * last;
}

/** The potential on a dipole gains byDipole × another dipole, and byR × R. */
@inline
function addField(on: usize, m: usize, byDipole: f64, byR: f64, x: f64, y: f64, z: f64): void {
  v128.store(
    on,
    mulAdd(f64x2.splat(byDipole), v128.load(m), mulAdd(f64x2.splat(byR), lanes(x, y), v128.load(on))),
  );
  increase(on, 2, byDipole * get(m, 2) + byR * z);
}


@inline
function addFieldGradient(on: usize, charge: f64, diagonal: v128, mixed: v128, last: f64): void {
  v128.store(on, mulAdd(f64x2.splat(charge), diagonal, v128.load(on, 24)), 24);
  v128.store(on, mulAdd(f64x2.splat(charge), mixed, v128.load(on, 40)), 40);
  increase(on, 7, charge * last);
}

/** Writes the potentials of some moments, whose `charges` have been summed, and returns their energy. */
export function electrostaticPotentials(out: usize, moments: usize): f64 {
  for (let atom = 0; atom < atoms; atom++) {
    const species = tables.speciesOf(atom);
    const own = multipolesOf(moments, atom);
    const on = multipolesOf(out, atom);
    for (let k = 0; k < 3; k++) set(on, k, 2 * species.dipoleKernel * get(own, k));
    // zz is −xx − yy, and each mixed element stands twice.
    for (let k = 3; k < MULTIPOLES; k++)
      set(on, k, 2 * species.quadrupoleKernel * (2 * get(own, k) + (k < 5 ? get(own, 7 - k) : 0)));
    set(chargePotentials, atom, 0);
    addMultipolePotentials(out, moments, atom);
  }
  for (let atom = 0; atom < atoms; atom++)
    for (let shell = getInt(firstShell, atom); shell < getInt(firstShell, atom + 1); shell++)
      set(
        out,
        shell,
        get(chargePotentials, atom) + dot(coulomb + bytes(shell * shellStride), moments, shells),
      );
  let energy = 0.5 * dot(out, moments, momentCount);
  for (let atom = 0, shell = 0; atom < atoms; atom++) {
    const species = tables.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++, shell++) {
      const potential = species.shell(k).thirdOrder * get(moments, shell) * get(moments, shell);
      increase(out, shell, potential);
      energy += (potential * get(moments, shell)) / 3;
    }
  }
  return energy;
}

function addMultipoleGradient(moments: usize, a: i32, b: i32): void {
  const own = multipolesOf(moments, a);
  const other = multipolesOf(moments, b);
  const qa = get(charges, a);
  const qb = get(charges, b);
  const x = separation(a, b, 0);
  const y = separation(a, b, 1);
  const z = separation(a, b, 2);
  const r = get(atomRow(distances, a), b);
  const g3 = get(atomRow(cubic, a), b);
  const g5 = get(atomRow(quintic, a), b);
  const xx = qa * get(other, 3) + qb * get(own, 3);
  const yy = qa * get(other, 4) + qb * get(own, 4);
  const xy = qa * get(other, 5) + qb * get(own, 5);
  const xz = qa * get(other, 6) + qb * get(own, 6);
  const yz = qa * get(other, 7) + qb * get(own, 7);
  const tx = xx * x + xy * y + xz * z;
  const ty = xy * x + yy * y + yz * z;
  const tz = xz * x + yz * y - (xx + yy) * z;
  const ownAlong = dipoleAlong(own, x, y, z);
  const otherAlong = dipoleAlong(other, x, y, z);
  const dipoles = dipoleAlong(own, get(other, 0), get(other, 1), get(other, 2));
  const e3 = g3 * (qa * otherAlong - qb * ownAlong);
  const e5 = g5 * (tx * x + ty * y + tz * z + r * r * dipoles - 3 * ownAlong * otherAlong);
  const byOwn = -g3 * qb - 3 * g5 * otherAlong;
  const byOther = g3 * qa - 3 * g5 * ownAlong;
  addPairGradient(
    a,
    b,
    2 * g5 * tx + byOwn * get(own, 0) + byOther * get(other, 0),
    2 * g5 * ty + byOwn * get(own, 1) + byOther * get(other, 1),
    2 * g5 * tz + byOwn * get(own, 2) + byOther * get(other, 2),
  );
  const f3 = g3 * r * r * r;
  const f5 = g5 * r * r * r * r * r;
  increase(atomRow(radial, a), b, 2 * g5 * dipoles - (3 * f3 * e3 + (1 + 4 * f5) * e5) / (r * r));
  const byRadius =
    -(3 * (1 - f3) * e3 + 4 * (1 - f5) * e5) / (get(multipoleRadii, a) + get(multipoleRadii, b));
  increase(byCn, a, byRadius * get(radiusSlopes, a));
  increase(byCn, b, byRadius * get(radiusSlopes, b));
}

export function addElectrostaticGradient(moments: usize): void {
  for (let a = 0; a < atoms; a++) {
    for (let b = 0; b < a; b++) {
      let slope: f64 = 0;
      for (let i = getInt(firstShell, a); i < getInt(firstShell, a + 1); i++) {
        for (let j = getInt(firstShell, b); j < getInt(firstShell, b + 1); j++) {
          const gamma = get(coulomb, i * shellStride + j);
          slope -= get(moments, i) * get(moments, j) * gamma * gamma * gamma;
        }
      }
      increase(atomRow(radial, a), b, slope);
      addMultipoleGradient(moments, a, b);
    }
  }
}
