import type { Point } from "../../coordinates/point.js";
import type { Space } from "../../coordinates/space.js";
import { noise } from "../../math/random.js";
import type { Vec } from "../../wasm/vec.js";
import type { Snapshot } from "./solver-state.js";

/** The entries' names in a checkpoint start so. */
export const CACHE_PREFIX = "journal.";
/** Later answers are not kept once the cache holds so many doubles, which is 1 GB. A resumed run asks for those again. */
const MAX_DOUBLES = 2 ** 27;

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
  private readonly weights: Vec;
  private readonly guessWeights: Vec;

  constructor({ arena, dimension, answerLength, guessAt }: Space) {
    this.weights = arena.copyOf(noise(dimension, 0));
    this.guessWeights = arena.copyOf(noise(answerLength - guessAt, 1));
  }

  restore(saved: Snapshot): void {
    for (const [name, entry] of saved) {
      if (!name.startsWith(CACHE_PREFIX)) continue;
      this.entries.set(name, entry);
      this.earlier.set(entry[0], [...(this.earlier.get(entry[0]) ?? []), entry.subarray(1)]);
    }
  }

  /** The cache key of a force call: a weighted sum of its coordinates and its starting guess. */
  keyOf({ x, answer, space }: Point): number {
    return this.weights.dot(x) + this.guessWeights.dot(answer.part(space.guessAt));
  }

  /** The next answer that an earlier run got to this call. */
  recall(key: number): Float64Array | undefined {
    return this.earlier.get(key)?.shift();
  }

  record(key: number, answer: Vec): void {
    if (this.entries.size * answer.length > MAX_DOUBLES) return;
    const entry = new Float64Array(1 + answer.length);
    entry[0] = key;
    entry.set(answer.data, 1);
    this.entries.set(CACHE_PREFIX + this.entries.size, entry);
  }
}
