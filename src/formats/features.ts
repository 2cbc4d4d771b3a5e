import { isStateKey } from "../molecule/electrons.js";
import { FORMAL_CHARGES } from "../molecule/lewis.js";
import { type Molecule, OBLIQUE_FLAGS } from "../molecule/molecule.js";
import { MASSES } from "../molecule/periodic-table.js";
import { isUpright } from "./crystal.js";

/** What a solver adds to a frame, and which anyone can work out again from the rest. */
const DERIVED = new Set(["forces", "momenta", OBLIQUE_FLAGS, FORMAL_CHARGES]);

export type Feature =
  | "residues and atom names"
  | "bonds"
  | "frozen flags"
  | "masses"
  | "extra columns"
  | "open axes"
  | "the cell"
  | "the charge and spin"
  | "the cell's orientation";

/** Tests for what a structure may have and a format may lack. */
export const FEATURES: Record<Feature, (molecule: Molecule) => boolean> = {
  "residues and atom names": ({ entry }) => entry !== undefined,
  bonds: ({ entry, knownBonds }) => !!knownBonds?.orders.some((order) => entry || order !== 1),
  "frozen flags": ({ frozen }) => frozen.some(Boolean),
  masses: ({ masses, numbers }) => masses.some((mass, atom) => mass !== MASSES[numbers[atom]]),
  "extra columns": ({ columns }) => [...columns.keys()].some((name) => !DERIVED.has(name)),
  "open axes": ({ cell, pbc, entry }) => !!cell && !entry && pbc.includes(false),
  "the cell": ({ pbc }) => pbc.includes(true),
  "the charge and spin": ({ info }) =>
    [...info].some(([key, value]) => isStateKey(key) && value !== Number(/mult/i.test(key))),
  "the cell's orientation": ({ cell }) => !!cell && !isUpright(cell),
};
