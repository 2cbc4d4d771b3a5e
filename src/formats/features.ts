import { type Molecule, OBLIQUE_FLAGS } from "../molecule/molecule.js";
import { MASSES } from "../molecule/periodic-table.js";

/** What a solver adds to a frame, and which anyone can work out again from the rest. */
const DERIVED = new Set(["forces", "momenta", OBLIQUE_FLAGS]);

/** Tests for what a structure may have and a format may lack. */
export const FEATURES = {
  "residues and atom names": ({ entry }: Molecule) => entry !== undefined,
  bonds: ({ entry, knownBonds }: Molecule) => !!knownBonds?.orders.some((order) => entry || order !== 1),
  "frozen flags": ({ frozen }: Molecule) => frozen.some(Boolean),
  masses: ({ masses, numbers }: Molecule) => masses.some((mass, atom) => mass !== MASSES[numbers[atom]]),
  "extra columns": ({ columns }: Molecule) => [...columns.keys()].some((name) => !DERIVED.has(name)),
  "open axes": ({ cell, pbc, entry }: Molecule) => !!cell && !entry && pbc.includes(false),
  "the cell's orientation": ({ cell }: Molecule) => !!cell && !isUpright(cell),
};

export type Feature = keyof typeof FEATURES;

/** Whether a lies along x and b in the xy plane, as in a cell made from lengths and angles. */
export function isUpright(cell: Float64Array): boolean {
  return [1, 2, 5].every((k) => Math.abs(cell[k]) < 1e-9) && cell[0] > 0 && cell[4] > 0;
}
