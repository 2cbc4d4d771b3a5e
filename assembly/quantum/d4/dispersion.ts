// D4's dispersion as a term. Its two-body part depends on the atoms' charges.
import { Form, multiplyMatrices } from "../../linalg/matrix";
import { lanes } from "../../math/lanes";
import { dot } from "../../math/vector";
import { bytes, get, increase, set } from "../../memory";
import { create, doubles } from "../allocate";
import { Atoms, CoordinationNumbers } from "../atoms";
import { Populations } from "../term";
import { D4, D4Tables, FREQUENCIES, MAX_REFERENCES } from "./model";
import { countNeighbours, multiplyAlphas, polarise, weighReferences } from "./polarisability";
import { Table, addThreeBody } from "./three-body";

/** The kernel, and its derivative over R. */
function kernelOf(d4: D4, a: i32, b: i32): v128 {
  const pair = d4.tables.elements.pairOf(a, b);
  const x = d4.atoms.distance(a, b) * d4.atoms.distance(a, b);
  const y = pair.dampingRadius * pair.dampingRadius;
  const sixth = 1 / (x * x * x + y * y * y);
  const eighth = 1 / (x * x * x * x + y * y * y * y);
  const c8 = d4.tables.s8 * pair.c8OverC6;
  return lanes(
    d4.tables.s6 * sixth + c8 * eighth,
    -x * x * (6 * d4.tables.s6 * sixth * sixth + 8 * c8 * x * eighth * eighth),
  );
}

/** Polarises the atoms by their charges, and returns the energy. */
function interact(d4: D4, charges: usize, byCharge: bool): f64 {
  for (let atom = 0; atom < d4.atoms.count; atom++) polarise(d4, atom, get(charges, atom), byCharge);
  multiplyMatrices(
    d4.alphaFields,
    FREQUENCIES,
    d4.kernel,
    d4.atoms.stride,
    d4.alphas,
    FREQUENCIES,
    d4.atoms.count,
    FREQUENCIES,
    d4.atoms.count,
    Form.Plain,
    d4.panel,
  );
  return -0.5 * dot(d4.alphas, d4.alphaFields, FREQUENCIES * d4.atoms.count);
}

function slopeAt(d4: D4, atom: i32): f64 {
  return -dot(
    d4.alphaSlopes + bytes(FREQUENCIES * atom),
    d4.alphaFields + bytes(FREQUENCIES * atom),
    FREQUENCIES,
  );
}

function prepare(d4: D4): void {
  const atoms = d4.atoms;
  countNeighbours(d4);
  for (let a = 0; a < atoms.count; a++) {
    weighReferences(d4, a);
    for (let b = 0; b < a; b++) {
      const kernel = f64x2.extract_lane(kernelOf(d4, a, b), 0);
      set(atoms.row(d4.kernel, a), b, kernel);
      set(atoms.row(d4.kernel, b), a, kernel);
    }
  }
}

function addPotentials(d4: D4, populations: Populations): void {
  interact(d4, populations.charges, true);
  for (let atom = 0; atom < d4.atoms.count; atom++)
    increase(populations.chargePotentials, atom, slopeAt(d4, atom));
}

function finish(d4: D4, populations: Populations, _withGradient: bool): f64 {
  const atoms = d4.atoms;
  const twoBody = interact(d4, populations.charges, false);
  multiplyAlphas(d4, d4.work, d4.alphas);
  for (let a = 0; a < atoms.count; a++) {
    increase(d4.coordination.derivatives, a, slopeAt(d4, a));
    for (let b = 0; b < a; b++)
      atoms.addRadial(a, b, -get(atoms.row(d4.work, a), b) * f64x2.extract_lane(kernelOf(d4, a, b), 1));
  }
  const threeBody = addThreeBody(d4);
  d4.coordination.addGradient(atoms);
  return twoBody + threeBody;
}

export function createD4(atoms: Atoms, tables: D4Tables): D4 {
  const d4 = create<D4>();
  d4.define<D4>(atoms, prepare, addPotentials, finish);
  d4.tables = tables;
  d4.coordination = CoordinationNumbers.create(atoms);
  d4.weights = doubles(MAX_REFERENCES * atoms.count);
  d4.weightSlopes = doubles(MAX_REFERENCES * atoms.count);
  d4.alphas = doubles(FREQUENCIES * atoms.stride);
  d4.alphaSlopes = doubles(FREQUENCIES * atoms.stride);
  d4.alphaFields = doubles(FREQUENCIES * atoms.stride);
  d4.kernel = atoms.newMatrix();
  d4.work = doubles(Table.Count * atoms.stride * atoms.stride + 4);
  d4.panel = doubles(4 * max(FREQUENCIES, atoms.count));
  return d4;
}
