import type { Arena } from "./arena.js";
import { cholesky, solveCholesky } from "./dense.js";
import type { Vec } from "./vec.js";

/** Up to this size, factoring the whole matrix is cheaper than conjugate gradients. */
const SMALL = 240;
const MAX_ITERATIONS = 400;

/** diag(diagonal) + Σ b·bᵀ over sparse rows b. Row k holds the entries from starts[k] up to starts[k + 1]. */
export interface SparseRows {
  diagonal: Float64Array;
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** A positive definite matrix. JavaScript owns its data, so that one may replace another without freeing anything. */
export class SparseMatrix {
  private factor: Float64Array | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly rows: SparseRows,
  ) {}

  /** Whether solving is cheap enough to do many times a step. */
  get small(): boolean {
    return this.rows.diagonal.length <= SMALL;
  }

  private load(): [
    size: number,
    diagonal: number,
    starts: number,
    columns: number,
    values: number,
    rows: number,
  ] {
    const { arena } = this;
    const { diagonal, starts, columns, values } = this.rows;
    return [
      diagonal.length,
      arena.copyOf(diagonal).pointer,
      arena.integers(starts),
      arena.integers(columns),
      arena.copyOf(values).pointer,
      starts.length - 1,
    ];
  }

  /** out = matrix·x. */
  apply(out: Vec, x: Vec): Vec {
    this.arena.scoped(() => out.kernels.applyRows(out.pointer, x.pointer, ...this.load()));
    return out;
  }

  /** x = matrix⁻¹·x. A large matrix is solved only until the residual has fallen to `accuracy` of its first size. */
  solve(x: Vec, accuracy: number): Vec {
    const { arena } = this;
    return arena.scoped(() =>
      this.small
        ? solveCholesky(x, arena.copyOf((this.factor ??= this.factored())))
        : this.iterate(x, accuracy),
    );
  }

  private factored(): Float64Array {
    const size = this.rows.diagonal.length;
    const dense = this.arena.vector(size * size);
    dense.kernels.assembleRows(dense.pointer, ...this.load());
    cholesky(dense, size);
    return dense.toArray();
  }

  private iterate(x: Vec, accuracy: number): Vec {
    const matrix = this.load();
    const [residual, direction, image] = [x, x, x].map((vector) => this.arena.vector(x.length).copy(vector));
    x.fill(0);
    let square = residual.dot(residual);
    for (let count = 0, goal = accuracy ** 2 * square; square > goal && count < MAX_ITERATIONS; count++) {
      x.kernels.applyRows(image.pointer, direction.pointer, ...matrix);
      const step = square / direction.dot(image);
      x.add(step, direction);
      const next = residual.add(-step, image).dot(residual);
      direction.combine(1, residual, next / square, direction);
      square = next;
    }
    return x;
  }
}
