import { InputError } from "../errors.js";
import { binary } from "../generated/kernels-binary.js";
import type { Exports } from "../generated/kernels-exports.js";
import { compile, instantiate } from "./compile.js";
import { Vec } from "./vec.js";

const PAGE = 65536;
const MAX_BYTES = 3.75 * 2 ** 30;
/**
 * Fresh memory is slow to touch, so arenas are used again. But wasm memory never shrinks, so past these limits one is
 * kept only until the garbage collector wants it.
 */
const MAX_SPARE = { count: 4, bytes: 2 ** 28 };
/** What stays in use for long takes no spare arena above this size. */
const SMALL_BYTES = 2 ** 24;

let compiled: WebAssembly.Module | undefined;
/** In rising order of size. */
const spare: Arena[] = [];
let large: WeakRef<Arena> | undefined;

/** The compiled kernels. A worker passes in the module that it was sent. */
export function kernelModule(received?: WebAssembly.Module): WebAssembly.Module {
  return (compiled ??= received ?? compile(binary));
}

/**
 * One instance of the kernels, whose memory is handed out as a stack. Each job has an arena to itself, so jobs may
 * interleave, and a user's callback may call the library, without touching another's memory.
 */
export class Arena {
  readonly kernels = instantiate<Exports>(kernelModule());
  /** The first free byte. Setting it back frees all that was taken since. */
  top = this.kernels.heapBase();
  /** No byte from here on has ever been handed out, so all are zero. */
  private untouched = this.top;
  private size = this.kernels.memory.buffer.byteLength;

  static acquire(mayBeLarge = true): Arena {
    if (!mayBeLarge) return (spare[0]?.size <= SMALL_BYTES && spare.shift()) || new Arena();
    const arena = large?.deref();
    large = undefined;
    return arena ?? spare.pop() ?? new Arena();
  }

  release(): void {
    this.top = this.kernels.heapBase();
    const bytes = spare.reduce((sum, { size }) => sum + size, this.size);
    if (spare.length < MAX_SPARE.count && bytes <= MAX_SPARE.bytes) {
      spare.push(this);
      spare.sort((a, b) => a.size - b.size);
    } else if (this.size > SMALL_BYTES) large = new WeakRef(this);
  }

  /** The address of `bytes` bytes of any content. */
  reserve(bytes: number): number {
    const address = this.top;
    const end = address + Math.ceil(bytes / 16) * 16;
    if (!(end <= this.size)) this.grow(end);
    this.top = end;
    if (end > this.untouched) this.untouched = end;
    return address;
  }

  private grow(needed: number): void {
    const refuse = (reason: string, cause?: unknown) =>
      new InputError(
        `This job needs over ${(needed / 2 ** 30).toFixed(1)} GB of memory, ${reason}. Use fewer atoms or nodes, or a shorter cutoff.`,
        { cause },
      );
    if (!(needed <= MAX_BYTES)) throw refuse("and the limit is 3.75 GB");
    const size = Math.ceil(Math.min(MAX_BYTES, 1.5 * needed) / PAGE) * PAGE;
    try {
      this.kernels.memory.grow((size - this.size) / PAGE);
    } catch (cause) {
      throw refuse("which this machine refused", cause);
    }
    this.size = size;
  }

  /** A vector of zeros. */
  zeros(length: number): Vec {
    const used = (this.untouched - this.top) / 8;
    const vector = this.vector(length);
    // Writing to a fresh page is what makes the system supply it, which is slow, and wasted if it is never read.
    vector.data.fill(0, 0, used);
    return vector;
  }

  /** A vector of any content. */
  vector(length: number): Vec {
    return new Vec(this.kernels, this.reserve(8 * length), length);
  }

  copyOf(values: ArrayLike<number>): Vec {
    return this.vector(values.length).set(values);
  }

  /** Copies 32-bit integers in, and returns their address. */
  integers(values: ArrayLike<number>): number {
    const address = this.reserve(4 * values.length);
    this.integerView(address, values.length).set(values);
    return address;
  }

  /** A view that lasts until the arena next grows. */
  integerView(address: number, length: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, address, length);
  }

  /** Runs synchronous `work`, and frees what it took. */
  scoped<T>(work: () => T): T {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }
}

/** Lends an arena to synchronous `work`. */
export function withArena<T>(work: (arena: Arena) => T): T {
  const arena = Arena.acquire();
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}

/** Lends an arena to `work` until its promise settles. */
export async function withArenaAsync<T>(work: (arena: Arena) => Promise<T>): Promise<T> {
  const arena = Arena.acquire();
  try {
    return await work(arena);
  } finally {
    arena.release();
  }
}
