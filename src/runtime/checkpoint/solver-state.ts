import type { Arena } from "../../wasm/arena.js";
import type { Vec } from "../../wasm/vec.js";
import { Curve } from "../../coordinates/curve.js";
import type { Space } from "../../coordinates/space.js";

export type Snapshot = Map<string, Float64Array>;

/**
 * All that a solver carries from one step to the next, by name. A checkpoint is a snapshot of the solver state, and on
 * resuming each entry comes back with the value that it had, so the run goes on to the same last bit.
 */
export class SolverState {
  private readonly entries: [name: string, read: () => Float64Array][] = [];
  private saved: Snapshot = new Map();

  constructor(private readonly arena: Arena) {}

  restore(saved: Snapshot): void {
    this.saved = new Map(saved);
  }

  private take(name: string, length: number): Float64Array | undefined {
    const values = this.saved.get(name);
    this.saved.delete(name);
    return values?.length === length ? values : undefined;
  }

  /** Zeros, or the saved values. */
  vector(name: string, length: number): Vec {
    const vector = this.arena.zeros(length).set(this.take(name, length) ?? []);
    this.entries.push([name, () => vector.toArray()]);
    return vector;
  }

  /** Any content, or the saved values, of which only the first `filled()` matter. It spares a large one a pass. */
  history(name: string, length: number, filled: () => number): Vec {
    const vector = this.arena.vector(length).set(this.saved.get(name)?.subarray(0, length) ?? []);
    this.saved.delete(name);
    this.entries.push([name, () => vector.data.slice(0, filled())]);
    return vector;
  }

  curve(name: string, space: Space, nodes: number): Curve {
    return new Curve(space, nodes, this.vector(name, Curve.size(space, nodes)));
  }

  /** An object of numbers to write to: `initial`, or the saved values. */
  record<K extends string>(name: string, initial: Record<K, number>): Record<K, number> {
    for (const key of Object.keys(initial) as K[]) {
      initial[key] = this.take(`${name}.${key}`, 1)?.[0] ?? initial[key];
      this.entries.push([`${name}.${key}`, () => Float64Array.of(initial[key])]);
    }
    return initial;
  }

  /** An object of arrays of any length, to be replaced and never changed: empty ones, or the saved ones. */
  arrays<K extends string>(name: string, keys: K[]): Record<K, Float64Array> {
    const held = Object.fromEntries(
      keys.map((key) => [key, this.saved.get(`${name}.${key}`) ?? new Float64Array(0)]),
    ) as Record<K, Float64Array>;
    for (const key of keys) this.entries.push([`${name}.${key}`, () => held[key]]);
    return held;
  }

  /** Runs one stage of a solver, and then drops the entries and the memory that it took. */
  async *scoped<Y, R>(stage: () => AsyncGenerator<Y, R>): AsyncGenerator<Y, R> {
    const { top } = this.arena;
    const { length } = this.entries;
    try {
      return yield* stage();
    } finally {
      this.arena.top = top;
      this.entries.length = length;
    }
  }

  snapshot(): Snapshot {
    return new Map(this.entries.map(([name, read]) => [name, read()]));
  }
}
