import { InputError, PotentialError, messageOf } from "../errors.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { type Evaluation, flawOf, setUpPotential } from "../potentials/potential.js";
import { type SolverOptions, resolvePotential } from "./options.js";

/** One call of a potential, with the checks that a solver would make of the structure and of the answer. */
export async function singlePoint(
  molecule: Molecule,
  given: SolverOptions["potential"],
): Promise<Evaluation> {
  refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
  const potential = await setUpPotential((await resolvePotential(given)).potential, molecule);
  let answer: Evaluation;
  try {
    answer = await potential.evaluate(molecule.copy());
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new PotentialError(`The potential failed: ${messageOf(cause)}`, { cause });
  }
  const flaw = flawOf(answer, molecule.atomCount, false);
  if (flaw) throw new PotentialError(`The potential returned ${flaw}.`);
  return answer;
}
