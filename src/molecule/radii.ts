import { boxOf, pairDistance } from "./cell.js";
import type { Molecule } from "./molecule.js";
import { COVALENT_RADII } from "./periodic-table.js";
import { findPairs } from "../wasm/neighbours.js";

/** Nearest neighbours within these multiples of their covalent distance are taken to be real bonds. */
const PLAUSIBLE = [0.75, 1.3];

/**
 * Each atom's covalent radius. Where the atoms' typical spacing is far from what those imply, as in a noble gas or in
 * reduced units, the radii are scaled to that spacing.
 */
export function radiiOf(molecule: Molecule): Float64Array {
  const radii = Float64Array.from(molecule.numbers, (number) => COVALENT_RADII[number]);
  const box = boxOf(molecule);
  for (const reach of [PLAUSIBLE[1], 3, 9, 27]) {
    const pairs = findPairs(
      molecule.positions,
      radii.map((radius) => reach * radius),
      box,
    );
    const nearest = radii.map(() => Infinity);
    for (let at = 0; at < pairs.length; at += 5) {
      const i = pairs[at];
      const j = pairs[at + 1];
      const ratio = pairDistance(pairs, at, molecule.positions, box.basis) / (radii[i] + radii[j]);
      nearest[i] = Math.min(nearest[i], ratio);
      nearest[j] = Math.min(nearest[j], ratio);
    }
    const typical = nearest.sort()[(radii.length - 1) >> 1];
    if (typical < Infinity)
      return typical > PLAUSIBLE[0] && typical < PLAUSIBLE[1]
        ? radii
        : radii.map((radius) => typical * radius);
  }
  return radii;
}

export function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}
