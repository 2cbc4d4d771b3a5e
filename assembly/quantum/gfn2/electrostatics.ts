// The energy of the shell charges to third order, and of the atoms' dipoles and quadrupoles.
import { logistic } from "../../math/exp";
import { lanes } from "../../math/lanes";
import { addScaled, dot } from "../../math/vector";
import { bytes, get, increase, mulAdd, set, sumLanes } from "../../memory";
import { create, doubles } from "../allocate";
import { Atoms, CoordinationNumbers } from "../atoms";
import { Populations, Term } from "../term";
import { Basis, MULTIPOLES } from "./basis";

/** An atom's damping radius grows to this as its coordination number passes its valence by the shift. */
const MAX_RADIUS: f64 = 5;
const RADIUS_STEEPNESS: f64 = 4;
const VALENCE_SHIFT: f64 = 1.2;


@unmanaged
export class Electrostatics extends Term {
  basis: Basis;
  coordination: CoordinationNumbers;
  /** Between the shells. */
  coulomb: usize;
  /** The damped 1/R³ and 1/R⁵ between the atoms. */
  cubic: usize;
  quintic: usize;
  /** Each atom's damping radius, and its derivative by the coordination number. */
  multipoleRadii: usize;
  radiusSlopes: usize;
  /** This term's own share of the potentials: on the moments, and from the multipoles on each atom's charge. */
  potentials: usize;
  chargePotentials: usize;
}

function fillCoulomb(term: Electrostatics, a: i32, b: i32, square: f64): void {
  const basis = term.basis;
  const left = basis.speciesOf(a);
  const right = basis.speciesOf(b);
  for (let i = 0; i < left.shellCount; i++) {
    for (let j = 0; j < right.shellCount; j++) {
      const mean = 0.5 * (left.shell(i).hardness + right.shell(j).hardness);
      const gamma = mean / sqrt(square * mean * mean + 1);
      const row = basis.firstShell(a) + i;
      const column = basis.firstShell(b) + j;
      set(term.coulomb, row * basis.shellStride + column, gamma);
      set(term.coulomb, column * basis.shellStride + row, gamma);
    }
  }
}

/** Fills `coulomb`, and the damped 1/R³ and 1/R⁵ in `cubic` and `quintic`. */
function prepare(term: Electrostatics): void {
  const atoms = term.atoms;
  for (let a = 0; a < atoms.count; a++) {
    const species = term.basis.speciesOf(a);
    const step = logistic(
      RADIUS_STEEPNESS * (get(term.coordination.values, a) - species.valence - VALENCE_SHIFT),
    );
    const room = MAX_RADIUS - species.multipoleRadius;
    set(term.multipoleRadii, a, species.multipoleRadius + room * step);
    set(term.radiusSlopes, a, RADIUS_STEEPNESS * room * step * (1 - step));
    fillCoulomb(term, a, a, 0);
    for (let b = 0; b < a; b++) {
      const r = atoms.distance(a, b);
      const radius = 0.5 * (get(term.multipoleRadii, a) + get(term.multipoleRadii, b));
      const cube = radius * radius * radius;
      set(atoms.row(term.cubic, a), b, 1 / (r * r * r + 6 * cube));
      set(atoms.row(term.quintic, a), b, 1 / (r * (r * r * r * r + 6 * cube * radius)));
      fillCoulomb(term, a, b, r * r);
    }
  }
}


@inline
function dipoleAlong(m: usize, x: f64, y: f64, z: f64): f64 {
  return get(m, 0) * x + get(m, 1) * y + get(m, 2) * z;
}

