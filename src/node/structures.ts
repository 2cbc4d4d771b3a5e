import type { Frames } from "../formats/frames.js";
import { formatToWrite, parseStructures } from "../formats/registry.js";
import type { Molecule } from "../molecule/molecule.js";
import { MAX_FILE_BYTES } from "../text/decode.js";
import { readBytes, replaceFile } from "./files.js";

/**
 * Every structure in a file, which may be gzipped. Its name, or else its content, tells the format.
 * @throws InputError, with the file and line, if it is missing or damaged.
 */
export async function readStructures(path: string): Promise<Molecule[]> {
  return parseStructures(await readBytes(path, MAX_FILE_BYTES), { name: path });
}

/**
 * Writes in the format that the name asks for, gzipped if it ends in `.gz`. A failure leaves an existing file whole.
 * @throws InputError if the format cannot hold the structures, or the file cannot be written.
 */
export async function writeStructures(path: string, molecules: Frames): Promise<void> {
  const chunks = formatToWrite(path).write(molecules);
  if (!/\.gz$/i.test(path)) return replaceFile(path, chunks);
  const { gzipSync } = await import("node:zlib");
  return replaceFile(path, [gzipSync(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))))]);
}
