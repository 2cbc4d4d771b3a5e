import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { type Index, formatLine, parseIndex } from "./dumb-index.js";
import { readOnlyError } from "./store.js";
import { onFile, replaceThrough } from "../../node/files.js";

/** Each value starts at a multiple of this. */
const BLOCK = 512;

const toStored = (key: string) => Buffer.from(key).toString("latin1");

/** The files NAME.dir and NAME.dat of Python's dbm.dumb, opened so that no byte of them can change. */
export class ReadOnlyDumb {
  protected readonly index: Index;

  /** @throws InputError if the files are missing, or with the line if the index is damaged. */
  constructor(readonly filename: string) {
    // Python moves the index to .bak before it writes it anew, and may be killed in between.
    const name = `${filename}${existsSync(`${filename}.dir`) || !existsSync(`${filename}.bak`) ? ".dir" : ".bak"}`;
    this.index = parseIndex(
      onFile(name, "read", () => readFileSync(name, "latin1")),
      name,
      this.dataSize(),
    );
  }

  protected dataSize(): number {
    return onFile(`${this.filename}.dat`, "read", () => statSync(`${this.filename}.dat`).size);
  }

  get size(): number {
    return this.index.size;
  }

  has(key: string): boolean {
    return this.index.has(toStored(key));
  }

  keys(): string[] {
    return Array.from(this.index.keys(), (key) => Buffer.from(key, "latin1").toString());
  }

  get(key: string): Uint8Array | undefined {
    const [offset, size] = this.index.get(toStored(key)) ?? [];
    if (offset === undefined) return undefined;
    const file = onFile(`${this.filename}.dat`, "read", () => openSync(`${this.filename}.dat`, "r"));
    try {
      const bytes = new Uint8Array(size as number);
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, offset));
    } finally {
      closeSync(file);
    }
  }

  set(_key: string, _value: Uint8Array): void {
    throw readOnlyError(this.filename);
  }

  delete(_key: string): boolean {
    throw readOnlyError(this.filename);
  }
}

/** Values are only ever appended, and named in the index afterwards, so a writer that is killed spoils no earlier one. */
export class WritableDumb extends ReadOnlyDumb {
  constructor(filename: string) {
    super(filename);
    this.writeIndex();
  }

  static create(filename: string): void {
    for (const ending of [".dir", ".dat"])
      onFile(filename + ending, "write", () => writeFileSync(filename + ending, ""));
  }

  private writeIndex(): void {
    replaceThrough(`${this.filename}.dir`, (path) =>
      writeFileSync(path, Array.from(this.index, (entry) => formatLine(...entry)).join("")),
    );
  }

  override set(key: string, value: Uint8Array): void {
    const end = this.dataSize();
    const place: [number, number] = [BLOCK * Math.ceil(end / BLOCK), value.length];
    onFile(this.filename, "write", () => {
      appendFileSync(`${this.filename}.dat`, Buffer.concat([Buffer.alloc(place[0] - end), value]));
      appendFileSync(`${this.filename}.dir`, formatLine(toStored(key), place));
    });
    this.index.set(toStored(key), place);
  }

  override delete(key: string): boolean {
    const had = this.index.delete(toStored(key));
    if (had) this.writeIndex();
    return had;
  }
}
