import type { Arena } from "../wasm/arena.js";
import { cholesky, solveCholesky } from "../wasm/dense.js";
import type { Vec } from "../wasm/vec.js";

/** Keeps the least-squares problem solvable when the stored changes are nearly dependent. */
const REGULARISATION = 1e-12;

/** Where the iterates are kept: a solver's state, which a checkpoint can save and restore. */
interface Storage {
  vector(name: string, length: number): Vec;
  history(name: string, length: number, filled: () => number): Vec;
  record<K extends string>(name: string, initial: Record<K, number>): Record<K, number>;
}

/** Anderson's acceleration of the iteration x ← x + f(x) (Walker and Ni, SIAM J. Numer. Anal. 49, 1715). */
export class Anderson {
  /** For each stored pair of iterates: the change of f, and the change of x + f. */
  private readonly changes: Vec[];
  private readonly advances: Vec[];
  private readonly products: Vec;
  private readonly state: Record<"seen", number>;

  constructor(
    private readonly arena: Arena,
    storage: Storage,
    length: number,
    private readonly depth: number,
  ) {
    // One more slot than is used holds the last iterate, until the next one turns it into a difference.
    [this.changes, this.advances] = ["changes", "advances"].map((name) =>
      storage.history(`anderson.${name}`, (depth + 1) * length, () => this.state.seen * length).rows(length),
    );
    this.products = storage.vector("anderson.products", (depth + 1) ** 2);
    this.state = storage.record("anderson", { seen: 0 });
  }

  forget(): void {
    this.state.seen = 0;
  }

  /** Replaces f by the step to take from x. */
  accelerate(x: Vec, f: Vec): void {
    const { changes, advances, depth, state } = this;
    const slots = depth + 1;
    const used = Array.from(
      { length: Math.min(state.seen, depth) },
      (_, age) => (state.seen - 1 - age) % slots,
    );
    const current = state.seen++ % slots;
    changes[current].copy(f);
    advances[current].combine(1, x, 1, f);
    if (used.length === 0) return;
    const [latest] = used;
    changes[latest].combine(1, f, -1, changes[latest]);
    advances[latest].combine(1, advances[current], -1, advances[latest]);
    const products = this.products.data;
    for (const slot of used)
      products[latest * slots + slot] = products[slot * slots + latest] = changes[latest].dot(changes[slot]);
    const matrix = used.flatMap((a) =>
      used.map((b) => products[a * slots + b] * (a === b ? 1 + REGULARISATION : 1)),
    );
    this.arena.scoped(() => {
      const factor = this.arena.copyOf(matrix);
      if (!cholesky(factor, used.length)) return;
      const weights = solveCholesky(this.arena.copyOf(used.map((slot) => changes[slot].dot(f))), factor).data;
      used.forEach((slot, k) => f.add(-weights[k], advances[slot]));
    });
  }
}
