import { checkTemperature, isList, wholeNumber } from "../../checks.js";
import { InputError } from "../../errors.js";
import { checkMolecule } from "../../molecule/check.js";
import type { Molecule } from "../../molecule/molecule.js";
import { checkHessianSize } from "../../optimize/hessian.js";

export interface RateOptions {
  /** In K: one, or several, which cost no more force calls. It adds free energies and rates, and relaxes the ends. */
  temperature?: number | readonly number[];
  /** Blend the entropy of soft modes into that of a free rotor. */
  freeRotor?: boolean;
}

export const RATE_KEYS = ["temperature", "freeRotor"];

const MAX_TEMPERATURES = 1000;

/**
 * The temperatures that are asked for, if any.
 * @throws InputError if they, or the structure, cannot give a rate.
 */
export function temperaturesOf(
  { temperature, freeRotor, pressure }: RateOptions & { pressure?: number },
  start: Molecule,
): number[] | undefined {
  if (temperature === undefined) {
    if (freeRotor) throw new InputError("`freeRotor` has no effect without `temperature`. Give one.");
    return undefined;
  }
  const list: unknown[] = isList(temperature) ? Array.from(temperature) : [temperature];
  wholeNumber(list.length, "The number of temperatures", 1, MAX_TEMPERATURES);
  if (pressure !== undefined)
    throw new InputError(
      "A rate needs a fixed cell, since a cell's vibrations depend on its made-up mass. Leave `pressure` or `temperature` out.",
    );
  checkHessianSize(checkMolecule(start, "The start"));
  return list.map(checkTemperature);
}
