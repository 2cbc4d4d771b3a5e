import type { Lines } from "../text/lines.js";

/** Finding a bond takes time in proportion to its atom's bonds, so a file may not give one atom very many. */
const MAX_BONDS = 200;

/** The bonds of a file, if no atom has too many. */
export function limitedBonds<T extends readonly number[]>(lines: Lines, bonds: T[], atoms: number): T[] {
  const counts = new Int32Array(atoms);
  for (const [first, second] of bonds) {
    if (Math.max(++counts[first], ++counts[second]) > MAX_BONDS)
      throw lines.error(`an atom is over the limit of ${MAX_BONDS} bonds. Is the file damaged?`);
  }
  return bonds;
}
