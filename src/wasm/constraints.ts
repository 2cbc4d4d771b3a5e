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

/** Views for the caller to fill with scalar constraints. A list of one atom fixes its position along a direction. */
export interface ConstraintRows {
  starts: Int32Array;
  atoms: Int32Array;
  targets: Float64Array;
  tolerances: Float64Array;
  /** One inverse mass a coordinate, and 0 for a frozen one. */
  weights: Float64Array;
  /** For each list of one atom: its place in `atoms`, and its unit direction. */
  directions: [entry: number, direction: ArrayLike<number>][];
}

export type Mode = keyof typeof MODES;

const MODES = { shake: 0, settle: 1, rattle: 2 };

/** The SHAKE and RATTLE kernels on one set of constraints. */
export class ConstraintSystem {
  private readonly tables: [
    starts: number,
    atoms: number,
    targets: number,
    tolerances: number,
    weights: number,
  ];
  private readonly directions: ConstraintRows["directions"] = [];
  private readonly rows: number;
  private readonly entries: number;
  private readonly onlyDistances: boolean;
  private readonly targets: Vec;
  private readonly firstLinear: number;
  private gradients: Vec | undefined;
  private system = 0;

  /**
   * @param fill Writes at most three rows and four atoms for each of the `count` constraints, and returns the rows.
   * @param linear The atoms and tolerances of further rows, each of which fixes Σ direction·position.
   */
  constructor(
    private readonly arena: Arena,
    count: number,
    private readonly atomCount: number,
    fill: (rows: ConstraintRows) => number,
    linear: { atoms: number[]; tolerance: number }[] = [],
  ) {
    count += linear.reduce((sum, { atoms }) => sum + atoms.length, 0);
    const [starts, atoms] = [arena.reserve(4 * (3 * count + 1)), arena.reserve(16 * count)];
    const vectors = [count, count, atomCount].map((length) => arena.vector(3 * length));
    const [targets, tolerances, weights] = vectors.map(({ data }) => data);
    const views = {
      starts: arena.integerView(starts, 3 * count + 1).fill(0, 0, 1),
      atoms: arena.integerView(atoms, 4 * count),
    };
    this.rows = this.firstLinear = fill({
      ...views,
      targets,
      tolerances,
      weights,
      directions: this.directions,
    });
    for (const row of linear) {
      views.atoms.set(row.atoms, views.starts[this.rows]);
      tolerances[this.rows] = row.tolerance;
      views.starts[this.rows + 1] = views.starts[this.rows++] + row.atoms.length;
    }
    [this.targets] = vectors;
    this.entries = views.starts[this.rows];
    this.onlyDistances = this.directions.length + linear.length === 0 && this.entries === 2 * this.rows;
    this.tables = [starts, atoms, vectors[0].pointer, vectors[1].pointer, vectors[2].pointer];
  }

  /** Takes the memory of the general method, which the first `solve` that needs it would otherwise do. */
  prepare(): number {
    if (this.system) return this.system;
    const { arena, rows, entries, atomCount } = this;
    const kernels = arena.kernels;
    const gradients = (this.gradients = arena.vector(3 * entries));
    for (const [entry, direction] of this.directions) gradients.data.set(direction, 3 * entry);
    const block = arena.reserve(kernels.systemBytes(rows, entries, atomCount));
    this.system = kernels.systemStart(
      block,
      rows,
      this.firstLinear,
      atomCount,
      ...this.tables,
      gradients.pointer,
    );
    const size = kernels.planSkyline(this.system);
    if (size > 0) kernels.skylineStorage(this.system, arena.reserve(8 * size));
    return this.system;
  }

  /** Gives the linear rows their directions, all in one list, and their targets. */
  setLinear(directions: number[], targets: number[]): void {
    this.prepare();
    this.gradients?.data.set(directions, 3 * this.entries - directions.length);
    this.targets.data.set(targets, this.firstLinear);
  }

  /**
   * Corrects `vector`, aiming at `strictness` times each tolerance, and tells whether all are within the tolerance.
   * "shake" moves positions along the gradients at `reference`, "settle" along their own, and "rattle" corrects
   * velocities at the positions `reference`.
   */
  solve(mode: Mode, vector: Vec, reference: Vec, maxCycles: number, strictness = 1): boolean {
    const kernels = this.arena.kernels;
    const [, ...tables] = this.tables;
    const simple = mode === "shake" && strictness === 1 && this.onlyDistances;
    const used = simple
      ? kernels.sweepDistances(vector.pointer, reference.pointer, ...tables, this.rows, maxCycles)
      : 0;
    return (
      used < 0 ||
      kernels.constrain(
        this.prepare(),
        vector.pointer,
        reference.pointer,
        MODES[mode],
        maxCycles - used,
        strictness,
      ) <= 1
    );
  }

  /** The row that the last `solve` left furthest from its tolerance. */
  get worst(): { row: number; error: number } {
    const kernels = this.arena.kernels;
    return { row: kernels.systemWorstRow(this.system), error: kernels.systemWorstError(this.system) };
  }
}
