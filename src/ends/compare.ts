// Whether two structures of one job are the same minimum.
import type { Space } from "../coordinates/space.js";
import {
  bestRotation,
  centreOf,
  correlationOf,
  shifted,
  superpose,
  transformed,
} from "../geometry/superpose.js";
import { product, rowsOfThree } from "../math/mat3.js";
import { length, minus } from "../math/vec3.js";
import { hasChemicalBonds, neighboursOf } from "../molecule/bonding.js";
import { isMolecular } from "../molecule/cell.js";
import type { Molecule } from "../molecule/molecule.js";
import { rigidCount } from "../optimize/rigid-modes.js";

/** `molecule`, moved onto `reference` by whatever rigid motions cost nothing: turns too, unless a fixed cell forbids. */
export function broughtOnto(molecule: Molecule, reference: Molecule, cellMoves: boolean): Molecule {
  if (isMolecular(molecule)) return superpose(molecule, reference, { useMasses: false });
  const copy = molecule.copy();
  if (cellMoves && copy.cell && reference.cell) {
    const rotation = bestRotation(correlationOf(copy.cell, reference.cell));
    Object.assign(copy, {
      cell: product(copy.cell, rotation),
      positions: transformed(copy.positions, rotation),
    });
  }
  copy.positions = shifted(copy.positions, minus(centreOf(reference.positions), centreOf(copy.positions)));
  return copy;
}

/**
 * The furthest that an atom or a cell vector of one lies from its place in the other, in Å.
 * @param invariant Whether rigid motions cost nothing, and so do not count.
 */
export function separationOf(a: Molecule, b: Molecule, space: Space, invariant: boolean): number {
  const { motion } = space;
  const moved = invariant && rigidCount(space) > 0 ? broughtOnto(a, b, motion !== undefined) : a;
  const apart = (x: Float64Array, y: Float64Array) =>
    rowsOfThree(x.map((value, k) => value - y[k])).reduce((most, move) => Math.max(most, length(move)), 0);
  return Math.max(
    apart(moved.positions, b.positions),
    motion && moved.cell && b.cell ? apart(moved.cell, b.cell) : 0,
  );
}

/** Whether two ends are molecules with different bonds. A minimum then stands for all conformers of its species. */
export function isReaction(start: Molecule, end: Molecule): boolean {
  return (
    [start, end].every(hasChemicalBonds) && neighboursOf(start).join(";") !== neighboursOf(end).join(";")
  );
}
