import { bytes, get, getInt, increase, set } from "../memory";
import { bondOrder, multiplyByOverlap } from "./screening";
import { atomWork, atoms, charges, firstShell, input, momentsOut, multipolesOf, tables } from "./state";

/**
 * After `evaluate`, returns the address of: the dipole about the origin, in e·Å; each atom's Mulliken charge; and the
 * Wiberg–Mayer bond orders Σ (PS)μν·(PS)νμ, as a square matrix over the atoms.
 */
export function properties(): usize {
  const out = atomWork;
  const orders = out + bytes(3 + atoms);
  memory.fill(out, 0, bytes(3 + atoms + atoms * atoms));
  memory.copy(out + 24, charges, bytes(atoms));
  multiplyByOverlap();
  for (let a = 0; a < atoms; a++) {
    for (let axis = 0; axis < 3; axis++)
      increase(
        out,
        axis,
        get(charges, a) * get(input, 3 * a + axis) + tables.bohr * get(multipolesOf(momentsOut, a), axis),
      );
    for (let b = 0; b < a; b++) {
      const order = bondOrder(
        getInt(firstShell, a),
        getInt(firstShell, a + 1),
        getInt(firstShell, b),
        getInt(firstShell, b + 1),
      );
      set(orders, a * atoms + b, order);
      set(orders, b * atoms + a, order);
    }
  }
  return out;
}
