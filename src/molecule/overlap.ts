import { InputError } from "../errors.js";
import { findPairs } from "../wasm/neighbours.js";
import { boxOf } from "./cell.js";
import { SYMBOLS } from "./periodic-table.js";
import type { Molecule } from "./molecule.js";

/** Atoms closer than this, in Å, are taken to be one atom listed twice. */
const COINCIDENT = 1e-3;

/** Whether some residue is there in two alternate locations. */
export function hasAlternates({ sites }: Molecule): boolean {
  let last = -1;
  return !!sites?.altLoc.codes.some((code, atom, codes) => {
    if (!code) return false;
    const { residueNumber, chain } = sites;
    const rival =
      code !== codes[last] &&
      residueNumber[atom] === residueNumber[last] &&
      chain.codes[atom] === chain.codes[last];
    last = atom;
    return rival;
  });
}

/** @throws InputError if a potential would see both locations of an atom. */
export function refuseAlternates(molecule: Molecule): void {
  if (hasAlternates(molecule))
    throw new InputError(
      `${molecule.name ?? "The structure"} has alternate locations. Pass it through withOneLocation.`,
    );
}

/** @throws InputError that names two atoms at the same place, periodic images included. */
export function refuseOverlap(molecule: Molecule, role: string): void {
  const [i, j] = findPairs(
    molecule.positions,
    new Float64Array(molecule.atomCount).fill(COINCIDENT / 2),
    boxOf(molecule),
  );
  if (i === undefined) return;
  const [first, second] = [i, j].map((index) => `${index} (${SYMBOLS[molecule.numbers[index]]})`);
  throw new InputError(
    `${molecule.name ?? role}: atoms ${first} and ${second} are coincident, at the same place. Remove or move one of them.`,
  );
}
