import type { Molecule } from "../molecule/molecule.js";
import { decodeCheckpoint } from "../runtime/checkpoint/format.js";
import { storedFrames } from "../runtime/checkpoint/file.js";
import { readBytes } from "./files.js";

export interface Checkpoint {
  /** The version of the file's format. */
  version: number;
  /** The name of the command whose run it is, such as "barrier". */
  job: string;
  /** The options that a resumed run must repeat. */
  settings: Record<string, string | number>;
  iterations: number;
  forceCalls: number;
  /** The path as it stood. */
  frames: Molecule[];
}

/**
 * What a checkpoint holds. To go on with its run, pass `checkpoint` and `resume` to the same solver.
 * @throws InputError if the file is missing, damaged, or from a later release.
 */
export async function readCheckpoint(path: string): Promise<Checkpoint> {
  const stored = decodeCheckpoint(await readBytes(path), path);
  const { version, job, settings, iterations, forceCalls } = stored.header;
  return { version, job, settings, iterations, forceCalls, frames: storedFrames(stored) };
}
