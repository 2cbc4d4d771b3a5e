import { type Arena, withArena } from "./arena.js";
import type { Vec } from "./vec.js";

/** Lists of atoms: list k is atoms[starts[k]] up to atoms[starts[k + 1]]. */
export interface AtomLists {
  starts: ArrayLike<number>;
  atoms: ArrayLike<number>;
}

/** The distance, angle or torsion of each list, in each set of positions. NaN where one is not defined. */
export function measureLists(
  { starts, atoms }: AtomLists,
  frames: Iterable<ArrayLike<number>>,
): Float64Array[] {
  return withArena((arena) => {
    const out = arena.vector(starts.length - 1);
    const lists = [arena.integers(starts), arena.integers(atoms)];
    return Array.from(frames, (positions) =>
      arena.scoped(() => {
        arena.kernels.measureAll(
          out.pointer,
          arena.copyOf(positions).pointer,
          lists[0],
          lists[1],
          out.length,
        );
        return out.toArray();
      }),
    );
  });
}

/** Scalar constraints. A list of one atom fixes its position along a direction. */
export interface ConstraintRows extends AtomLists {
  targets: ArrayLike<number>;
  tolerances: ArrayLike<number>;
  /** For each list of one atom: its place in `atoms`, and its unit direction. */
  directions: [entry: number, direction: ArrayLike<number>][];
}

const MODES = { shake: 0, settle: 1, rattle: 2 };

/** The SHAKE and RATTLE kernels on one set of constraints. */
export class ConstraintSystem {
  private readonly system: number;

  /** @param weights One inverse mass a coordinate, and 0 for a frozen one. */
  constructor(
    private readonly arena: Arena,
    { starts, atoms, targets, tolerances, directions }: ConstraintRows,
    weights: Float64Array,
  ) {
    const { kernels } = arena;
    const [rows, atomCount] = [targets.length, weights.length / 3];
    const gradients = arena.vector(3 * atoms.length);
    for (const [entry, direction] of directions) gradients.data.set(direction, 3 * entry);
    const block = arena.reserve(kernels.systemBytes(rows, atoms.length, atomCount));
    const [a, b, c] = [targets, tolerances, weights].map((values) => arena.copyOf(values).pointer);
    this.system = kernels.systemStart(
      block,
      rows,
      atomCount,
      arena.integers(starts),
      arena.integers(atoms),
      a,
      b,
      c,
      gradients.pointer,
    );
    const size = kernels.planSkyline(this.system);
    if (size > 0) kernels.skylineStorage(this.system, arena.reserve(8 * size));
  }

  /**
   * Corrects `vector`, aiming at `strictness` times each tolerance, and tells whether all are within the tolerance.
   * "shake" moves positions along the gradients at `reference`, "settle" along their own, and "rattle" corrects
   * velocities at the positions `reference`.
   */
  solve(mode: keyof typeof MODES, vector: Vec, reference: Vec, maxCycles: number, strictness = 1): boolean {
    return (
      this.arena.kernels.constrain(
        this.system,
        vector.pointer,
        reference.pointer,
        MODES[mode],
        maxCycles,
        strictness,
      ) <= 1
    );
  }

  /** The row that the last `solve` left furthest from its tolerance. */
  get worst(): { row: number; error: number } {
    const { kernels } = this.arena;
    return { row: kernels.systemWorstRow(this.system), error: kernels.systemWorstError(this.system) };
  }
}
