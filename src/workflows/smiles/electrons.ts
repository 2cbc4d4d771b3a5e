import { InputError } from "../../errors.js";
import type { ElectronOptions, ElectronicState } from "../../molecule/electrons.js";
import { moleculesIn } from "../../molecule/graph.js";
import { Molecule } from "../../molecule/molecule.js";
import type { Method } from "../../potentials/calculator.js";
import { type Side, neighboursIn } from "./side.js";

export function chargeOf({ atoms }: Side): number {
  return atoms.reduce((sum, { charge }) => sum + charge, 0);
}

/** The unpaired electrons that a side's radicals have, unless that is more than `most`, or its metals make it impossible. */
export function fewestUnpaired(side: Side, most = Infinity): number {
  const drawn = side.atoms.reduce((sum, { unpaired }) => sum + unpaired, 0);
  const odd = Math.abs(side.atoms.reduce((sum, { number }) => sum + number, -chargeOf(side)) % 2);
  return drawn % 2 === odd && drawn <= most ? drawn : odd;
}

function holdsDioxygen(side: Side): boolean {
  const isNeutralOxygen = (atom: number) => side.atoms[atom].number === 8 && side.atoms[atom].charge === 0;
  return moleculesIn(neighboursIn(side)).some((atoms) => atoms.length === 2 && atoms.every(isNeutralOxygen));
}

/** Warnings where a spin that nobody stated may not be the one that is meant. */
function doubtsOfSpin(sides: Side[], spin: number): string[] {
  const giveSpin = (other: number) => `give the potential a spin, as in gfn2:spin=${other}`;
  if (spin === 0 && sides.some(holdsDioxygen))
    return [
      `O=O is taken as a singlet, which lies about 1 eV above ordinary oxygen. For the triplet, ${giveSpin(2)}.`,
    ];
  const divalent = ({ atoms }: Side) => atoms.some(({ unpaired }) => unpaired === 2);
  return spin === 2 && sides.every(divalent)
    ? [
        `The SMILES is taken as a triplet, since both sides have a carbene or the like. For the singlet, ${giveSpin(0)}.`,
      ]
    : [];
}

/**
 * The SMILES's charge, and the spin that is stated, or else the lower of the two sides'.
 * @throws InputError if another charge is stated.
 */
export function stateOf(
  sides: Side[],
  potential: Method,
  stated: ElectronOptions = {},
): { state: ElectronicState; doubts: string[] } {
  const [charge, drawnSpin] = [chargeOf(sides[0]), Math.min(...sides.map((side) => fewestUnpaired(side)))];
  const numbers = sides[0].atoms.map(({ number }) => number);
  const positions = new Float64Array(3 * numbers.length);
  const takenAs = (spin: number) => {
    const molecule = new Molecule({ numbers, positions, name: "The reaction" });
    const offered = { charge: stated.charge ?? charge, spin: stated.spin ?? spin };
    molecule.info.set("charge", offered.charge).set("spin", offered.spin);
    return potential.electronicState?.(molecule) ?? offered;
  };
  const state = takenAs(drawnSpin);
  if (state.charge !== charge)
    throw new InputError(
      `The SMILES has the charge ${charge}, but the potential was given ${state.charge}. Leave that out, or write the charges in the SMILES.`,
    );
  const spinIsStated = takenAs(drawnSpin + 2).spin === state.spin;
  return { state, doubts: spinIsStated ? [] : doubtsOfSpin(sides, state.spin) };
}
