import { show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";

/** A list in which no two items have the same key. What would add a duplicate throws an InputError, and changes nothing. */
export class ExclusiveList<T> {
  private readonly items: T[] = [];
  private readonly taken = new Set<unknown>();
  private readonly key: (item: T) => unknown;

  constructor(items: Iterable<T> = [], { key = (item) => item }: { key?: (item: T) => unknown } = {}) {
    this.key = key;
    this.extend(items);
  }

  get length(): number {
    return this.items.length;
  }

  at(index: number): T | undefined {
    return this.items.at(index);
  }

  /** Whether an item with this one's key is in the list. */
  includes(item: T): boolean {
    return this.taken.has(this.key(item));
  }

  private splice(index: number, removed: number, added: T[]): T[] {
    const freed = new Set(this.items.slice(index, index + removed).map((item) => this.key(item)));
    const keys = new Set<unknown>();
    for (const key of added.map((item) => this.key(item))) {
      if (keys.has(key) || (this.taken.has(key) && !freed.has(key)))
        throw new InputError(
          `The list already has an item with the key ${show(key)}. Remove that one first.`,
        );
      keys.add(key);
    }
    for (const key of freed) this.taken.delete(key);
    for (const key of keys) this.taken.add(key);
    const gone = this.items.splice(index, removed);
    added.forEach((item, k) => this.items.splice(index + k, 0, item));
    return gone;
  }

  private place(index: number, last = this.length - 1): number {
    return wholeNumber(index < 0 ? index + this.length : index, "The index", 0, last);
  }

  append(item: T): void {
    this.extend([item]);
  }

  extend(items: Iterable<T>): void {
    this.splice(this.length, 0, [...items]);
  }

  insert(index: number, item: T): void {
    this.splice(this.place(index, this.length), 0, [item]);
  }

  set(index: number, item: T): void {
    this.splice(this.place(index), 1, [item]);
  }

  pop(index = -1): T {
    return this.splice(this.place(index), 1, [])[0];
  }

  /** Removes the item with this one's key. */
  remove(item: T): void {
    if (!this.includes(item))
      throw new InputError(`The list has no item with the key ${show(this.key(item))}.`);
    this.pop(this.items.findIndex((other) => [this.key(other)].includes(this.key(item))));
  }

  clear(): void {
    this.splice(0, this.length, []);
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.items.values();
  }
}
