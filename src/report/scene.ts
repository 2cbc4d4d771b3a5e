import { centreOf, correlationOf, shifted, transformed } from "../geometry/superpose.js";
import { transpose } from "../math/mat3.js";
import { cross, pointAt, times } from "../math/vec3.js";
import { type Pair, bondsGained, hasChemicalBonds, neighboursOf } from "../molecule/bonding.js";
import type { Molecule } from "../molecule/molecule.js";
import { COVALENT_RADII } from "../molecule/periodic-table.js";
import { symmetricEigen } from "../wasm/dense.js";
import type { ChangingBond, Scene } from "./view-data.js";

/** More than these would hide the picture. */
const MAX_CHANGES = 8;

export function short(values: Float64Array): number[] {
  return Array.from(values, (value) => Math.round(1000 * value) / 1000);
}

/** A function that turns vectors so that a molecule shows its broad side, which is towards −y. Solids stay as they are. */
export function facing(molecule: Molecule): (vectors: Float64Array) => Float64Array {
  if (!hasChemicalBonds(molecule)) return (vectors) => vectors;
  const centred = shifted(molecule.positions, centreOf(molecule.positions), -1);
  const { vectors } = symmetricEigen(correlationOf(centred, centred));
  const [broad, tall] = [pointAt(vectors, 2), pointAt(vectors, 1)];
  const turn = transpose([...broad, ...times(cross(broad, tall), -1), ...tall]);
  return (given) => transformed(given, turn);
}

/** The bonds that form or break from each of these minima to the next. */
export function changesAlong(minima: Molecule[]): ChangingBond[] {
  if (!minima.every(hasChemicalBonds)) return [];
  const lists = minima.map(neighboursOf);
  const changes = new Map<string, ChangingBond>();
  const note = (forms: boolean) => (atoms: Pair) => {
    const label = atoms.map((atom) => minima[0].atomAt(atom)).join("–");
    if (!changes.has(label)) changes.set(label, { atoms, label, forms });
  };
  lists.slice(1).forEach((after, k) => {
    bondsGained(lists[k], after).forEach(note(true));
    bondsGained(after, lists[k]).forEach(note(false));
  });
  return [...changes.values()].slice(0, MAX_CHANGES);
}

export function sceneOf(
  frames: readonly Molecule[],
  turn = (vectors: Float64Array) => vectors,
  changes?: ChangingBond[],
): Scene {
  return {
    symbols: frames[0].symbols,
    radii: Array.from(frames[0].numbers, (number) => COVALENT_RADII[number]),
    frames: frames.map(({ positions, cell, pbc }) => ({
      positions: short(turn(positions)),
      cell: cell && pbc.includes(true) ? short(cell) : undefined,
    })),
    changes,
  };
}
