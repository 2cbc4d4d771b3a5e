import { PotentialError, messageOf, InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { type Evaluation, flawOf } from "../potentials/potential.js";
import { type SolverOptions, resolvePotential } from "./options.js";
import { checkMolecule } from "../molecule/check.js";

/** One call of a potential, with the checks that a solver would make of the structure and of the answer. */
export async function singlePoint(
  molecule: Molecule,
  given: SolverOptions["potential"],
): Promise<Evaluation> {
  refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
  const { potential } = await resolvePotential(given);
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
