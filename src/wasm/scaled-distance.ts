import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

export interface ScaledPairs {
  /** As `findPairs` returns them. */
  pairs: ArrayLike<number>;
  /** Each pair's rₑ, and the distance below which a wall pushes it apart. */
  radii: number[];
  floors: number[];
}

/**
 * Returns a function that gives a path's cost in scaled pair distances, and writes its gradient.
 * `positions` and `gradients` hold one row a sample, and `cells` nine doubles a sample.
 */
export function scaledDistanceCost(
  arena: Arena,
  { pairs, radii, floors }: ScaledPairs,
  gradients: Vec,
  positions: Vec,
  cells: Vec,
): () => number {
  const samples = cells.length / 9;
  const tables = [arena.integers(pairs), arena.copyOf(radii).pointer, arena.copyOf(floors).pointer] as const;

  const atoms = positions.length / samples / 3;
  const scratch = arena.reserve(8 * (6 * atoms + 20) * (samples + 1));
  return () =>
    arena.kernels.scaledDistanceCost(
      gradients.pointer,
      positions.pointer,
      cells.pointer,
      atoms,
      samples,
      ...tables,
      radii.length,
      scratch,
    );
}
