import { existsSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { show } from "../../checks.js";
import { InputError, messageOf } from "../../errors.js";
import { ReadOnlyDumb, WritableDumb } from "./dumb.js";
import { toJson } from "./store.js";

const MAX_VALUE_BYTES = 2 ** 28;

/** JSON values, compressed with zlib, in the files of Python's dbm.dumb. Each change is written at once. */
export class CompressedJsonDbm<V = unknown> {
  private dbm: ReadOnlyDumb;

  /** @param flag As in Python: "r" reads, "w" also writes, "c" also creates, and "n" always starts empty. */
  constructor(
    readonly filename: string,
    { flag = "r" }: { flag?: "r" | "w" | "c" | "n" } = {},
  ) {
    if (!/^[rwcn]$/.test(flag))
      throw new InputError(`flag must be "r", "w", "c" or "n", but it is ${show(flag)}.`);
    if (flag === "n" || (flag === "c" && !existsSync(`${filename}.dat`))) WritableDumb.create(filename);
    this.dbm = flag === "r" ? new ReadOnlyDumb(filename) : new WritableDumb(filename);
  }

  get size(): number {
    return this.dbm.size;
  }

  has(key: string): boolean {
    return this.dbm.has(key);
  }

  keys(): string[] {
    return this.dbm.keys();
  }

  get(key: string): V | undefined {
    const bytes = this.dbm.get(key);
    try {
      return bytes && JSON.parse(inflateSync(bytes, { maxOutputLength: MAX_VALUE_BYTES }).toString());
    } catch (cause) {
      throw new InputError(
        `${this.filename}.dat: the value of ${show(key)} is damaged, over 256 MB, or not compressed JSON (${messageOf(cause)}). Set it again.`,
        { cause },
      );
    }
  }

  set(key: string, value: V): void {
    this.dbm.set(key, deflateSync(toJson(value)));
  }

  delete(key: string): boolean {
    return this.dbm.delete(key);
  }

  /** Ends writing. No file is held open, so a store that is not closed loses nothing. */
  close(): void {
    this.dbm = new ReadOnlyDumb(this.filename);
  }
}
