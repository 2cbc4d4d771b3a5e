import { InputError } from "../errors.js";
import { FEATURES } from "../formats/features.js";
import { type Frames, checkFrames, plainFrames } from "../formats/frames.js";
import { formatToWrite, identify } from "../formats/identify.js";
import { readPoscar } from "../formats/poscar/read.js";
import { writePoscar } from "../formats/poscar/write.js";
import { readXyz } from "../formats/xyz/read.js";
import { xyzChunks } from "../formats/xyz/write.js";
import type { Molecule } from "../molecule/molecule.js";
import { MAX_FILE_BYTES, type ReadOptions } from "../text/decode.js";
import { readBytes, replaceFile } from "./files.js";
import { imageFiles, isFolder, writeImages } from "./image-folders.js";

/** The rarer formats load on use, for a quick start. */
const registry = () => import("../formats/registry.js");

/**
 * Every structure in a file, which may be gzipped, or in folders 00/POSCAR, 01/POSCAR and so on. A file's name and
 * content tell the format.
 * @throws InputError, with the file and line, if it is missing or damaged.
 */
export async function readStructures(
  path: string,
  { onWarning = console.warn, elements }: Omit<ReadOptions, "name"> = {},
): Promise<Molecule[]> {
  const options = { name: path, onWarning, elements };
  if (isFolder(path)) {
    const images = [];
    for (const file of imageFiles(path, onWarning)) images.push((await readStructures(file, options))[0]);
    return images;
  }
  const long = /\.(pdb\d*|ent)$/i.test(path) && (await import("./long-pdb.js")).readLongPdb(path, options);
  if (long) return long;
  const { key, bytes } = identify(await readBytes(path, MAX_FILE_BYTES), path);
  return (key === "xyz" ? readXyz : key === "poscar" ? readPoscar : (await registry()).READERS[key])(
    bytes,
    options,
  );
}

/** The text of each file that a name asks for: one, or in a folder one a frame. Adds what the format cannot hold to `lost`. */
async function formatted(
  path: string,
  molecules: Frames,
  lost: Set<string>,
  onWarning: (message: string) => void,
) {
  const folder = isFolder(path);
  const { key, label, written } = formatToWrite(folder ? "POSCAR" : path);
  const frames = key === "pdb" ? checkFrames(molecules) : plainFrames(molecules, onWarning);
  for (const feature of written.lacks) if (FEATURES[feature](frames[0])) lost.add(feature);
  const write = key === "xyz" ? xyzChunks : (await registry()).WRITERS[key];
  const chunks = folder
    ? frames.map((frame) => writePoscar(frame))
    : (write?.(frames, (what) => lost.add(what)) ?? []);
  return { folder, label, chunks };
}

/** Throws now what writing structures like this one would throw later, as for a molecule in a crystal's format. */
export async function checkFormatHolds(path: string, sample: Molecule): Promise<void> {
  if (!isFolder(path) && formatToWrite(path).key === "xyz") return;
  try {
    Array.from((await formatted(path, sample, new Set(), () => {})).chunks);
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

/**
 * Writes in the format that the name asks for, gzipped if it ends in `.gz`; a folder gets 00/POSCAR and so on. A failure
 * leaves an existing file whole. `onWarning`, by default `console.warn`, hears of what the format cannot hold.
 * @throws InputError if the format cannot hold the structures, or the file cannot be written.
 */
export async function writeStructures(
  path: string,
  molecules: Frames,
  { onWarning = console.warn }: Pick<ReadOptions, "onWarning"> = {},
): Promise<void> {
  const lost = new Set<string>();
  const { folder, label, chunks } = await formatted(path, molecules, lost, onWarning);
  if (folder) await writeImages(path, [...chunks]);
  else if (!/\.gz$/i.test(path)) await replaceFile(path, chunks);
  else {
    const { gzipSync } = await import("node:zlib");
    await replaceFile(path, [gzipSync(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))))]);
  }
  if (lost.size > 0) onWarning(`${path}: the ${label} format does not keep ${[...lost].join(", or ")}.`);
}
