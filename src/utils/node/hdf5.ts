import { accessSync, copyFileSync, existsSync } from "node:fs";
import { show } from "../../checks.js";
import { BirkhoffError, InputError } from "../../errors.js";
import { readOnlyError, toJson } from "./store.js";
import { onFile, replaceThrough } from "../../node/files.js";

type H5 = typeof import("h5wasm/node");

async function loadH5(): Promise<H5> {
  const h5 = await import("h5wasm/node").catch((cause) => {
    throw new BirkhoffError(
      'Hdf5Dbm needs the optional package h5wasm. Install it with "npm install h5wasm".',
      { cause },
    );
  });
  await h5.ready;
  return h5;
}

/**
 * JSON values in an HDF5 file, one string dataset a key. HDF5 does not survive a killed writer, so each change is made
 * in a copy that then replaces the file; `update` makes many for the price of one.
 */
export class Hdf5Dbm<V = unknown> {
  private texts = new Map<string, string>();
  /** Whether the file holds anything else, which writing it anew would lose. */
  private foreign = false;

  private constructor(
    private readonly h5: H5,
    readonly filename: string,
    private writable: boolean,
  ) {}

  /** @param mode As in h5py: "r" reads, "r+" also writes, "a" also creates, and "w" always starts empty. */
  static async open<V = unknown>(
    filename: string,
    { mode = "r" }: { mode?: "r" | "r+" | "a" | "w" } = {},
  ): Promise<Hdf5Dbm<V>> {
    if (!/^(r\+?|a|w)$/.test(mode))
      throw new InputError(`mode must be "r", "r+", "a" or "w", but it is ${show(mode)}.`);
    const store = new Hdf5Dbm<V>(await loadH5(), filename, mode !== "r");
    if (mode === "w" || (mode === "a" && !existsSync(filename))) store.write(new Map(), false);
    else store.read();
    return store;
  }

  private read(): void {
    const { h5, filename } = this;
    onFile(filename, "read", () => accessSync(filename));
    const file = onFile(filename, "read", () => new h5.File(filename, "r"));
    if (file.file_id < 0) throw new InputError(`${filename}: this is no HDF5 file, or it is damaged.`);
    try {
      this.foreign = Object.keys(file.attrs).length > 0;
      for (const key of file.keys()) {
        const entry = file.get(key);
        const value = entry instanceof h5.Dataset ? entry.value : undefined;
        if (typeof value === "string") this.texts.set(key, value);
        else this.foreign = true;
      }
    } finally {
      file.close();
    }
  }

  private write(texts: Map<string, string>, append: boolean): void {
    if (!this.writable) throw readOnlyError(this.filename);
    if (this.foreign && !append)
      throw new InputError(
        `${this.filename} also holds other data, which replacing or deleting a key would lose. Use a new key.`,
      );
    replaceThrough(this.filename, (path) => {
      if (append) copyFileSync(this.filename, path);
      const file = new this.h5.File(path, append ? "a" : "w");
      if (file.file_id < 0) throw new Error("HDF5 could not open it");
      for (const [name, data] of texts) file.create_dataset({ name, data });
      file.close();
    });
    this.texts = append ? new Map([...this.texts, ...texts]) : texts;
  }

  get size(): number {
    return this.texts.size;
  }

  has(key: string): boolean {
    return this.texts.has(key);
  }

  keys(): string[] {
    return [...this.texts.keys()];
  }

  /** A dataset that is not JSON comes back as its text. */
  get(key: string): V | undefined {
    const text = this.texts.get(key);
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      return text as V;
    }
  }

  set(key: string, value: V): void {
    this.update([[key, value]]);
  }

  update(entries: Iterable<readonly [string, V]>): void {
    const texts = new Map(Array.from(entries, ([key, value]) => [key, toJson(value)]));
    const bad = [...texts.keys()].find((key) => /^\.?$|[/\0]/.test(key));
    if (bad !== undefined)
      throw new InputError(
        `${show(bad)} cannot name an HDF5 dataset. Use a key that is not empty and has no "/".`,
      );
    const fresh = ![...texts.keys()].some((key) => this.has(key));
    this.write(fresh ? texts : new Map([...this.texts, ...texts]), fresh);
  }

  delete(key: string): boolean {
    if (!this.has(key)) return false;
    this.write(new Map([...this.texts].filter(([other]) => other !== key)), false);
    return true;
  }

  /** Ends writing. No file is held open, so a store that is not closed loses nothing. */
  close(): void {
    this.writable = false;
  }
}
