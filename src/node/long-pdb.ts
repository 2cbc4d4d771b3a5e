import { closeSync, openSync, readSync, statSync } from "node:fs";
import { PdbReader } from "../formats/pdb/read.js";
import { Records } from "../formats/pdb/record.js";
import type { Molecule } from "../molecule/molecule.js";
import { MAX_FILE_BYTES, type ReadOptions } from "../text/decode.js";
import { fileError } from "./files.js";

const PIECE = 2 ** 18;
const LF = 10;

/** Returns a function that gives the file's next whole lines, through one buffer. */
function lineReader(file: number): () => Uint8Array {
  const buffer = new Uint8Array(PIECE);
  let position = 0;
  return () => {
    const length = readSync(file, buffer, 0, PIECE, position);
    const end = length < PIECE ? length : buffer.lastIndexOf(LF) + 1 || length;
    position += end;
    return buffer.subarray(0, end);
  };
}

/** Reads a long PDB file of plain text without holding its bytes, which would double the memory. Otherwise undefined. */
export function readLongPdb(path: string, options: ReadOptions): Molecule[] | undefined {
  let file: number | undefined;
  try {
    const { size } = statSync(path);
    if (size < 2 * PIECE || size > MAX_FILE_BYTES) return undefined;
    file = openSync(path, "r");
    const head = String.fromCharCode(...lineReader(file)().subarray(0, 512));
    return /^[ -~]{3}[^\0]*\n/.test(head)
      ? new PdbReader(new Records({ size, next: lineReader(file) }, path), options).read()
      : undefined;
  } catch (cause) {
    throw fileError(path, "read", cause);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
