import { show } from "../checks.js";
import { InputError } from "../errors.js";

/** Numbers, text, or arrays of them, which compare element by element as Python's tuples do. */
type Key = number | bigint | string | readonly Key[];

function compare(a: Key, b: Key): number {
  if (typeof a !== "object" || typeof b !== "object") return a < b ? -1 : a > b ? 1 : 0;
  for (let k = 0; k < Math.min(a.length, b.length); k++) {
    const order = compare(a[k], b[k]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

const same = (a: unknown, b: unknown): boolean =>
  a === b ||
  (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((value, k) => same(value, b[k])));

/** A sequence kept sorted by a key. Finding takes O(log n), and throws an InputError if there is no such item. */
export class SortedCollection<T, K extends Key = Key> {
  private items: T[];
  private keys: K[] = [];
  private keyOf!: (item: T) => K;

  constructor(
    items: Iterable<T> = [],
    { key = (item) => item as unknown as K }: { key?: (item: T) => K } = {},
  ) {
    this.items = [...items];
    this.key = key;
  }

  /** Assigning to it sorts the items again. */
  get key(): (item: T) => K {
    return this.keyOf;
  }

  set key(key: (item: T) => K) {
    const sorted = this.items.map((item) => [key(item), item] as const).sort(([a], [b]) => compare(a, b));
    [this.keyOf, this.keys, this.items] = [
      key,
      sorted.map(([first]) => first),
      sorted.map(([, item]) => item),
    ];
  }

  get length(): number {
    return this.items.length;
  }

  /** The first place whose key is not below this one or, with `after`, is above it. */
  private bisect(key: K, after = false): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.keys[middle], key) < Number(after)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private places(item: T): number[] {
    const key = this.keyOf(item);
    const first = this.bisect(key);
    return this.items
      .slice(first, this.bisect(key, true))
      .flatMap((other, k) => (same(other, item) ? first + k : []));
  }

  private found(index: number, relation: string, key: K): T {
    if (index >= 0 && index < this.length) return this.items[index];
    throw new InputError(`No item has a key ${relation} ${show(key)}.`);
  }

  find(key: K): T {
    const index = this.bisect(key);
    return this.found(index < this.bisect(key, true) ? index : -1, "equal to", key);
  }

  findGe(key: K): T {
    return this.found(this.bisect(key), "at or above", key);
  }

  findGt(key: K): T {
    return this.found(this.bisect(key, true), "above", key);
  }

  findLe(key: K): T {
    return this.found(this.bisect(key, true) - 1, "at or below", key);
  }

  findLt(key: K): T {
    return this.found(this.bisect(key) - 1, "below", key);
  }

  count(item: T): number {
    return this.places(item).length;
  }

  includes(item: T): boolean {
    return this.count(item) > 0;
  }

  index(item: T): number {
    const [index] = this.places(item);
    if (index === undefined)
      throw new InputError(`The collection does not hold this item, whose key is ${show(this.keyOf(item))}.`);
    return index;
  }

  private add(item: T, after: boolean): void {
    const key = this.keyOf(item);
    const index = this.bisect(key, after);
    this.keys.splice(index, 0, key);
    this.items.splice(index, 0, item);
  }

  /** Adds an item before any with an equal key. */
  insert(item: T): void {
    this.add(item, false);
  }

  insertRight(item: T): void {
    this.add(item, true);
  }

  remove(item: T): void {
    const index = this.index(item);
    for (const list of [this.keys, this.items]) list.splice(index, 1);
  }

  at(index: number): T | undefined {
    return this.items.at(index);
  }

  slice(from?: number, to?: number): T[] {
    return this.items.slice(from, to);
  }

  reversed(): T[] {
    return this.slice().reverse();
  }

  clear(): void {
    [this.items, this.keys] = [[], []];
  }

  copy(): SortedCollection<T, K> {
    return new SortedCollection(this.items, { key: this.keyOf });
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.items.values();
  }

  toString(): string {
    return `SortedCollection(${this.items.map(String).join("; ")})`;
  }
}
