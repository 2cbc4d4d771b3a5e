import { FEATURES } from "../formats/features.js";
import { type Frames, checkFrames } from "../formats/frames.js";
import { formatToWrite, parseStructures } from "../formats/registry.js";
import type { Molecule } from "../molecule/molecule.js";
import { MAX_FILE_BYTES, type ReadOptions } from "../text/decode.js";
import { readLongPdb } from "./long-pdb.js";
import { readBytes, replaceFile } from "./files.js";

/**
 * Every structure in a file, which may be gzipped. Its name, or else its content, tells the format.
 * @throws InputError, with the file and line, if it is missing or damaged.
 */
export async function readStructures(
  path: string,
  { onWarning }: Pick<ReadOptions, "onWarning"> = {},
): Promise<Molecule[]> {
  const options = { name: path, onWarning };
  return readLongPdb(path, options) ?? parseStructures(await readBytes(path, MAX_FILE_BYTES), options);
}

/**
 * Writes in the format that the name asks for, gzipped if it ends in `.gz`. A failure leaves an existing file whole.
 * `onWarning`, by default `console.warn`, hears of what the format cannot hold.
 * @throws InputError if the format cannot hold the structures, or the file cannot be written.
 */
export async function writeStructures(
  path: string,
  molecules: Frames,
  { onWarning = console.warn }: Pick<ReadOptions, "onWarning"> = {},
): Promise<void> {
  const format = formatToWrite(path);
  const chunks = format.write(molecules);
  const [first] = checkFrames(molecules);
  const lost = format.lacks.filter((feature) => FEATURES[feature](first));
  if (lost.length > 0) onWarning(`${path}: the ${format.label} format does not keep ${lost.join(", or ")}.`);
  if (!/\.gz$/i.test(path)) return replaceFile(path, chunks);
  const { gzipSync } = await import("node:zlib");
  return replaceFile(path, [gzipSync(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))))]);
}