/** Adds to `out` and `chargePotentials` what the atoms before `a` do at it, and it at them. */
function addMultipolePotentials(
  term: Electrostatics,
  out: usize,
  moments: usize,
  charges: usize,
  a: i32,
): void {
  const atoms = term.atoms;
  const basis = term.basis;
  const own = basis.multipolesOf(moments, a);
  const onOwn = basis.multipolesOf(out, a);
  const charge = get(charges, a);
  let onCharge: f64 = 0;
  for (let b = 0; b < a; b++) {
    const other = basis.multipolesOf(moments, b);
    const onOther = basis.multipolesOf(out, b);
    const otherCharge = get(charges, b);
    const g3 = get(atoms.row(term.cubic, a), b);
    const g5 = get(atoms.row(term.quintic, a), b);
    const x = atoms.separation(a, b, 0);
    const y = atoms.separation(a, b, 1);
    const z = atoms.separation(a, b, 2);
    // The derivatives of g₅·R·Θ·R by the five elements of Θ.
    const diagonal = lanes(g5 * (x * x - z * z), g5 * (y * y - z * z));
    const mixed = lanes(2 * g5 * x * y, 2 * g5 * x * z);
    const last = 2 * g5 * y * z;
    const ownAlong = dipoleAlong(own, x, y, z);
    const otherAlong = dipoleAlong(other, x, y, z);
    onCharge += g3 * otherAlong + contract(other, diagonal, mixed, last);
    increase(term.chargePotentials, b, contract(own, diagonal, mixed, last) - g3 * ownAlong);
    const square = g5 * (x * x + y * y + z * z);
    addField(onOwn, other, square, -g3 * otherCharge - 3 * g5 * otherAlong, x, y, z);
    addField(onOther, own, square, g3 * charge - 3 * g5 * ownAlong, x, y, z);
    addFieldGradient(onOwn, otherCharge, diagonal, mixed, last);
    addFieldGradient(onOther, charge, diagonal, mixed, last);
  }
  increase(term.chargePotentials, a, onCharge);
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

/** Writes the potentials of some moments and their atomic charges, and returns their energy. */
function findPotentials(term: Electrostatics, moments: usize, charges: usize): f64 {
  const atoms = term.atoms;
  const basis = term.basis;
  const out = term.potentials;
  for (let atom = 0; atom < atoms.count; atom++) {
    const species = basis.speciesOf(atom);
    const own = basis.multipolesOf(moments, atom);
    const on = basis.multipolesOf(out, atom);
    for (let k = 0; k < 3; k++) set(on, k, 2 * species.dipoleKernel * get(own, k));
    // zz is −xx − yy, and each mixed element stands twice.
    for (let k = 3; k < MULTIPOLES; k++)
      set(on, k, 2 * species.quadrupoleKernel * (2 * get(own, k) + (k < 5 ? get(own, 7 - k) : 0)));
    set(term.chargePotentials, atom, 0);
    addMultipolePotentials(term, out, moments, charges, atom);
  }
  for (let atom = 0; atom < atoms.count; atom++)
    for (let shell = basis.firstShell(atom); shell < basis.firstShell(atom + 1); shell++)
      set(
        out,
        shell,
        get(term.chargePotentials, atom) +
          dot(term.coulomb + bytes(shell * basis.shellStride), moments, basis.shells),
      );
  let energy = 0.5 * dot(out, moments, basis.momentCount);
  for (let atom = 0, shell = 0; atom < atoms.count; atom++) {
    const species = basis.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++, shell++) {
      const potential = species.shell(k).thirdOrder * get(moments, shell) * get(moments, shell);
      increase(out, shell, potential);
      energy += (potential * get(moments, shell)) / 3;
    }
  }
  return energy;
}

function addMultipoleGradient(term: Electrostatics, moments: usize, charges: usize, a: i32, b: i32): void {
  const atoms = term.atoms;
  const basis = term.basis;
  const own = basis.multipolesOf(moments, a);
  const other = basis.multipolesOf(moments, b);
  const qa = get(charges, a);
  const qb = get(charges, b);
  const x = atoms.separation(a, b, 0);
  const y = atoms.separation(a, b, 1);
  const z = atoms.separation(a, b, 2);
  const r = atoms.distance(a, b);
  const g3 = get(atoms.row(term.cubic, a), b);
  const g5 = get(atoms.row(term.quintic, a), b);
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
  atoms.addPairGradient(
    a,
    b,
    2 * g5 * tx + byOwn * get(own, 0) + byOther * get(other, 0),
    2 * g5 * ty + byOwn * get(own, 1) + byOther * get(other, 1),
    2 * g5 * tz + byOwn * get(own, 2) + byOther * get(other, 2),
  );
  const f3 = g3 * r * r * r;
  const f5 = g5 * r * r * r * r * r;
  atoms.addRadial(a, b, 2 * g5 * dipoles - (3 * f3 * e3 + (1 + 4 * f5) * e5) / (r * r));
  const byRadius =
    -(3 * (1 - f3) * e3 + 4 * (1 - f5) * e5) / (get(term.multipoleRadii, a) + get(term.multipoleRadii, b));
  increase(term.coordination.derivatives, a, byRadius * get(term.radiusSlopes, a));
  increase(term.coordination.derivatives, b, byRadius * get(term.radiusSlopes, b));
}

function addGradient(term: Electrostatics, moments: usize, charges: usize): void {
  const atoms = term.atoms;
  const basis = term.basis;
  for (let a = 0; a < atoms.count; a++) {
    for (let b = 0; b < a; b++) {
      let slope: f64 = 0;
      for (let i = basis.firstShell(a); i < basis.firstShell(a + 1); i++) {
        for (let j = basis.firstShell(b); j < basis.firstShell(b + 1); j++) {
          const gamma = get(term.coulomb, i * basis.shellStride + j);
          slope -= get(moments, i) * get(moments, j) * gamma * gamma * gamma;
        }
      }
      atoms.addRadial(a, b, slope);
      addMultipoleGradient(term, moments, charges, a, b);
    }
  }
}

function addPotentials(term: Electrostatics, populations: Populations): void {
  findPotentials(term, populations.moments, populations.charges);
  addScaled(populations.potentials, 1, term.potentials, term.basis.momentCount);
}

function finish(term: Electrostatics, populations: Populations, withGradient: bool): f64 {
  if (withGradient) addGradient(term, populations.moments, populations.charges);
  return findPotentials(term, populations.moments, populations.charges);
}

export function createElectrostatics(
  atoms: Atoms,
  basis: Basis,
  coordination: CoordinationNumbers,
): Electrostatics {
  const term = create<Electrostatics>();
  term.define<Electrostatics>(atoms, prepare, addPotentials, finish);
  term.basis = basis;
  term.coordination = coordination;
  term.coulomb = doubles(basis.shells * basis.shellStride);
  term.cubic = atoms.newMatrix();
  term.quintic = atoms.newMatrix();
  term.multipoleRadii = doubles(atoms.count);
  term.radiusSlopes = doubles(atoms.count);
  term.potentials = doubles(basis.momentCount);
  term.chargePotentials = doubles(atoms.count);
  return term;
}
