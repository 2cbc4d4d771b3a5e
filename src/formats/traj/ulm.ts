// ASE's container, Ulm: a table of offsets, and at each a JSON object whose arrays lie elsewhere in the file.
import { InputError } from "../../errors.js";
import { decodeBytes } from "../../text/decode.js";

export type Item = Record<string, unknown>;

const READERS = new Map<unknown, [size: number, read: (view: DataView, at: number) => number]>([
  ["float64", [8, (view, at) => view.getFloat64(at, true)]],
  ["float32", [4, (view, at) => view.getFloat32(at, true)]],
  ["int64", [8, (view, at) => Number(view.getBigInt64(at, true))]],
  ["int32", [4, (view, at) => view.getInt32(at, true)]],
  ["bool", [1, (view, at) => view.getUint8(at)]],
]);

export const isItem = (value: unknown): value is Item =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export class Ulm {
  readonly count: number;
  private readonly view: DataView;
  /** Of the file's bytes, how many have not yet been read. A sound file has no two things in one place. */
  private unread: number;

  constructor(
    private readonly bytes: Uint8Array,
    readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.unread = bytes.length;
    if (!/^(- of Ulm|AFFormat)ASE-Trajectory/.test(String.fromCharCode(...bytes.subarray(0, 24))))
      throw new InputError(
        `${name}: this is no trajectory of ASE 3.9 or later. Convert an older one with: python3 -m ase.io.trajectory FILE`,
      );
    this.count = this.integer(32);
  }

  damaged(cause: string): InputError {
    return new InputError(
      `${this.name}: ${cause}. The file is truncated or damaged; copy it again, as a binary file.`,
    );
  }

  private claim(at: unknown, size: number): number {
    if (
      Number.isInteger(at) &&
      Number.isInteger(size) &&
      Number(at) >= 0 &&
      size >= 0 &&
      Number(at) + size <= this.bytes.length &&
      (this.unread -= size) >= 0
    )
      return Number(at);
    throw this.damaged("its data would lie outside the file");
  }

  private integer(at: number): number {
    return Number(this.view.getBigInt64(this.claim(at, 8), true));
  }

  parse(text: string): unknown {
    try {
      // Python writes what is no number as a bare word.
      return JSON.parse(text.replace(/([:,[] ?)(NaN|-?Infinity)(?=[,\]}])/g, "$1null"));
    } catch {
      throw this.damaged("a frame's description is no JSON");
    }
  }

  *items(): Generator<Item> {
    const table = this.integer(40);
    for (let index = 0; index < this.count; index++) {
      const at = this.integer(table + 8 * index);
      const size = this.integer(at);
      const item = this.parse(decodeBytes(this.bytes.subarray(this.claim(at + 8, size), at + 8 + size)));
      if (!isItem(item) || item._little_endian === false)
        throw this.damaged(`frame ${index} is no little-endian record`);
      yield item;
    }
  }

  /** An item's array, flat, whether it lies in the file or in the JSON. */
  array(item: Item, key: string): Float64Array | undefined {
    const [stored, inline] = [item[`${key}.`], item[key]];
    let values: Float64Array;
    if (isItem(stored) && Array.isArray(stored.ndarray)) {
      const [shape, type, offset] = stored.ndarray as unknown[];
      const reader = READERS.get(type);
      if (!reader || !Array.isArray(shape)) throw this.damaged(`the array ${key} is of no known type`);
      const [[size, read], length] = [reader, shape.reduce((all: number, one) => all * Number(one), 1)];
      const start = this.claim(offset, size * length);
      values = new Float64Array(length).map((_, k) => read(this.view, start + size * k));
    } else if (Array.isArray(inline))
      values = Float64Array.from(inline.flat(), (value) => (typeof value === "object" ? NaN : Number(value)));
    else return undefined;
    if (values.every(Number.isFinite)) return values;
    throw this.damaged(`the array ${key} holds what is no number`);
  }
}
