import { FEATURES } from "../formats/features.js";
import { type Frames, checkFrames, plainFrames } from "../formats/frames.js";
import { formatToWrite, identify } from "../formats/identify.js";
import { readPoscar } from "../formats/poscar/read.js";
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
  const folder = isFolder(path);
  const { key, label, written } = formatToWrite(folder ? "POSCAR" : path);
  const frames = key === "pdb" ? checkFrames(molecules) : plainFrames(molecules, onWarning);
  const chunks = folder
    ? []
    : ((key === "xyz" ? xyzChunks : (await registry()).WRITERS[key])?.(frames) ?? []);
  const lost = written.lacks.filter((feature) => FEATURES[feature](frames[0]));
  if (lost.length > 0) onWarning(`${path}: the ${label} format does not keep ${lost.join(", or ")}.`);
  if (folder) return writeImages(path, frames);
  if (!/\.gz$/i.test(path)) return replaceFile(path, chunks);
  const { gzipSync } = await import("node:zlib");
  return replaceFile(path, [gzipSync(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))))]);
}
