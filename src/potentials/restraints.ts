import { isPromise, show } from "../checks.js";
import { GeometryConstraint } from "../constraints/constraint.js";
import { InputError } from "../errors.js";
import { determinant } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import {
  type Evaluation,
  type Potential,
  type SyncPotential,
  checkPotential,
  flawOf,
  setUpPotential,
} from "./potential.js";

/** Works out the penalties now, for the potential may change the molecule, and returns what adds them to its answer. */
function penalise(
  molecule: Molecule,
  restraints: readonly GeometryConstraint[],
): (answer: Evaluation) => Evaluation {
  const { atomCount, cell } = molecule;
  const forces = new Float64Array(3 * atomCount);
  const virial = new Float64Array(9);
  let penalty = 0;
  for (const original of restraints) {
    if (original.atoms[0].molecule.atomCount !== atomCount) {
      throw new InputError(
        `The restraint on the ${original} is for ${original.atoms[0].molecule.atomCount} atoms, but this structure has ${atomCount}.`,
      );
    }
    const restraint = original.copyFor(molecule);
    const slope = restraint.forceConstant * restraint.error();
    if (slope === 0) continue;
    penalty += restraint.restraintPenalty();
    restraint.atomgrad().forEach((gradient, k) => {
      const { index, position } = restraint.atoms[k];
      gradient.forEach((value, axis) => (forces[3 * index + axis] -= slope * value));
      virial.forEach((_, at) => (virial[at] += position[Math.floor(at / 3)] * slope * gradient[at % 3]));
    });
  }
  const volume = cell ? Math.abs(determinant(cell)) : Infinity;
  return (answer) => {
    // A flawed answer goes on unchanged, to be reported by whoever asked.
    if (flawOf(answer, atomCount, false)) return answer;
    const stress = answer.stress && {
      stress: virial.map((value, k) => (answer.stress as Float64Array)[k] + value / volume),
    };
    return {
      ...(answer.guess && { guess: answer.guess }),
      energy: answer.energy + penalty,
      forces: forces.map((value, k) => value + answer.forces[k]),
      ...stress,
    };
  };
}

/** A potential plus the penalty ½·forceConstant·error² of each restraint, on the same atoms of whatever it is handed. */
export function withRestraints(
  potential: SyncPotential,
  restraints: readonly GeometryConstraint[],
): SyncPotential;
export function withRestraints(potential: Potential, restraints: readonly GeometryConstraint[]): Potential;
export function withRestraints(potential: Potential, restraints: readonly GeometryConstraint[]): Potential {
  checkPotential(potential);
  if (
    !Array.isArray(restraints) ||
    !restraints.every((restraint) => restraint instanceof GeometryConstraint)
  ) {
    throw new InputError(`The restraints must be an array of constraints, but they are ${show(restraints)}.`);
  }
  const held = [...restraints];
  const restrained: Potential = {
    evaluate(molecule, ...guess) {
      const add = penalise(molecule, held);
      const answer = potential.evaluate(molecule, ...guess);
      return isPromise(answer) ? answer.then(add) : add(answer);
    },
  };
  const batch = potential.evaluateBatch?.bind(potential);
  if (batch) {
    restrained.evaluateBatch = async (molecules, ...guesses) => {
      const adders = molecules.map((molecule) => penalise(molecule, held));
      return (await batch(molecules, ...guesses)).map((answer, k) => adders[k]?.(answer));
    };
  }
  if (potential.electronicState) restrained.electronicState = potential.electronicState.bind(potential);
  if (potential.guessLength) restrained.guessLength = potential.guessLength;
  if (potential.setUp)
    restrained.setUp = async (molecule) => withRestraints(await setUpPotential(potential, molecule), held);
  return restrained;
}
