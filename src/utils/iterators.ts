import { wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";

/** An iterator that can look ahead. It takes an iterable, or a function to call until it returns the sentinel. */
export class PeekIter<T, S = symbol> {
  /** What `peek` gives past the end. */
  readonly sentinel: S;
  private readonly ahead: T[] = [];
  private readonly pull: () => IteratorResult<T>;
  private ended = false;

  constructor(source: Iterable<T> | (() => T | S), options: { sentinel?: S } = {}) {
    this.sentinel = ("sentinel" in options ? options.sentinel : Symbol("end")) as S;
    if (typeof source === "function") {
      if (!("sentinel" in options))
        throw new InputError("A function needs a sentinel, the value at which to stop calling it.");
      this.pull = (value = source()) => ({ done: value === this.sentinel, value }) as IteratorResult<T>;
    } else {
      const iterator = source[Symbol.iterator]();
      this.pull = () => iterator.next();
    }
  }

  protected modify(item: T): T {
    return item;
  }

  private fill(count: number): void {
    while (this.ahead.length < count && !this.ended) {
      const { done = false, value } = this.pull();
      this.ended = done;
      if (!done) this.ahead.push(this.modify(value));
    }
  }

  hasNext(): boolean {
    this.fill(1);
    return this.ahead.length > 0;
  }

  /** The next item or items, without taking them. The sentinel stands for any past the end. */
  peek(): T | S;
  peek(count: number): (T | S)[];
  peek(count?: number): T | S | (T | S)[] {
    if (count === undefined) return this.peek(1)[0];
    this.fill(wholeNumber(count, "The count", 0));
    return Array.from({ length: count }, (_, k) => (k < this.ahead.length ? this.ahead[k] : this.sentinel));
  }

  /** Takes the next item or items. @throws InputError if there are too few, or none even for a count of 0. */
  next(): T;
  next(count: number): T[];
  next(count?: number): T | T[] {
    if (count === undefined) return this.next(1)[0];
    const needed = Math.max(1, wholeNumber(count, "The count", 0));
    this.fill(needed);
    if (this.ahead.length < needed) throw new InputError("The iterator is exhausted. Ask hasNext first.");
    return this.ahead.splice(0, count);
  }

  *[Symbol.iterator](): Generator<T> {
    while (this.hasNext()) yield this.next();
  }
}

/** A `PeekIter` that passes each item, but never the sentinel, through `modifier`. */
export class ModifyIter<T, S = symbol> extends PeekIter<T, S> {
  modifier: (item: T) => T;

  constructor(
    source: Iterable<T> | (() => T | S),
    options: { sentinel?: S; modifier?: (item: T) => T } = {},
  ) {
    super(source, options);
    this.modifier = options.modifier ?? ((item) => item);
    if (typeof this.modifier !== "function") throw new InputError("modifier must be a function of one item.");
  }

  protected override modify(item: T): T {
    return this.modifier(item);
  }
}
