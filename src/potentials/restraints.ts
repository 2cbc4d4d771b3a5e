import { isPromise, show } from "../checks.js";
import { GeometryConstraint } from "../constraints/constraint.js";
import { InputError } from "../errors.js";
import { determinant } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { type ConstraintSpec, constraintOfSpec, specOfConstraint } from "../constraints/specs.js";
import { methodOf, setUpPotential, withMethod } from "./adapter.js";
import type { Method } from "./calculator.js";
import { type Evaluation, type Potential, type SyncPotential, checkPotential, flawOf } from "./potential.js";

/** Gives the restraints on the atoms of a structure. */
type Restraints = (molecule: Molecule) => GeometryConstraint[];

/** Works out the penalties now, for the potential may change the molecule, and returns what adds them to its answer. */
function penalise(molecule: Molecule, restraintsOn: Restraints): (answer: Evaluation) => Evaluation {
  const { atomCount, cell } = molecule;
  const forces = new Float64Array(3 * atomCount);
  const virial = new Float64Array(9);
  let penalty = 0;
  for (const restraint of restraintsOn(molecule)) {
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
    if (flawOf(answer, atomCount)) return answer;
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

function restrainedCalls(over: Method, restraintsOn: Restraints): Method["open"] {
  return async (first) => {
    const inner = await over.open(first);
    return {
      // A restraint on a position ties the structure to its frame.
      traits: { ...inner.traits, invariant: false },
      guessLength: inner.guessLength,
      calculate(molecule, call) {
        const add = penalise(molecule, restraintsOn);
        const answer = inner.calculate(molecule, call);
        return isPromise(answer) ? answer.then(add) : add(answer);
      },
      close: () => inner.close?.(),
    };
  };
}

function fromSpecs(restraints: ConstraintSpec[]): Restraints {
  return (molecule) => restraints.map((spec) => constraintOfSpec(spec, molecule));
}

/** A built-in method under restraints that are plain data, so that workers can open it too. */
export function restrainedMethod(
  over: Method,
  restraints: ConstraintSpec[],
  restraintsOn = fromSpecs(restraints),
): Method {
  const { spec, fit } = over;
  return {
    spec: spec && { restraints, over: spec },
    open: restrainedCalls(over, restraintsOn),
    fit: fit && ((molecule) => ({ restraints, over: fit(molecule) })),
  };
}

/** @param specs Gives the restraints as plain data, unless one is of a user's own class. */
function restrained(
  potential: Potential,
  restraintsOn: Restraints,
  specs: () => ConstraintSpec[] | undefined,
): Potential {
  const sum: Potential = {
    evaluate(molecule, ...guess) {
      const add = penalise(molecule, restraintsOn);
      const answer = potential.evaluate(molecule, ...guess);
      return isPromise(answer) ? answer.then(add) : add(answer);
    },
  };
  const batch = potential.evaluateBatch?.bind(potential);
  if (batch) {
    sum.evaluateBatch = async (molecules, ...guesses) => {
      const adders = molecules.map((molecule) => penalise(molecule, restraintsOn));
      return (await batch(molecules, ...guesses)).map((answer, k) => adders[k]?.(answer));
    };
  }
  if (potential.electronicState) sum.electronicState = potential.electronicState.bind(potential);
  if (potential.guessLength) sum.guessLength = potential.guessLength;
  if (potential.setUp)
    sum.setUp = async (molecule) =>
      restrained(await setUpPotential(potential, molecule), restraintsOn, specs);
  return withMethod(sum, () => {
    const [over, restraints] = [methodOf(potential), specs()];
    return over.spec && restraints && restrainedMethod(over, restraints, restraintsOn);
  });
}

export function restrainedBySpecs(potential: Potential, restraints: ConstraintSpec[]): Potential {
  if (!Array.isArray(restraints))
    throw new InputError(`The restraints must be a list, but they are ${show(restraints)}.`);
  return restrained(potential, fromSpecs(restraints), () => restraints);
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
  const restraintsOn = (molecule: Molecule) =>
    held.map((restraint) => {
      const { atomCount } = restraint.atoms[0].molecule;
      if (atomCount === molecule.atomCount) return restraint.copyFor(molecule);
      throw new InputError(
        `The restraint on the ${restraint} is for ${atomCount} atoms, but this structure has ${molecule.atomCount}.`,
      );
    });
  return restrained(potential, restraintsOn, () => {
    const specs = held.map(specOfConstraint);
    return specs.every((spec) => spec !== undefined) ? specs : undefined;
  });
}
