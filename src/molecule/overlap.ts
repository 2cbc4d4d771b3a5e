import { InputError } from "../errors.js";
import { findPairs } from "../wasm/neighbours.js";
import { boxOf } from "./cell.js";
import { SYMBOLS } from "./periodic-table.js";
import type { Molecule } from "./molecule.js";

/** Atoms closer than this, in Å, are taken to be one atom listed twice. */
const COINCIDENT = 1e-3;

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
