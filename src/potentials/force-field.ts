// The calculator of every potential that is a sum over near pairs of atoms.
import { InputError, PotentialError } from "../errors.js";
import { boxOf } from "../molecule/cell.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { SYMBOLS } from "../molecule/periodic-table.js";
import { ForceField, type ForceFieldSetup } from "../wasm/force-field.js";
import type { Calculator, Traits } from "./calculator.js";

export interface ForceFieldData extends ForceFieldSetup {
  /** What it means if the kernel answers with NaN, unless that is an overflow. */
  whyNotFinite?: string;
}

export const FORCE_FIELD_TRAITS: Traits = { cost: "low", noise: 0, invariant: true, tested: true };

const OVERFLOW =
  "The energy or a force overflows. Check that the coordinates and parameters are in Å and eV.";

export function openForceField(data: ForceFieldData): Calculator {
  let field: ForceField | undefined;
  const close = () => {
    field?.release();
    field = undefined;
  };
  const calculate = (molecule: Molecule) => {
    const box = boxOf(molecule);
    if (box.periodic && data.cutoff === Infinity) {
      throw new InputError(
        `${molecule.name ?? "The structure"} is periodic, so the potential needs a cutoff. Give one, in Å.`,
      );
    }
    if (field?.periodic !== box.periodic) close();
    field ??= new ForceField(data, box.periodic);
    const answer = field.evaluate(molecule.positions, box);
    if (answer) return answer;
    refuseOverlap(checkMolecule(molecule, "The structure"), "The structure");
    throw new PotentialError(data.whyNotFinite ?? OVERFLOW);
  };
  return { traits: FORCE_FIELD_TRAITS, calculate, close };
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
