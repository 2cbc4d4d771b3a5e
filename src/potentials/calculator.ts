// How a job sees a potential. Each built-in one is written against this, and adapter.ts fits the public `Potential` to it.
import type { ElectronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Evaluation } from "./potential.js";

/** What a potential declares of itself. Callers ask these, and never its name. */
export interface Traits {
  /** "low" where a job may make millions of calls, as of a force field; "high" where one is worth a thread's message. */
  cost: "low" | "high";
  /** The error that an iteration leaves in the forces, in eV/Å; 0 for a closed formula. */
  noise: number;
  /** Whether it takes a `charge` and a `spin` among its settings. */
  electrons?: boolean;
  /** Whether it is known that no rigid motion changes its energy. Otherwise a search spends a call to find out. */
  invariant?: boolean;
  /** Whether its forces have been tested against its energy. Otherwise a job watches for a mismatch. */
  tested?: boolean;
  /** Whether it spreads its calls over processes by itself, so that a job needs no threads. */
  parallel?: boolean;
  /** Whether it is tied to one list of atoms, as an outside program that has read its own input is. */
  oneSystem?: boolean;
}

export interface Call {
  /** Each includes those before it. A calculator may give more than is wanted. */
  want: "energy" | "forces" | "properties";
  /** That of an answer nearby. It must not be changed. */
  guess?: Float64Array;
  /** A long call shares its thread, and ends with this signal's reason once it aborts. */
  signal?: AbortSignal;
  /** Hears what a long call is doing, such as "SCF cycle 3". */
  onProgress?: (activity: string) => void;
}

export interface Properties {
  /** Mulliken's, one an atom. */
  charges: Float64Array;
  /** About the origin, in e·Å. */
  dipole: Float64Array;
  /** Wiberg's and Mayer's, between atoms i and j at i × atomCount + j. */
  bondOrders: Float64Array;
}

/** All its numbers are finite. Its forces and stress may be views that last only until the next call. */
export interface Answer extends Evaluation {
  properties?: Properties;
}

/** A potential that has been opened on one list of atoms. It neither keeps nor changes the molecule that it is handed. */
export interface Calculator {
  traits: Traits;
  /** How many numbers the `guess` of an answer holds, if it has one. */
  guessLength?: number;
  /** A built-in calculator answers at once, unless the call has a signal. */
  calculate(molecule: Molecule, call: Call): Answer | Promise<Answer>;
  /** If present, it is handed all the structures that a solver can evaluate at once. An answer may be its own failure. */
  calculateAll?(molecules: Molecule[], calls: Call[]): Promise<(Answer | Error)[]>;
  /** Frees what it holds. */
  close?(): void;
}

/**
 * A potential as plain JSON. It has the potential's name as its one key, and the settings as the value, as in
 * `{ gfn2: { charge: -1 } }`. It nests, as in `{ restraints: [...], over: { emt: {} } }`.
 */
export type Spec = Record<string, object>;

/**
 * What a worker opens. It is shaped like a spec, but holds the data that the main thread has fitted to the job's atoms,
 * so that a worker's program needs no tables of parameters.
 */
export type Fitted = Record<string, unknown>;

/** A potential before it is opened. */
export interface Method {
  /** A user's own potential has none. */
  spec?: Spec;
  open(molecule: Molecule): Calculator | Promise<Calculator>;
  /** Present if it can be sent to workers. */
  fit?(molecule: Molecule): Fitted;
  /** The charge and spin that it takes a structure to have, if it has electrons. */
  electronicState?(molecule: Molecule): ElectronicState;
}
