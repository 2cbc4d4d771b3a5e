import { binary } from "../../generated/gfn2-binary.js";
import { knownOptions } from "../../checks.js";
import { InputError } from "../../errors.js";
import {
  type ElectronOptions,
  type ElectronicState,
  checkElectronOptions,
  electronicState,
} from "../../molecule/electrons.js";
import type { Molecule } from "../../molecule/molecule.js";
import { compile } from "../../wasm/compile.js";
import { builtIn } from "../built-in.js";
import type { Evaluation, SyncPotential } from "../potential.js";
import { type Gfn2Data, openGfn2 } from "./calculator.js";
import type { Properties } from "../calculator.js";
import { speciesOf } from "./parameters.js";
import { tablesFor } from "./tables.js";

export type Gfn2Options = ElectronOptions;

export interface Gfn2Evaluation extends Evaluation, Properties {
  /** Pass it with a structure nearby, whose SCF then takes fewer cycles. */
  guess: Float64Array;
}

export interface Gfn2Potential extends SyncPotential {
  evaluate(molecule: Molecule, guess?: Float64Array): Gfn2Evaluation;
}

/** A call at these limits takes about a minute, and 1.2 GB. */
const MAX_ATOMS = 1000;
const MAX_FUNCTIONS = 2500;
/** An atom's dipole and quadrupole, which are in a guess after the charges of the shells. */
const MULTIPOLES = 8;

let module: WebAssembly.Module | undefined;

function dataFor(molecule: Molecule, { charge, spin }: ElectronicState): Gfn2Data {
  const { numbers, atomCount, name = "The structure" } = molecule;
  const tooLarge = (what: string) =>
    new InputError(`${name} has ${what} for GFN2. Cut out the part that reacts, or use another potential.`);
  if (atomCount > MAX_ATOMS) throw tooLarge(`${atomCount} atoms, over the limit of ${MAX_ATOMS}`);
  const shells = Array.from(numbers).flatMap((number) => speciesOf(number).shells);
  const functions = shells.reduce((sum, { l }) => sum + 2 * l + 1, 0);
  if (functions > MAX_FUNCTIONS)
    throw tooLarge(`${functions} basis functions, over the limit of ${MAX_FUNCTIONS}`);
  const electrons = Math.round(shells.reduce((sum, { occupation }) => sum + occupation, -charge));
  const [alpha, beta] = [(electrons + spin) / 2, (electrons - spin) / 2];
  if (beta < 0 || alpha > functions) {
    throw new InputError(
      `${name} cannot have the charge ${charge} with ${spin} unpaired electrons: GFN2 would have to put ${electrons} valence electrons into ${functions} orbitals. Check the charge and the spin.`,
    );
  }
  return {
    module: (module ??= compile(binary)),
    tables: tablesFor(numbers, charge, [alpha, beta]),
    guessLength: shells.length + MULTIPOLES * atomCount,
  };
}

/**
 * GFN2-xTB (Bannwarth, Ehlert and Grimme, J. Chem. Theory Comput. 15, 1652), for molecules of H to Rn, in wasm.
 * Its `evaluate` throws InputError for a structure that it cannot take, and PotentialError if the SCF does not converge.
 */
export function gfn2(options: Gfn2Options = {}): Gfn2Potential {
  knownOptions(options, "gfn2", ["charge", "spin"]);
  checkElectronOptions(options);
  const settings = { charge: options.charge, spin: options.spin };
  const stateOf = (molecule: Molecule) => electronicState(molecule, settings, "GFN2");
  let last: { key: string; data: Gfn2Data } | undefined;

  const fit = (molecule: Molecule) => {
    const state = stateOf(molecule);
    const key = `${state.charge} ${state.spin} ${molecule.numbers}`;
    if (last?.key !== key) last = { key, data: dataFor(molecule, state) };
    return last.data;
  };

  return builtIn({ name: "gfn2", settings, fit, open: openGfn2, electronicState: stateOf }) as Gfn2Potential;
}
