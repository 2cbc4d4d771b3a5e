// The module of GFN2-xTB (Bannwarth, Ehlert and Grimme, J. Chem. Theory Comput. 15, 1652). The host sees Å and eV, and
// the rest is in atomic units. A call is `start`, then `cycle` until that has converged, and `finish`. Its result depends
// on the positions and the guess alone, to the last bit.
import { startCarving } from "./math/carve";
import { maxAbs } from "./math/elements";
import { scale } from "./math/vector";
import { bytes, get, increase, set } from "./memory";
import { Gfn2, createGfn2 } from "./quantum/gfn2/calculation";
import { bondOrder } from "./quantum/gfn2/screening";
import { Tables } from "./quantum/gfn2/tables";
import { Status } from "./quantum/scf/scf";

/** A calculation for the tables at `root`, in the memory from `free` on. */
export function create(root: Tables, free: usize): Gfn2 {
  startCarving(free);
  return createGfn2(root);
}

/** Where the host writes the positions and a guess before `start`. */
export function positionsAt(gfn2: Gfn2): usize {
  return gfn2.atoms.positions;
}

/** After `finish`, it holds the guess for the next call. */
export function guessAt(gfn2: Gfn2): usize {
  return gfn2.input;
}

export function guessLength(gfn2: Gfn2): i32 {
  return gfn2.length;
}

export function start(gfn2: Gfn2, warm: bool): Status {
  const atoms = gfn2.atoms;
  scale(atoms.positions, 1 / gfn2.basis.tables.bohr, atoms.positions, 3 * atoms.count);
  if (!atoms.measure()) return Status.TooClose;
  gfn2.terms.prepareAll();
  return gfn2.start(warm);
}

export function cycle(gfn2: Gfn2): Status {
  return gfn2.cycle();
}

/** Returns the energy, or NaN if that or a force is not finite. */
export function finish(gfn2: Gfn2, withForces: bool): f64 {
  const atoms = gfn2.atoms;
  const tables = gfn2.basis.tables;
  // The density belongs to the potentials of the last cycle's input, and the energy to its output.
  const energy = gfn2.terms.finishAll(gfn2.populate(gfn2.output), withForces) + gfn2.entropyTerm;
  atoms.finishGradient();
  scale(atoms.gradient, -tables.hartree / tables.bohr, atoms.gradient, 3 * atoms.count);
  memory.copy(gfn2.input, gfn2.output, bytes(gfn2.length));
  return abs(energy) + maxAbs(atoms.gradient, 3 * atoms.count) < Infinity ? tables.hartree * energy : NaN;
}

export function forcesAt(gfn2: Gfn2): usize {
  return gfn2.atoms.gradient;
}

/** Mulliken's charges. */
export function chargesAt(gfn2: Gfn2): usize {
  return gfn2.populations.charges;
}

/** Works out the dipole about the origin, in e·Å. */
export function findDipole(gfn2: Gfn2): usize {
  memory.fill(gfn2.dipole, 0, bytes(3));
  for (let atom = 0; atom < gfn2.atoms.count; atom++) {
    for (let axis = 0; axis < 3; axis++) {
      const ofCharge = get(gfn2.populations.charges, atom) * get(gfn2.atoms.positions, 3 * atom + axis);
      increase(
        gfn2.dipole,
        axis,
        gfn2.basis.tables.bohr * (ofCharge + get(gfn2.basis.multipolesOf(gfn2.output, atom), axis)),
      );
    }
  }
  return gfn2.dipole;
}

/** Works out the Wiberg–Mayer bond orders, as a square matrix over the atoms. */
export function findBondOrders(gfn2: Gfn2): usize {
  const basis = gfn2.basis;
  const count = gfn2.atoms.count;
  gfn2.orbitals.multiplyByOverlap(gfn2.orbitals.density, basis.functions);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      const order = bondOrder(
        gfn2.screening,
        basis.firstShell(a),
        basis.firstShell(a + 1),
        basis.firstShell(b),
        basis.firstShell(b + 1),
      );
      set(gfn2.bondOrders, a * count + b, order);
      set(gfn2.bondOrders, b * count + a, order);
    }
  }
  return gfn2.bondOrders;
}
