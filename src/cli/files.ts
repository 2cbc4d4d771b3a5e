import { InputError } from "../errors.js";
import { type Frames, plainFrames } from "../formats/frames.js";
import type { Molecule } from "../molecule/molecule.js";
import { isFolder } from "../node/image-folders.js";
import { readStructures, writeStructures } from "../node/structures.js";
import type { CommonFlags } from "./flags.js";
import { warn } from "./output.js";

export function readAll(path: string, { elements }: CommonFlags): Promise<Molecule[]> {
  return readStructures(path, { onWarning: warn, elements });
}

export function save(path: string, frames: Frames): Promise<void> {
  return writeStructures(path, frames, { onWarning: warn });
}

/** A file's structure. Of several frames it takes the last, as ASE does, since that ends a relaxation. */
export async function readOne(path: string, flags: CommonFlags): Promise<Molecule> {
  const frames = await readAll(path, flags);
  if (frames.length > 1) warn(`${path} holds ${frames.length} frames; the last one is used.`);
  return plainFrames(frames.slice(-1), warn)[0];
}

/** One frame from each of several files, or every frame of one. */
export async function readPath(start: string, others: string[], flags: CommonFlags): Promise<Molecule[]> {
  if (others.length > 0) {
    const frames = [];
    for (const path of [start, ...others]) frames.push(await readOne(path, flags));
    return frames;
  }
  const frames = plainFrames(await readAll(start, flags), warn);
  if (frames.length < 2)
    throw new InputError(`${start} holds one structure, and a path needs two ends. Name a second file.`);
  if (!isFolder(start)) frames.forEach((frame, index) => (frame.name = `frame ${index} of ${start}`));
  return frames;
}
