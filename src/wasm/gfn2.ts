// The GFN2 module at work. It holds no table and no binary, so that a worker can run it on what it is sent.
import type { Exports } from "../generated/gfn2-exports.js";
import { instantiate } from "./compile.js";
import { TABLES_AT } from "./gfn2-tables.js";

/** One list of atoms, with its charge and spin. */
export interface Gfn2System {
  module: WebAssembly.Module;
  /** From a `TableWriter`. */
  tables: Uint8Array;
}

/** Memory never shrinks, so an instance that has grown past this is not used for another system. */
const MAX_KEPT_BYTES = 2 ** 27;

let kernels: Exports | undefined;
let loaded: Gfn2System | undefined;

function kernelsFor(system: Gfn2System): Exports | undefined {
  if (loaded === system) return kernels;
  loaded = undefined;
  if (!kernels || kernels.memory.buffer.byteLength > MAX_KEPT_BYTES)
    kernels = instantiate<Exports>(system.module);
  const { memory } = kernels;
  const end = TABLES_AT + system.tables.length;
  memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / 65536)));
  new Uint8Array(memory.buffer).set(system.tables, TABLES_AT);
  if (!kernels.loadTables(new Int32Array(memory.buffer)[TABLES_AT / 4], end)) return undefined;
  loaded = system;
  return kernels;
}

/**
 * An answer as a point keeps it, in a view that lasts until the next call; or else 0 if memory was refused, 1 if two
 * atoms are too close, or 2 if the SCF did not converge.
 */
export function evaluateGfn2(
  system: Gfn2System,
  positions: Float64Array,
  guess?: Float64Array,
): Float64Array | number {
  const ready = kernelsFor(system);
  if (!ready) return 0;
  const { buffer } = ready.memory;
  const answer = new Float64Array(buffer, ready.answerAt(), ready.answerLength());
  new Float64Array(buffer, ready.positionsAt()).set(positions);
  if (guess) answer.set(guess, answer.length - guess.length);
  return ready.evaluate(guess !== undefined) || answer;
}

/** Those of the last answer, as assembly/gfn2/properties.ts lays them out. */
export function gfn2Properties(atoms: number): Float64Array {
  const { memory, properties } = kernels as Exports;
  return new Float64Array(memory.buffer, properties(), 3 + atoms + atoms * atoms);
}
