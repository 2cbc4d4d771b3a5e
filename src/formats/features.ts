import { FORMAL_CHARGES, formalCharges, statedState } from "../molecule/electrons.js";
import { type Molecule, OBLIQUE_FLAGS } from "../molecule/molecule.js";
import { MASSES } from "../molecule/periodic-table.js";
import { isUpright } from "./crystal.js";
import { RADICAL_CODES } from "./sdf/table.js";

/** What a solver adds to a frame, and which anyone can work out again from the rest. */
const DERIVED = new Set(["forces", "momenta", OBLIQUE_FLAGS, FORMAL_CHARGES, RADICAL_CODES]);

export type Feature =
  | "residues and atom names"
  | "bonds"
  | "coordination bonds"
  | "frozen flags"
  | "masses"
  | "extra columns"
  | "open axes"
  | "the cell"
  | "the charge and spin"
  | "a spin, or a charge that lies on no atom"
  | "the cell's orientation";

/** Tests for what a structure may have and a format may lack. */
export const FEATURES: Record<Feature, (molecule: Molecule) => boolean> = {
  "residues and atom names": ({ entry }) => entry !== undefined,
  bonds: ({ entry, knownBonds }) =>
    !!knownBonds?.orders.some((order, k) => entry || order !== 1 || knownBonds.dative.has(k)),
  "coordination bonds": ({ knownBonds }) => !!knownBonds?.dative.size,
  "frozen flags": ({ frozen }) => frozen.some(Boolean),
  masses: ({ masses, numbers }) => masses.some((mass, atom) => mass !== MASSES[numbers[atom]]),
  "extra columns": ({ columns }) => [...columns.keys()].some((name) => !DERIVED.has(name)),
  "open axes": ({ cell, pbc, entry }) => !!cell && !entry && pbc.includes(false),
  "the cell": ({ pbc }) => pbc.includes(true),
  "the charge and spin": (molecule) => Object.values(statedState(molecule)).some(Boolean),
  "a spin, or a charge that lies on no atom": (molecule) => {
    const { charge = 0, spin } = statedState(molecule);
    return !!spin || charge !== formalCharges(molecule).reduce((sum, one) => sum + one, 0);
  },
  "the cell's orientation": ({ cell }) => !!cell && !isUpright(cell),
};
