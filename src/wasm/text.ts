// The module for long text files. A host that refuses it still reads them, more slowly.
import { binary } from "../generated/text-binary.js";
import type { Exports } from "../generated/text-exports.js";
import { compile, instantiate } from "./compile.js";

/** How the lines of a table are made. */
export interface RowLayout {
  width: number;
  /** One bit for each field that is a word. */
  words?: number;
  /** Whether anything may follow the fields. */
  surplus?: boolean;
}

/** What it returns are views, which last until the next call. */
export class TextScanner {
  /** The most bytes that it takes at once. */
  readonly capacity: number;
  private readonly text: Uint8Array;
  private readonly starts: Int32Array;
  private readonly values: Float64Array;

  constructor(private readonly kernels: Exports) {
    const { buffer } = kernels.memory;
    this.capacity = kernels.capacity();
    this.text = new Uint8Array(buffer, kernels.textAt());
    this.starts = new Int32Array(buffer, kernels.startsAt());
    this.values = new Float64Array(buffer, kernels.valuesAt(), this.capacity / 2);
  }

  /** The place after each LF in `capacity` bytes, which one more must follow. Undefined if a CR stands alone there. */
  lineStarts(bytes: Uint8Array, from: number): Int32Array | undefined {
    this.text.set(bytes.subarray(from, from + this.capacity + 1));
    const count = this.kernels.findLines(this.capacity, from);
    return count < 0 ? undefined : this.starts.subarray(0, count);
  }

  /** The fields of the lines between `starts`, which span at most `capacity` bytes, up to the first that is not plain. */
  rows(
    bytes: Uint8Array,
    starts: Int32Array,
    { width, words = 0, surplus = false }: RowLayout,
  ): Float64Array {
    const text = bytes.subarray(starts[0], starts[starts.length - 1]);
    this.text.set(text);
    this.text[text.length] = 0;
    this.starts.set(starts);
    return this.values.subarray(0, width * this.kernels.scanRows(starts.length - 1, width, words, surplus));
  }
}

let scanner: TextScanner | null | undefined;

export function textScanner(): TextScanner | null {
  if (scanner !== undefined) return scanner;
  try {
    return (scanner = new TextScanner(instantiate<Exports>(compile(binary))));
  } catch {
    return (scanner = null);
  }
}
