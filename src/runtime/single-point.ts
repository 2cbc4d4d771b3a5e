import { InputError, PotentialError, messageOf } from "../errors.js";
import { checkMolecule } from "../molecule/check.js";
import type { ElectronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import {
  type Evaluation,
  type Potential,
  flawOf,
  setUpPotential,
  settleElectrons,
} from "../potentials/potential.js";
import { originOf } from "../potentials/recipe.js";
import { type SolverOptions, resolvePotential } from "./options.js";

async function checkedCall(
  potential: Potential,
  molecule: Molecule,
  guess?: Float64Array,
): Promise<Evaluation> {
  let answer: Evaluation;
  try {
    answer = await potential.evaluate(molecule.copy(), guess);
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new PotentialError(`The potential failed: ${messageOf(cause)}`, { cause });
  }
  const flaw = flawOf(answer, molecule.atomCount, false, potential.guessLength);
  if (flaw) throw new PotentialError(`The potential returned ${flaw}.`);
  return answer;
}

/** One call of a potential, with the checks that a solver would make of the structure and of the answer. */
export async function singlePoint(
  molecule: Molecule,
  given: SolverOptions["potential"],
): Promise<{ answer: Evaluation; electrons?: ElectronicState }> {
  refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
  const { potential: named } = await resolvePotential(given);
  const electrons = settleElectrons(named, molecule.copy());
  // A built-in potential sets up only for speed, and then leaves out its properties.
  const potential = originOf(named) ? named : await setUpPotential(named, molecule);
  return { answer: await checkedCall(potential, molecule), electrons };
}

/** A function for calls on one structure as it moves, each of which starts from the guess of the one before. */
export async function repeatedPoints(
  molecule: Molecule,
  given: SolverOptions["potential"],
): Promise<(moved: Molecule) => Promise<Evaluation>> {
  const first = checkMolecule(molecule, "The structure").copy();
  const { potential: named } = await resolvePotential(given ?? molecule.potential);
  settleElectrons(named, first);
  const potential = await setUpPotential(named, first);
  let last: Evaluation | undefined;
  return async (moved) =>
    (last = await checkedCall(potential, moved, potential.guessLength ? last?.guess : undefined));
}
