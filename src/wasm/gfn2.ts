// The GFN2 module at work. It holds no table and no binary, so that a worker can run it on what it is sent.
import type { Exports } from "../generated/gfn2-exports.js";
import { instantiate } from "./compile.js";
import { TABLES_AT } from "./table-writer.js";

/** One list of atoms, with its charge and spin. */
export interface Gfn2System {
  module: WebAssembly.Module;
  /** From a `TableWriter`. */
  tables: Uint8Array;
}

/** In the order of `Status` in assembly/quantum/scf/scf.ts. */
const STATUSES = ["converged", "running", "failed", "too close"] as const;
export type ScfStatus = (typeof STATUSES)[number];

/** A memory never shrinks, so one that has grown past `bytes` is not used for another system, and only `count` wait for a call. */
const MAX_IDLE = { count: 2, bytes: 2 ** 27 };
const PAGE = 65536;

/** The calculations that no call is using, the latest first. */
const idle: Gfn2Calculation[] = [];

/** One system in an instance of the module. Its results are copies, and hold after `finish`. */
export class Gfn2Calculation {
  private readonly address: number;

  /** @throws RangeError or WebAssembly.RuntimeError if the host refuses the memory. */
  private constructor(
    private readonly system: Gfn2System,
    private readonly kernels: Exports,
  ) {
    const [{ memory }, end] = [kernels, TABLES_AT + system.tables.length];
    memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / PAGE)));
    new Uint8Array(memory.buffer).set(system.tables, TABLES_AT);
    this.address = kernels.create(new Int32Array(memory.buffer, TABLES_AT)[0], end);
  }

  /** A calculation for one call alone, until `giveBack`. */
  static borrow(system: Gfn2System): Gfn2Calculation {
    const loaded = idle.findIndex((calculation) => calculation.system === system);
    if (loaded >= 0) return idle.splice(loaded, 1)[0];
    const spare = idle.length === MAX_IDLE.count ? idle.pop()?.kernels : undefined;
    const isSmall = spare && spare.memory.buffer.byteLength <= MAX_IDLE.bytes;
    return new Gfn2Calculation(system, isSmall ? spare : instantiate<Exports>(system.module));
  }

  giveBack(): void {
    idle.unshift(this);
    idle.splice(MAX_IDLE.count);
  }

  private view(address: number, length: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address >>> 0, length);
  }

  private get guess(): Float64Array {
    return this.view(this.kernels.guessAt(this.address), this.kernels.guessLength(this.address));
  }

  start(positions: Float64Array, guess?: Float64Array): ScfStatus {
    const { kernels, address } = this;
    this.view(kernels.positionsAt(address), positions.length).set(positions);
    if (guess) this.guess.set(guess);
    return STATUSES[kernels.start(address, guess !== undefined)];
  }

  cycle(): ScfStatus {
    return STATUSES[this.kernels.cycle(this.address)];
  }

  /** The energy is NaN if it or a force is not finite. Without forces, they are zeros. */
  finish(atoms: number, withForces: boolean): { energy: number; forces: Float64Array; guess: Float64Array } {
    const { kernels, address } = this;
    const energy = kernels.finish(address, withForces);
    const forces = withForces
      ? this.view(kernels.forcesAt(address), 3 * atoms).slice()
      : new Float64Array(3 * atoms);
    return { energy, forces, guess: this.guess.slice() };
  }

  properties(atoms: number): Record<"charges" | "dipole" | "bondOrders", Float64Array> {
    const { kernels, address } = this;
    return {
      charges: this.view(kernels.chargesAt(address), atoms).slice(),
      dipole: this.view(kernels.findDipole(address), 3).slice(),
      bondOrders: this.view(kernels.findBondOrders(address), atoms * atoms).slice(),
    };
  }
}
