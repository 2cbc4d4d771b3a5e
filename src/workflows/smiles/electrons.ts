import { InputError } from "../../errors.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { Molecule } from "../../molecule/molecule.js";
import type { Potential } from "../../potentials/potential.js";
import type { Side } from "./side.js";

export function chargeOf({ atoms }: Side): number {
  return atoms.reduce((sum, { charge }) => sum + charge, 0);
}

/** The unpaired electrons that a side's radicals have, unless that is more than `most`, or its metals make it impossible. */
export function fewestUnpaired(side: Side, most = Infinity): number {
  const drawn = side.atoms.reduce((sum, { unpaired }) => sum + unpaired, 0);
  const odd = Math.abs(side.atoms.reduce((sum, { number }) => sum + number, -chargeOf(side)) % 2);
  return drawn % 2 === odd && drawn <= most ? drawn : odd;
}

/**
 * The SMILES's charge, and the potential's spin, or else the lower of the two sides'.
 * @throws InputError if the potential was given another charge.
 */
export function stateOf(sides: Side[], potential: Potential): ElectronicState {
  const drawn = { charge: chargeOf(sides[0]), spin: Math.min(...sides.map((side) => fewestUnpaired(side))) };
  const numbers = sides[0].atoms.map(({ number }) => number);
  const molecule = new Molecule({
    numbers,
    positions: new Float64Array(3 * numbers.length),
    name: "The reaction",
  });
  molecule.info.set("charge", drawn.charge).set("spin", drawn.spin);
  const state = potential.electronicState?.(molecule) ?? drawn;
  if (state.charge === drawn.charge) return state;
  throw new InputError(
    `The SMILES has the charge ${drawn.charge}, but the potential was given ${state.charge}. Leave that out, or write the charges in the SMILES.`,
  );
}
