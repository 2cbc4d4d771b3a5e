import { noise } from "../math/random.js";
import type { Arena } from "../wasm/arena.js";
import type { Vec } from "../wasm/vec.js";

/** The store holds as many guesses as fit into `bytes`, and at least `count`, which covers the points of one step. */
const CAPACITY = { bytes: 2 ** 26, count: 96 };

/**
 * The guesses of one job, such as the charges of an SCF. A point holds only a key, which depends on the guess alone and
 * so is the same on every thread and in a resumed run. The guess that was used longest ago goes first, and a point
 * whose guess has gone starts cold.
 */
export class GuessStore {
  /** In the order of their last use. */
  private guesses = new Map<number, Float64Array>();
  private readonly capacity: number;
  private readonly weights: Vec;
  /** A one, and then the guess whose key is being worked out. */
  private readonly padded: Vec;

  constructor(
    arena: Arena,
    readonly guessLength: number,
  ) {
    this.capacity = Math.max(CAPACITY.count, CAPACITY.bytes / (8 * guessLength + 256));
    this.weights = arena.copyOf(noise(1 + guessLength, 1));
    this.padded = arena.vector(1 + guessLength).fill(1);
  }

  /** Keeps a copy of a guess, and returns its key: a weighted sum of its numbers, or 0 if there is no guess. */
  put(guess: ArrayLike<number> | undefined): number {
    if (!guess || this.guessLength === 0) return 0;
    this.padded.data.set(guess, 1);
    const key = this.weights.dot(this.padded);
    this.guesses.delete(key);
    this.guesses.set(key, this.padded.data.slice(1));
    if (this.guesses.size > this.capacity) this.guesses.delete(this.guesses.keys().next().value as number);
    return key;
  }

  /** The guess of a key, which must not be changed. */
  get(key: number): Float64Array | undefined {
    const guess = this.guesses.get(key);
    if (guess && this.guesses.delete(key)) this.guesses.set(key, guess);
    return guess;
  }

  /** The guesses whose keys stand anywhere in some arrays, in the order of their last use. */
  referredTo(arrays: Iterable<Float64Array>): Float64Array[] {
    if (this.guesses.size === 0) return [];
    const keys = new Set<number>();
    for (const array of arrays) for (const value of array) if (this.guesses.has(value)) keys.add(value);
    return [...this.guesses].flatMap(([key, guess]) => (keys.has(key) ? [guess] : []));
  }

  /**
   * Returns a function that puts the store back as it is now. Work that may run here or on a worker does that when it
   * ends, so that what the store holds does not depend on where the work ran.
   */
  mark(): () => void {
    const marked = new Map(this.guesses);
    return () => void (this.guesses = marked);
  }
}
