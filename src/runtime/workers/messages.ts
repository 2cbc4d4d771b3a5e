// What the pool and its workers say to each other.
import type { CellMotion } from "../../coordinates/space.js";
import type { PlainMolecule } from "../../molecule/transfer.js";
import type { Fitted } from "../../potentials/calculator.js";

/** All that a worker needs for one job. */
export interface Setup {
  molecule: PlainMolecule;
  motion: CellMotion | undefined;
  potential: Fitted;
}

/** The name of some work that a worker can do, with the types of what goes in and comes out. */
export type TaskName<Input, Output> = string & { types?: [Input, Output] };

export type Message =
  { setup: Setup; module: WebAssembly.Module } | { task: string; input: unknown; budget: number };

/** A task's output, unless its budget ran out, and the force calls that it made. */
export interface Outcome<Output> {
  output?: Output;
  calls: number;
}

export type Reply = Outcome<unknown> | { error: { name: string; message: string; node?: number } };
