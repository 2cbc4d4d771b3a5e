import { maxAbs } from "../math/elements";
import { dot, scale } from "../math/vector";
import { bytes, set } from "../memory";
import { addRadialGradient, measurePairs } from "./coordination";
import { addDispersion, prepareDispersion } from "./dispersion";
import {
  addElectrostaticGradient,
  electrostaticPotentials,
  prepareElectrostatics,
  sumCharges,
} from "./electrostatics";
import { addIntegralGradient } from "./integral-gradient";
import { buildIntegrals } from "./integrals";
import { factorOverlap } from "./orbitals";
import { converge, entropyTerm } from "./scf";
import {
  answer,
  answerLength,
  atoms,
  byCn,
  byD4Cn,
  core,
  density,
  functions,
  gradient,
  input,
  momentCount,
  momentsOut,
  positions,
  potentials,
  stride,
  tables,
} from "./state";
import { addThreeBody } from "./three-body";

export const enum Status {
  Done,
  /** Two atoms are at one place, or so close that their functions are not independent. */
  TooClose,
  NotConverged,
}

/** Where the forces are in an answer. After them comes 1 if a guess follows. */
const FORCES_AT = 10;

function totalEnergy(repulsion: f64): f64 {
  memory.fill(gradient, 0, bytes(3 * atoms));
  memory.fill(byCn, 0, bytes(atoms));
  memory.fill(byD4Cn, 0, bytes(atoms));
  // The density belongs to the potentials of the last cycle's input, and the energy to its output.
  addIntegralGradient();
  sumCharges(momentsOut);
  addElectrostaticGradient(momentsOut);
  const electronic =
    dot(density, core, functions * stride) + electrostaticPotentials(potentials, momentsOut) + entropyTerm;
  const energy = repulsion + electronic + addDispersion() + addThreeBody();
  addRadialGradient();
  return energy;
}

/** Fills the answer, in eV and Å, for the host's positions. If `warm`, the SCF starts from the guess in the answer. */
export function evaluate(warm: bool): Status {
  const flag = answer + bytes(FORCES_AT + 3 * atoms);
  scale(positions, 1 / tables.bohr, input, 3 * atoms);
  const repulsion = measurePairs();
  if (isNaN(repulsion)) return Status.TooClose;
  buildIntegrals();
  if (!factorOverlap()) return Status.TooClose;
  prepareElectrostatics();
  prepareDispersion();
  if (!converge(warm ? flag + 8 : 0)) return Status.NotConverged;
  set(answer, 0, tables.hartree * totalEnergy(repulsion));
  scale(answer + bytes(FORCES_AT), -tables.hartree / tables.bohr, gradient, 3 * atoms);
  set(flag, 0, 1);
  memory.copy(flag + 8, momentsOut, bytes(momentCount));
  return maxAbs(answer, answerLength()) < Infinity ? Status.Done : Status.TooClose;
}
