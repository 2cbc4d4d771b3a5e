import type { SparseRows } from "../../wasm/sparse.js";

function doubled<T extends Int32Array | Float64Array>(old: T, Kind: new (length: number) => T): T {
  const grown = new Kind(2 * old.length);
  grown.set(old);
  return grown;
}

/** Gathers the rows sqrt(k)·gradient on a space's coordinates. */
export class Springs {
  private starts: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private count = 0;

  /** @param columnOf Each Cartesian coordinate's place in the space, or −1 if it is frozen. */
  constructor(
    private readonly columnOf: Int32Array,
    stretches: number,
  ) {
    this.starts = new Int32Array(stretches + 2);
    this.columns = new Int32Array(6 * stretches + 12);
    this.values = new Float64Array(this.columns.length);
  }

  add(constant: number, atoms: number[], gradient: ArrayLike<number>): void {
    const first = this.starts[this.count];
    if (this.count + 2 > this.starts.length) this.starts = doubled(this.starts, Int32Array);
    if (first + 3 * atoms.length > this.columns.length) {
      this.columns = doubled(this.columns, Int32Array);
      this.values = doubled(this.values, Float64Array);
    }
    const root = Math.sqrt(constant);
    let end = first;
    for (let k = 0; k < atoms.length; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const column = this.columnOf[3 * atoms[k] + axis];
        if (column < 0) continue;
        this.columns[end] = column;
        this.values[end++] = root * gradient[3 * k + axis];
      }
    }
    if (end > first) this.starts[++this.count] = end;
  }

  rows(diagonal: Float64Array): SparseRows {
    const size = this.starts[this.count];
    return {
      diagonal,
      starts: this.starts.subarray(0, this.count + 1),
      columns: this.columns.subarray(0, size),
      values: this.values.subarray(0, size),
    };
  }
}
