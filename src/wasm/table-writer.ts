/** Where the tables lie in a module's memory, above its own constants. Their first word holds the address of the root record. */
export const TABLES_AT = 65536;

/** Lays records out as they will lie in the module of a quantum method. */
export class TableWriter {
  private readonly records: [at: number, doubles: number[], integers: number[]][] = [];
  private size = 16;

  /** Adds some doubles followed by some 32-bit integers, at the next multiple of 16 bytes, and returns their address. */
  record(doubles: number[], integers: number[] = []): number {
    const at = this.size;
    this.records.push([at, doubles, integers]);
    this.size += 16 * Math.ceil((2 * doubles.length + integers.length) / 4);
    return TABLES_AT + at;
  }

  /**
   * Adds an `ElementTable` of assembly/quantum/atoms.ts, and returns its address.
   * @param elements Those that are present. A pair is written once, with its earlier element first.
   * @param kinds For each atom, the index of its element.
   */
  elementTable<Element>(
    elements: Element[],
    kinds: number[],
    writeElement: (element: Element) => number,
    writePair: (first: Element, second: Element) => number,
  ): number {
    const pairs = elements.flatMap((first, i) =>
      elements.map((second, k) => (i <= k ? writePair(first, second) : 0)),
    );
    const records = elements.map(writeElement);
    return this.record(
      [],
      [this.record([], kinds), elements.length, this.record([], records), this.record([], pairs)],
    );
  }

  /** Adds the root record, and returns the whole. */
  finish(doubles: number[], integers: number[]): Uint8Array {
    const root = this.record(doubles, integers);
    const buffer = new ArrayBuffer(this.size);
    const [reals, words] = [new Float64Array(buffer), new Int32Array(buffer)];
    for (const [at, doubles, integers] of this.records) {
      reals.set(doubles, at / 8);
      words.set(integers, at / 4 + 2 * doubles.length);
    }
    words[0] = root;
    return new Uint8Array(buffer);
  }
}
