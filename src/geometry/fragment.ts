import type { Atom } from "../molecule/atom.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import { type Vec3, minus, plus, pointAt } from "../math/vec3.js";

/** Atoms that move as one rigid body, with their positions; across a periodic face, those that keep it whole. */
export type Fragment = Map<number, Vec3>;

/**
 * All that hangs on `root` when its bond to `pivot` is cut. Undefined if they are not bonded, or lie in a ring.
 * The `named` atoms keep the positions that they have.
 */
export function fragmentBeyond(pivot: Atom, root: Atom, named: readonly Atom[]): Fragment | undefined {
  const { molecule } = root;
  const { bondTable, positions } = molecule;
  if (bondTable.find(pivot.index, root.index) < 0) return undefined;
  const box = boxOf(molecule);
  const shiftOf = box.periodic ? nearestImageShift(box) : undefined;
  const fragment: Fragment = new Map([[root.index, root.position]]);
  // A map's iterator also visits what is added on the way, so this is a breadth-first search without recursion.
  for (const [atom, place] of fragment) {
    for (const next of bondTable.neighbours(atom)) {
      if (next === pivot.index && atom !== root.index) return undefined;
      if (next === pivot.index || fragment.has(next)) continue;
      const position = pointAt(positions, next);
      const stays = !shiftOf || named.some(({ index }) => index === next);
      fragment.set(next, stays ? position : plus(position, shiftOf(minus(position, place))));
    }
  }
  return fragment;
}
