// Force calls that no solver makes: on one structure, or on the structures that an outside program sends.
import { checkMolecule } from "../molecule/check.js";
import type { ElectronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import type { SolverOptions } from "../options/shared.js";
import type { Answer, Call } from "../potentials/calculator.js";
import { settleElectrons } from "../potentials/potential.js";
import { withArenaAsync } from "../wasm/arena.js";
import { Evaluator } from "./evaluator.js";
import { resolvePotential } from "./inputs.js";

/** One call on a structure of the same atoms. It starts from the guess of the call before. */
export type Calculate = (moved: Molecule, want: Call["want"]) => Promise<Answer>;

/** Opens a potential on a structure, lends it to `work`, and closes it. */
export async function withCalculator<T>(
  molecule: Molecule,
  given: SolverOptions["potential"],
  work: (calculate: Calculate, electrons: ElectronicState | undefined) => Promise<T>,
): Promise<T> {
  const first = checkMolecule(molecule, "The structure").copy();
  const method = await resolvePotential(given ?? molecule.potential);
  const electrons = settleElectrons(method, first);
  return withArenaAsync(async (arena) => {
    const evaluator = await Evaluator.open(arena, first, undefined, method);
    let guess: Float64Array | undefined;
    const calculate: Calculate = async (moved, want) => {
      const answer = await evaluator.calculate(moved, { want, guess });
      guess = evaluator.guesses.guessLength > 0 ? answer.guess : undefined;
      return { ...answer, forces: answer.forces.slice(), stress: answer.stress?.slice() };
    };
    return work(calculate, electrons).finally(() => evaluator.close());
  });
}

/** All that a potential says of one structure. */
export function singlePoint(
  molecule: Molecule,
  given: SolverOptions["potential"],
): Promise<{ answer: Answer; electrons?: ElectronicState }> {
  refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
  return withCalculator(molecule, given, async (calculate, electrons) => ({
    answer: await calculate(molecule, "properties"),
    electrons,
  }));
}
