import { InputError, PotentialError, messageOf } from "../errors.js";
import { checkMolecule } from "../molecule/check.js";
import type { ElectronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { type Evaluation, flawOf, setUpPotential, settleElectrons } from "../potentials/potential.js";
import { originOf } from "../potentials/recipe.js";
import { type SolverOptions, resolvePotential } from "./options.js";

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
  return { answer, electrons };
}
