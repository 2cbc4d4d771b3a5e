// GFN2 for one list of atoms. This is all of it that a worker holds.
import { PotentialError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { FORCES_AT } from "../../wasm/force-field.js";
import { type Gfn2System, evaluateGfn2 } from "../../wasm/gfn2.js";
import type { Evaluation, SyncPotential } from "../potential.js";
import { type Kernel, withRecipe } from "../recipe.js";

export interface Gfn2Data extends Gfn2System {
  guessLength: number;
  /** A message for each status of `evaluateGfn2`. */
  failures: string[];
}

export function gfn2Kernel(data: Gfn2Data): Kernel {
  return ({ positions }, guess) => {
    const answer = evaluateGfn2(data, positions, guess);
    if (typeof answer === "number") throw new PotentialError(data.failures[answer]);
    return answer;
  };
}

/** The answer that a kernel has laid out, in arrays of its own. */
export function unpackAnswer(answer: Float64Array, atoms: number): Evaluation & { guess: Float64Array } {
  const end = FORCES_AT + 3 * atoms;
  return { energy: answer[0], forces: answer.slice(FORCES_AT, end), guess: answer.slice(end + 1) };
}

export function fromGfn2Data(data: Gfn2Data): SyncPotential {
  const kernel = gfn2Kernel(data);
  const evaluate = (molecule: Molecule, guess?: Float64Array) =>
    unpackAnswer(kernel(molecule, guess), molecule.atomCount);
  return withRecipe(
    { evaluate, guessLength: data.guessLength },
    { label: "gfn2", rebuilder: "gfn2", dataFor: () => data },
    kernel,
  );
}
