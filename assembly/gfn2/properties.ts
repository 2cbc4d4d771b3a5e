import { Form, multiplyMatrices } from "../math/matrix";
import { bytes, get, increase, set } from "../memory";
import {
  OPERATORS,
  atomWork,
  atoms,
  charges,
  density,
  firstFunctionOf,
  functions,
  input,
  integrals,
  momentsOut,
  multipolesOf,
  rowOf,
  scratch,
  stride,
  tables,
  work1,
} from "./state";

/**
 * After `evaluate`, returns the address of: the dipole about the origin, in e·Å; each atom's Mulliken charge; and the
 * Wiberg–Mayer bond orders Σ (PS)μν·(PS)νμ, as a square matrix over the atoms.
 */
export function properties(): usize {
  const out = atomWork;
  const orders = out + bytes(3 + atoms);
  memory.fill(out, 0, bytes(3 + atoms + atoms * atoms));
  memory.copy(out + 24, charges, bytes(atoms));
  multiplyMatrices(
    work1,
    stride,
    density,
    stride,
    integrals,
    OPERATORS * stride,
    functions,
    functions,
    functions,
    Form.Plain,
    scratch,
  );
  for (let a = 0; a < atoms; a++) {
    for (let axis = 0; axis < 3; axis++)
      increase(
        out,
        axis,
        get(charges, a) * get(input, 3 * a + axis) + tables.bohr * get(multipolesOf(momentsOut, a), axis),
      );
    for (let b = 0; b < a; b++) {
      let order: f64 = 0;
      for (let mu = firstFunctionOf(a); mu < firstFunctionOf(a + 1); mu++)
        for (let nu = firstFunctionOf(b); nu < firstFunctionOf(b + 1); nu++)
          order += get(rowOf(work1, mu), nu) * get(rowOf(work1, nu), mu);
      set(orders, a * atoms + b, order);
      set(orders, b * atoms + a, order);
    }
  }
  return out;
}
