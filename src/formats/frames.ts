import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { checkMolecule } from "../molecule/check.js";

/** What a writer takes: one structure, or the frames of a path. */
export type Frames = Molecule | readonly Molecule[];

export function checkFrames(frames: Frames): Molecule[] {
  const list = [frames].flat();
  if (list.length === 0) throw new InputError("There is no structure to write.");
  return list.map((frame, index) => checkMolecule(frame, `Frame ${index}`));
}
