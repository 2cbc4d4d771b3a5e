// Structures between two frames, for the eye alone.
import { distanceIn } from "../../molecule/bonding.js";
import type { Scene } from "../view-data.js";

/** Atoms this near in either frame, as a multiple of their covalent radii, keep a distance between those in the two. */
const NEAR = 1.25;
const SWEEPS = 20;
const MAX_ATOMS = 300;

/** The positions at a frame that need not be whole. A straight line would shrink a turning group, so its bonds are restored. */
export function positionsAt({ frames, radii }: Scene, frame: number): number[] {
  const [from, to, t] = [frames[Math.floor(frame)], frames[Math.ceil(frame)], frame % 1];
  const positions = from.positions.map((value, k) => value + t * (to.positions[k] - value));
  if (t === 0 || from.cell || radii.length > MAX_ATOMS) return positions;
  const bonds: [i: number, j: number, length: number][] = [];
  radii.forEach((radius, i) => {
    for (let j = 0; j < i; j++) {
      const [before, after] = [distanceIn(from, [i, j]), distanceIn(to, [i, j])];
      if (Math.min(before, after) < NEAR * (radius + radii[j]))
        bonds.push([i, j, before + t * (after - before)]);
    }
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [i, j, length] of bonds) {
      const stretch = (length / (distanceIn({ positions }, [i, j]) || length) - 1) / 2;
      for (let k = 0; k < 3; k++) {
        const move = stretch * (positions[3 * j + k] - positions[3 * i + k]);
        positions[3 * i + k] -= move;
        positions[3 * j + k] += move;
      }
    }
  }
  return positions;
}
