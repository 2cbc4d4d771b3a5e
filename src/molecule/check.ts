import { firstNonFinite, isList, positive, show } from "../checks.js";
import { InputError } from "../errors.js";
import { boxOf } from "./cell.js";
import type { Molecule } from "./molecule.js";

/**
 * Checks an argument whose arrays the user may have written to.
 * @param role What to call it if it has no name.
 */
export function checkMolecule(molecule: Molecule, role: string): Molecule {
  if (!isList(molecule?.numbers) || !isList(molecule.positions)) {
    const hint = Array.isArray(molecule) ? " A reader returns an array: take its first element." : "";
    throw new InputError(`${role} must be a Molecule, but it is ${show(molecule)}.${hint}`);
  }
  const name = molecule.name ?? role;
  const bad = firstNonFinite(molecule.positions);
  if (bad >= 0) {
    throw new InputError(
      `${name}: ${"xyz"[bad % 3]} of atom ${Math.floor(bad / 3)} is ${molecule.positions[bad]}. Every coordinate must be finite.`,
    );
  }
  const { masses } = molecule;
  for (let atom = 0; atom < masses.length; atom++) {
    if (!(masses[atom] > 0 && masses[atom] < Infinity))
      positive(masses[atom], `${name}: the mass of atom ${atom}`);
  }
  boxOf(molecule);
  return molecule;
}
