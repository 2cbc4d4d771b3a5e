import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { type Frames, plainFrames } from "../formats/frames.js";
import { formatToWrite } from "../formats/identify.js";
import type { Molecule } from "../molecule/molecule.js";
import { checkWritable, replaceFile } from "../node/files.js";
import { isFolder } from "../node/image-folders.js";
import { readStructures, writeStructures } from "../node/structures.js";
import type { PathResult } from "../report/specifics.js";
import type { CommonFlags, PathFlags } from "./flags.js";
import { warn } from "./output.js";
import { inFlags } from "./wording.js";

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

/** Refuses, before a long run, an output that could not be written after it. */
export async function checkOutput(path: string | undefined, manyFrames: boolean): Promise<void> {
  if (path === undefined) return;
  if (isFolder(path)) return checkWritable(existsSync(path) ? join(path, "POSCAR") : resolve(path));
  const { label, written } = formatToWrite(path);
  if (manyFrames && !written.manyFrames) {
    throw new InputError(
      `${path}: a ${label} file holds one structure, not a path. Name an .xyz file, or a folder such as neb/ for a POSCAR of each frame.`,
    );
  }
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
  const [{ pageOf }, { viewDataOf }] = [
    await import("../report/write.js"),
    await import("../report/data.js"),
  ];
  const smiles = "smiles" in result && result.smiles;
  const drawing = smiles
    ? await (await import("../workflows/smiles/draw.js")).drawReaction(smiles)
    : undefined;
  const paths = process.argv.slice(2).filter((argument) => existsSync(argument));
  const worded = {
    message: result.message && inFlags(result.message),
    warnings: result.warnings.map(inFlags),
  };
  await replaceFile(report, [pageOf(viewDataOf({ ...result, ...worded }, { units, mode, drawing, paths }))]);
}
