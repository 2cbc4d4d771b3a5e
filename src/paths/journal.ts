import type { Vec } from "../wasm/vec.js";
import type { Snapshot } from "./ledger.js";
import { noise } from "./noise.js";
import type { Space } from "./space.js";

const PREFIX = "journal.";

/**
 * Every answer of the potential, by the point it was given for. A search with few calls and much state resumes from
 * this alone: it runs again from the start, and is answered from here until it asks for a new point.
 */
export class Journal {
  readonly entries: Snapshot = new Map();
  private readonly earlier = new Map<number, Float64Array>();
  private readonly weights: Vec;

  constructor({ arena, dimension }: Space) {
    this.weights = arena.copyOf(noise(dimension, 0));
  }

  restore(saved: Snapshot): void {
    for (const [name, entry] of saved) {
      if (!name.startsWith(PREFIX)) continue;
      this.entries.set(name, entry);
      this.earlier.set(entry[0], entry);
    }
  }

  /** The answer that an earlier run got at this point. */
  recall(point: Vec): Float64Array | undefined {
    return this.earlier.get(this.weights.dot(point))?.subarray(1);
  }

  record(point: Vec, answer: Vec): void {
    const entry = new Float64Array(1 + answer.length);
    entry[0] = this.weights.dot(point);
    entry.set(answer.data, 1);
    if (!this.earlier.has(entry[0])) this.entries.set(PREFIX + this.entries.size, entry);
  }
}
