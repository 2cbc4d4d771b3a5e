import type { Point } from "../../coordinates/point.js";
import type { Space } from "../../coordinates/space.js";
import { noise } from "../../math/random.js";
import type { Vec } from "../../wasm/vec.js";
import type { Snapshot } from "./solver-state.js";

const PREFIX = "journal.";

/**
 * Every answer of the potential, by the point it was given for. A search with few calls and much state resumes from
 * this alone: it runs again from the start, and is answered from here until it asks for a new point.
 */
export class ForceCache {
  readonly entries: Snapshot = new Map();
  private readonly earlier = new Map<number, Float64Array>();
  private readonly weights: Vec;
  private readonly guessWeights: Vec;

  constructor({ arena, dimension, answerLength, guessAt }: Space) {
    this.weights = arena.copyOf(noise(dimension, 0));
    this.guessWeights = arena.copyOf(noise(answerLength - guessAt, 1));
  }

  restore(saved: Snapshot): void {
    for (const [name, entry] of saved) {
      if (!name.startsWith(PREFIX)) continue;
      this.entries.set(name, entry);
      this.earlier.set(entry[0], entry);
    }
  }

  /** What a question is known by: a point that is yet to be evaluated, with its guess. */
  keyOf({ x, answer, space }: Point): number {
    return this.weights.dot(x) + this.guessWeights.dot(answer.part(space.guessAt));
  }

  /** The answer that an earlier run got. */
  recall(key: number): Float64Array | undefined {
    return this.earlier.get(key)?.subarray(1);
  }

  record(key: number, answer: Vec): void {
    if (this.earlier.has(key)) return;
    const entry = new Float64Array(1 + answer.length);
    entry[0] = key;
    entry.set(answer.data, 1);
    this.entries.set(PREFIX + this.entries.size, entry);
  }
}
