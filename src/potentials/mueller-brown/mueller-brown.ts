import { InputError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { muellerBrownAt } from "../../wasm/force-field.js";
import type { SyncPotential } from "../potential.js";
import { builtIn } from "../built-in.js";
import type { Calculator, Traits } from "../calculator.js";
import { checkMolecule } from "../../molecule/check.js";

export const MUELLER_BROWN_TRAITS: Traits = { cost: "low", noise: 0, tested: true };

export function openMuellerBrown(): Calculator {
  const calculate = (molecule: Molecule) => {
    const { atomCount, positions, name = "The structure" } = checkMolecule(molecule, "The structure");
    if (atomCount !== 1) {
      throw new InputError(
        `${name} has ${atomCount} atoms, but the Müller–Brown surface acts on x and y of exactly one.`,
      );
    }
    return muellerBrownAt(positions[0], positions[1]);
  };
  return { traits: MUELLER_BROWN_TRAITS, calculate };
}

/** The two-dimensional test surface of Müller and Brown (1979), on x and y of a single atom. */
export function muellerBrown(): SyncPotential {
  return builtIn({ name: "mueller-brown", settings: {}, fit: () => null, open: openMuellerBrown });
}
