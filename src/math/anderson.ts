import type { Arena } from "../wasm/arena.js";
import { type MixerHistory, mixIterates } from "../wasm/dense.js";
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
  private readonly history: MixerHistory;
  private readonly state: Record<"seen", number>;

  constructor(
    private readonly arena: Arena,
    storage: Storage,
    length: number,
    depth: number,
  ) {
    const [changes, advances] = ["changes", "advances"].map((name) =>
      storage.history(`anderson.${name}`, (depth + 1) * length, () => this.state.seen * length),
    );
    this.history = {
      changes,
      advances,
      products: storage.vector("anderson.products", (depth + 1) ** 2),
      depth,
    };
    this.state = storage.record("anderson", { seen: 0 });
  }

  forget(): void {
    this.state.seen = 0;
  }

  /** Replaces f by the step to take from x. */
  accelerate(x: Vec, f: Vec): void {
    this.arena.scoped(() => {
      const next = this.arena.vector(x.length).combine(1, x, 1, f);
      mixIterates(next, f, this.history, this.state.seen++, REGULARISATION);
      f.combine(1, next, -1, x);
    });
  }
}
