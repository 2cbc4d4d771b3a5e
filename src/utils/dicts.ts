// In each of these, a key such as __proto__ or constructor is a key like any other.

type Entries<V> = Iterable<readonly [string, V]> | Readonly<Record<string, V>>;

function entriesOf<V>(source: Entries<V>): Iterable<readonly [string, V]> {
  return Symbol.iterator in source ? source : Object.entries(source);
}

/** Lists of items, by the key that a function gives each. */
export class Categorizer<K, T> extends Map<K, T[]> {
  constructor(
    readonly keyfn: (item: T) => K,
    items: Iterable<T> = [],
  ) {
    super();
    for (const item of items) this.add(item);
  }

  add(item: T): void {
    const key = this.keyfn(item);
    if (this.has(key)) this.get(key)?.push(item);
    else this.set(key, [item]);
  }
}

/** A base for classes that act as a dictionary without being a Map. The entries are in `children`. */
export class DictLike<V = unknown> {
  readonly children: Map<string, V>;

  constructor(entries: Entries<V> = []) {
    this.children = new Map(entriesOf(entries));
  }

  get size(): number {
    return this.children.size;
  }

  get(key: string): V | undefined {
    return this.children.get(key);
  }

  set(key: string, value: V): this {
    this.children.set(key, value);
    return this;
  }

  has(key: string): boolean {
    return this.children.has(key);
  }

  delete(key: string): boolean {
    return this.children.delete(key);
  }

  keys(): IterableIterator<string> {
    return this.children.keys();
  }

  values(): IterableIterator<V> {
    return this.children.values();
  }

  [Symbol.iterator](): IterableIterator<[string, V]> {
    return this.children.entries();
  }
}

/** Entries as properties, with no inherited name in their way. Iterating gives [key, value]. */
export class DotDict<V = unknown> {
  [key: string]: V;

  constructor(entries: Entries<V> = []) {
    for (const [key, value] of entriesOf(entries)) this[key] = value;
  }

  *[Symbol.iterator](): Generator<[string, V]> {
    yield* Object.entries(this);
  }
}

/** A `DotDict` that keeps even keys such as "2" and "1" in the order in which they were added. */
export class OrderedDotDict<V = unknown> extends DotDict<V> {
  constructor(entries: Entries<V> = []) {
    super();
    const order = new Set<string | symbol>();
    const ordered = new Proxy<OrderedDotDict<V>>(this, {
      defineProperty: (target, key, descriptor) =>
        Reflect.defineProperty(target, key, descriptor) && !!order.add(key),
      deleteProperty: (target, key) => Reflect.deleteProperty(target, key) && (order.delete(key), true),
      ownKeys: () => [...order],
    });
    for (const [key, value] of entriesOf(entries)) ordered[key] = value;
    return ordered;
  }
}

Object.setPrototypeOf(DotDict.prototype, null);
for (const { prototype } of [DotDict, OrderedDotDict]) Reflect.deleteProperty(prototype, "constructor");
