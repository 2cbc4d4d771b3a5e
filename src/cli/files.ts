import { InputError } from "../errors.js";
import type { Frames } from "../formats/frames.js";
import { formatToWrite } from "../formats/registry.js";
import type { Molecule } from "../molecule/molecule.js";
import { checkWritable, replaceFile } from "../node/files.js";
import { readStructures, writeStructures } from "../node/structures.js";
import type { PathResult } from "../report/data.js";
import type { PathFlags } from "./flags.js";
import { warn } from "./output.js";
import { inFlags } from "./wording.js";

export function readAll(path: string): Promise<Molecule[]> {
  return readStructures(path, { onWarning: warn });
}

export function save(path: string, frames: Frames): Promise<void> {
  return writeStructures(path, frames, { onWarning: warn });
}

/** A file's structure. Of several frames it takes the last, as ASE does, since that ends a relaxation. */
export async function readOne(path: string): Promise<Molecule> {
  const frames = await readAll(path);
  if (frames.length > 1) warn(`${path} holds ${frames.length} frames; the last one is used.`);
  return frames[frames.length - 1];
}

/** The two ends from two files, or every frame of one. */
export async function readPath(start: string, end: string | undefined): Promise<Molecule[]> {
  if (end !== undefined) return [await readOne(start), await readOne(end)];
  const frames = await readAll(start);
  if (frames.length < 2)
    throw new InputError(`${start} holds one structure, and a path needs two ends. Name a second file.`);
  frames.forEach((frame, index) => (frame.name = `frame ${index} of ${start}`));
  return frames;
}

/** Refuses, before a long run, an output that could not be written after it. */
export async function checkOutput(path: string | undefined, manyFrames: boolean): Promise<void> {
  if (path === undefined) return;
  const format = formatToWrite(path);
  if (manyFrames && !format.manyFrames)
    throw new InputError(
      `${path}: a ${format.label} file holds one structure, not a path. Name an .xyz file.`,
    );
  await checkWritable(path);
}

export async function checkPathOutputs({ output, report }: PathFlags): Promise<void> {
  await checkOutput(output, true);
  if (report !== undefined) await checkWritable(report);
}

export async function savePath(
  { output, report, units }: PathFlags,
  result: PathResult,
  mode?: number,
): Promise<void> {
  if (output !== undefined)
    await save(
      output,
      "frames" in result ? result.frames : (await import("../report/data.js")).framesOf(result, mode),
    );
  if (report === undefined) return;
  const { writeReport } = await import("../report/write.js");
  const worded = {
    message: result.message && inFlags(result.message),
    warnings: result.warnings.map(inFlags),
  };
  await replaceFile(report, [writeReport({ ...result, ...worded }, { units, mode })]);
}
