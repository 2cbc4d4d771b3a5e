import { firstNonFinite, isList, show } from "../checks.js";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";

export interface Evaluation {
  /** In eV. */
  energy: number;
  /** In eV/Å, laid out as the positions. */
  forces: Float64Array;
  /** 3×3 by rows, in eV/Å³, positive under tension as in ASE. Needed only where the cell moves. */
  stress?: Float64Array;
}

/** Anything that gives an energy and forces. It may keep or change the molecule that it is handed. */
export interface Potential {
  evaluate(molecule: Molecule): Evaluation | Promise<Evaluation>;
  /** If present, it is handed all the structures that a solver can evaluate at once. */
  evaluateBatch?(molecules: readonly Molecule[]): Promise<Evaluation[]>;
}

/** A potential that answers at once, as the built-in ones do. */
export interface SyncPotential extends Potential {
  evaluate(molecule: Molecule): Evaluation;
}

export function checkPotential(potential: unknown, name = "The potential"): Potential {
  if (typeof (potential as Potential | undefined)?.evaluate === "function") return potential as Potential;
  const hint = typeof potential === "function" ? "Call it, as in emt()." : "Pass emt(), or your own.";
  throw new InputError(
    `${name} must be an object with an evaluate method, but it is ${show(potential)}. ${hint}`,
  );
}

function flawOfArray(values: unknown, name: string, length: number): string | undefined {
  if (!isList(values)) return `${show(values)} as the ${name}, not an array of ${length} numbers`;
  if (values.length !== length)
    return `${name} of length ${values.length}, not ${length} numbers in one flat array`;
  const bad = firstNonFinite(values);
  return bad < 0 ? undefined : `${show(values[bad])} as element ${bad} of the ${name}`;
}

/** What is wrong with a potential's answer, to follow "returned", or undefined if it is sound. */
export function flawOf(answer: Evaluation, atoms: number, needsStress: boolean): string | undefined {
  if (typeof answer !== "object" || answer === null) return `${show(answer)}, not { energy, forces }`;
  if (!Number.isFinite(answer.energy)) return `${show(answer.energy)} as the energy`;
  if (needsStress && !answer.stress) return "no stress, which a moving cell needs";
  return (
    flawOfArray(answer.forces, "forces", 3 * atoms) ??
    (answer.stress ? flawOfArray(answer.stress, "stress", 9) : undefined)
  );
}
