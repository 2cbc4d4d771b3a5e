import { InputError } from "../../errors.js";
import { checkMolecule } from "../../molecule/check.js";
import type { Molecule } from "../../molecule/molecule.js";
import { checkHessianSize } from "../../optimize/hessian.js";
import { type Given, pick } from "../../options/option.js";
import { FREE_ENERGY_MODEL, type FreeEnergyModel, RATES } from "../../options/shared.js";

/** What rates are wanted for. */
export interface Conditions {
  /** In K. */
  temperatures: number[];
  model: FreeEnergyModel;
}

/**
 * Undefined if no rates are wanted.
 * @throws InputError if the structure cannot give a rate.
 */
export function conditionsOf(
  options: Given<typeof RATES> & { pressure?: number },
  start: Molecule,
): Conditions | undefined {
  if (options.temperature === undefined) return undefined;
  if (options.pressure !== undefined)
    throw new InputError(
      "A rate needs a fixed cell, since a cell's vibrations depend on its made-up mass. Leave `pressure` or `temperature` out.",
    );
  checkHessianSize(checkMolecule(start, "The start"));
  return { temperatures: [options.temperature].flat(), model: pick(FREE_ENERGY_MODEL, options) };
}
