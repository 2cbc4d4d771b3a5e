import { firstNonFinite, isList, show } from "../checks.js";
import { InputError } from "../errors.js";
import { type ElectronicState, isStateKey } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";

declare module "../molecule/molecule.js" {
  interface Attachments {
    potential: Potential;
  }
}

export interface Evaluation {
  /** In eV. */
  energy: number;
  /** In eV/Å, laid out as the positions. */
  forces: Float64Array;
  /** 3×3 by rows, in eV/Å³, positive under tension as in ASE. Needed only where the cell moves. */
  stress?: Float64Array;
  /** With `guessLength`: what to start the next call near here from, such as the charges of an SCF. */
  guess?: Float64Array;
}

/** Anything that gives an energy and forces. It may keep or change the molecule that it is handed. */
export interface Potential {
  /** @param guess With `guessLength`: that of an answer nearby, if there is one. */
  evaluate(molecule: Molecule, guess?: Float64Array): Evaluation | Promise<Evaluation>;
  /** If present, it is handed all the structures that a solver can evaluate at once. */
  evaluateBatch?(
    molecules: readonly Molecule[],
    guesses?: readonly (Float64Array | undefined)[],
  ): Promise<Evaluation[]>;
  /**
   * Called once for each job on each of its threads, before any force call, with the job's first structure. A potential
   * that it returns serves that job in this one's place.
   */
  setUp?(molecule: Molecule): Potential | void | Promise<Potential | void>;
  /** The charge and spin that it takes a structure to have, if it has electrons. A job's ends must agree in them. */
  electronicState?(molecule: Molecule): ElectronicState;
  /** How many numbers an answer's `guess` holds. */
  guessLength?: number;
}

/** A potential that answers at once, as the built-in ones do. */
export interface SyncPotential extends Potential {
  evaluate(molecule: Molecule, guess?: Float64Array): Evaluation;
}

export function checkPotential(potential: unknown, name = "The potential"): Potential {
  if (typeof (potential as Potential | undefined)?.evaluate === "function") return potential as Potential;
  const hint = typeof potential === "function" ? "Call it, as in emt()." : "Pass emt(), or your own.";
  throw new InputError(
    `${name} must be an object with an evaluate method, but it is ${show(potential)}. ${hint}`,
  );
}

/**
 * The charge and spin that a potential takes a job's structures to have, which are then written to the first one's `info`.
 * @throws InputError if two ends differ in them.
 */
export function settleElectrons(
  potential: Pick<Potential, "electronicState">,
  start: Molecule,
  end = start,
): ElectronicState | undefined {
  if (typeof potential.electronicState !== "function") return undefined;
  const [first, last] = [potential.electronicState(start), potential.electronicState(end)];
  if (first.charge !== last.charge || first.spin !== last.spin) {
    const said = ({ charge, spin }: ElectronicState) => `the charge ${charge} and ${spin} unpaired electrons`;
    throw new InputError(
      `${start.name} has ${said(first)}, but ${end.name} has ${said(last)}. Make the files agree, or give the potential a charge and a spin.`,
    );
  }
  for (const key of start.info.keys()) if (isStateKey(key)) start.info.delete(key);
  start.info.set("charge", first.charge).set("spin", first.spin);
  return first;
}

function flawOfArray(values: unknown, name: string, length: number): string | undefined {
  if (!isList(values)) return `${show(values)} as the ${name}, not an array of ${length} numbers`;
  if (values.length !== length)
    return `${name} of length ${values.length}, not ${length} numbers in one flat array`;
  const bad = firstNonFinite(values);
  return bad < 0 ? undefined : `${show(values[bad])} as element ${bad} of the ${name}`;
}

/** What is wrong with a potential's answer, to follow "returned", or undefined if it is sound. */
export function flawOf(answer: Evaluation, atoms: number, guessLength = 0): string | undefined {
  if (typeof answer !== "object" || answer === null) return `${show(answer)}, not { energy, forces }`;
  if (!Number.isFinite(answer.energy)) return `${show(answer.energy)} as the energy`;
  return (
    flawOfArray(answer.forces, "forces", 3 * atoms) ??
    (answer.stress ? flawOfArray(answer.stress, "stress", 9) : undefined) ??
    (guessLength && answer.guess ? flawOfArray(answer.guess, "guess", guessLength) : undefined)
  );
}
