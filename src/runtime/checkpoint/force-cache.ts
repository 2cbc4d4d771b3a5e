import type { Point } from "../../coordinates/point.js";
import type { Space } from "../../coordinates/space.js";
import { noise } from "../../math/random.js";
import type { Vec } from "../../wasm/vec.js";
import type { Snapshot } from "./solver-state.js";

/** The entries' names in a checkpoint start so. */
export const CACHE_PREFIX = "journal.";
/** Later answers are not kept once the cache holds so many doubles, which is 1 GB. A resumed run asks for those again. */
const MAX_DOUBLES = 2 ** 27;

/** A key of another release counts as the same within this distance, if it is among the next so many. */
const NEAR = { distance: 1e-8, keys: 2000 };

/**
 * Every answer of the potential, in order, with the point that it was given for. A search with few calls and much state
 * resumes from this alone: it runs again from the start, and is answered from here until it asks for a new point.
 */
export class ForceCache {
  readonly entries: Snapshot = new Map();
  /**
   * An earlier run's answers that have not been recalled yet, by key. Points that differ only in their last digits share
   * a key, and so does a point that a noisy potential answered twice. Each answer is therefore recalled once, in order.
   */
  private readonly earlier = new Map<number, Float64Array[]>();
  private fromOtherRelease = false;
  private readonly weights: Vec;

  constructor({ arena, dimension }: Space) {
    this.weights = arena.copyOf(noise(dimension, 0));
  }

  /** @param fromOtherRelease Whether the points were worked out with other rounding errors, so that near keys must do. */
  restore(saved: Snapshot, fromOtherRelease: boolean): void {
    this.fromOtherRelease = fromOtherRelease;
    for (const [name, entry] of saved) {
      if (!name.startsWith(CACHE_PREFIX)) continue;
      this.entries.set(name, entry);
      this.earlier.set(entry[0], [...(this.earlier.get(entry[0]) ?? []), entry.subarray(1)]);
    }
  }

  /** The cache key of a force call: a weighted sum of its coordinates and its starting guess. */
  keyOf({ x, guessKey }: Point): number {
    return this.weights.dot(x) + guessKey;
  }

  /** The next answer that an earlier run got to this call. */
  recall(key: number): Float64Array | undefined {
    const known = this.earlier.has(key) || !this.fromOtherRelease ? key : this.nearKey(key);
    const answers = this.earlier.get(known);
    if (answers?.length === 1) this.earlier.delete(known);
    return answers?.shift();
  }

  private nearKey(key: number): number {
    let looked = 0;
    for (const other of this.earlier.keys()) {
      if (Math.abs(other - key) < NEAR.distance) return other;
      if (++looked === NEAR.keys) break;
    }
    return key;
  }

  record(key: number, answer: Vec): void {
    if (this.entries.size * answer.length > MAX_DOUBLES) return;
    const entry = new Float64Array(1 + answer.length);
    entry[0] = key;
    entry.set(answer.data, 1);
    this.entries.set(CACHE_PREFIX + this.entries.size, entry);
  }
}
