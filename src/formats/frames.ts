import { InputError } from "../errors.js";
import { checkMolecule } from "../molecule/check.js";
import { withOneLocation } from "../molecule/locations.js";
import type { Molecule } from "../molecule/molecule.js";
import type { ReadOptions } from "../text/decode.js";

/** What a writer takes: one structure, or the frames of a path. */
export type Frames = Molecule | readonly Molecule[];

/** A frame takes over a kilobyte, however few its atoms. */
export const MAX_FRAMES = 250_000;

export function tooManyFrames(name: string): InputError {
  return new InputError(`${name}: the file is over the limit of ${MAX_FRAMES} frames. Split it.`);
}

export function addFrame(frames: Molecule[], frame: Molecule, name: string): void {
  if (frames.push(frame) > MAX_FRAMES) throw tooManyFrames(name);
}

export function checkFrames(frames: Frames): Molecule[] {
  const list = [frames].flat();
  if (list.length === 0) throw new InputError("There is no structure to write.");
  return list.map((frame, index) => checkMolecule(frame, `Frame ${index}`));
}

/** The same, for what cannot tell an atom's alternate locations apart. */
export function plainFrames(frames: Frames, onWarning: ReadOptions["onWarning"] = console.warn): Molecule[] {
  const given = checkFrames(frames);
  const plain = given.map(withOneLocation);
  const changed = given.findIndex((frame, k) => frame !== plain[k]);
  if (changed >= 0) {
    onWarning(
      `${given[changed].name ?? "The structure"} has alternate locations. Each residue keeps its most occupied one, which leaves ${plain[changed].atomCount} of ${given[changed].atomCount} atoms.`,
    );
  }
  return plain;
}

/** For a format that holds one structure. */
export function onlyFrame(
  frames: Frames,
  file: string,
  wayOut = "Write extended XYZ, or choose one frame.",
): Molecule {
  const [molecule, ...more] = plainFrames(frames);
  if (more.length > 0)
    throw new InputError(`${file} holds one structure, and there are ${more.length + 1}. ${wayOut}`);
  return molecule;
}
