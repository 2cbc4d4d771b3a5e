import { InputError, PotentialError } from "../errors.js";
import { boxOf } from "../molecule/cell.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseAlternates, refuseOverlap } from "../molecule/overlap.js";
import { SYMBOLS } from "../molecule/periodic-table.js";
import { FORCES_AT, ForceField, type ForceFieldSetup, STRESS_AT } from "../wasm/force-field.js";
import type { SyncPotential } from "./potential.js";
import { withRecipe } from "./recipe.js";

interface Kept {
  fit: Fit;
  numbers: Uint8Array;
  periodic: number;
  field: ForceField;
}

/** The fields in recent use, latest first. A fixed number, so that potentials need no disposing. */
const kept: Kept[] = [];
const MAX_KEPT = 8;
const OVERFLOW =
  "The energy or a force overflows. Check that the coordinates and parameters are in Å and eV.";

type Fit = (molecule: Molecule) => ForceFieldSetup;

/** Apart from `sameValues`, which sees every kind of array and so runs several times slower. */
function sameElements(a: Uint8Array, b: Uint8Array): boolean {
  let differences = a.length ^ b.length;
  for (let i = 0; i < a.length && differences === 0; i++) differences = a[i] ^ b[i];
  return differences === 0;
}

function fieldFor(fit: Fit, molecule: Molecule, periodic: number): ForceField {
  const { numbers } = molecule;
  const index = kept.findIndex(
    (entry) => entry.fit === fit && entry.periodic === periodic && sameElements(entry.numbers, numbers),
  );
  if (index > 0) kept.unshift(...kept.splice(index, 1));
  if (index < 0) {
    const setup = fit(molecule);
    if (periodic && setup.cutoff === Infinity) {
      throw new InputError(
        `${molecule.name ?? "The structure"} is periodic, so the potential needs a cutoff. Give one, in Å.`,
      );
    }
    if (kept.length === MAX_KEPT) kept.pop()?.field.release();
    kept.unshift({ fit, numbers: numbers.slice(), periodic, field: new ForceField(setup, periodic) });
  }
  return kept[0].field;
}

/**
 * A potential on the field kernels.
 * @param label What a checkpoint knows it by.
 * @param fit Gives the kernel's parameters for a list of atoms. Potentials that share it share their fields.
 */
export function builtIn(label: string, fit: Fit, whyNotFinite = OVERFLOW): SyncPotential {
  const kernel = (molecule: Molecule) => {
    const box = boxOf(molecule);
    const result = fieldFor(fit, molecule, box.periodic).evaluate(molecule.positions, box);
    if (result) return result;
    refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
    throw new PotentialError(whyNotFinite);
  };
  const evaluate = (molecule: Molecule) => {
    if (!molecule?.positions) checkMolecule(molecule, "The structure");
    refuseAlternates(molecule);
    const result = kernel(molecule);
    const energy = result[0];
    const forces = result.slice(FORCES_AT);
    return molecule.pbc.every(Boolean)
      ? { energy, forces, stress: result.slice(STRESS_AT, FORCES_AT) }
      : { energy, forces };
  };
  const dataFor = (molecule: Molecule): FieldData => [label, fit(molecule), whyNotFinite];
  return withRecipe({ evaluate }, { label, rebuilder: "field", dataFor }, kernel);
}

type FieldData = [label: string, setup: ForceFieldSetup, whyNotFinite: string];

export function fromFieldData([label, setup, whyNotFinite]: FieldData): SyncPotential {
  return builtIn(label, () => setup, whyNotFinite);
}

/**
 * Numbers the distinct elements of a molecule.
 * @throws InputError that names the first atom whose element is not among those `known`.
 */
export function typesOf(
  molecule: Molecule,
  known: readonly string[],
  potential: string,
): { symbols: string[]; types: Uint8Array } {
  const present = [...new Set(molecule.numbers)];
  const missing = present.find((number) => !known.includes(SYMBOLS[number]));
  if (missing !== undefined) {
    throw new InputError(
      `${molecule.name ?? "The structure"}: atom ${molecule.numbers.indexOf(missing)} is ${SYMBOLS[missing]}, for which ${potential} has no parameters. It covers ${known.join(", ")}; choose another potential.`,
    );
  }
  return {
    symbols: present.map((number) => SYMBOLS[number]),
    types: molecule.numbers.map((number) => present.indexOf(number)),
  };
}
