import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

/** A quantity costs weight × (how far it lies outside its bounds)². */
export interface Bound {
  /** Two atoms for a distance, or four for a volume. */
  atoms: number[];
  low: number;
  high: number;
  weight: number;
}

/** A function that gives what the bounds cost at four coordinates an atom, the last of which is pressed to zero. */
export function costOfBounds(
  arena: Arena,
  bounds: Bound[],
): (gradient: Vec, x: Vec, pressing: number) => number {
  const { boundsCost } = arena.kernels;
  const table = arena.vector(7 * bounds.length);
  const { data } = table;
  bounds.forEach(({ atoms, low, high, weight }, k) =>
    data.set([atoms[0], atoms[1], atoms[2] ?? -1, atoms[3] ?? -1, low, high, weight], 7 * k),
  );
  return (gradient, x, pressing) =>
    boundsCost(gradient.pointer, x.pointer, x.length / 4, table.pointer, bounds.length, pressing);
}
