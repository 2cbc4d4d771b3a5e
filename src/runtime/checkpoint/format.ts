// The bytes of a checkpoint. docs/checkpoints.md describes them.
import { InputError } from "../../errors.js";
import { crc32 } from "../../text/crc32.js";
import type { Snapshot } from "./solver-state.js";

export const VERSION = 2;
const MAGIC = "birkhoff checkpoint\n";

export interface Header {
  version: number;
  job: string;
  settings: Record<string, string | number>;
  /** A built-in potential's name and parameters, or "the user's own". */
  potential: string;
  pbc: readonly boolean[];
  iterations: number;
  forceCalls: number;
}

export interface Stored {
  header: Header;
  arrays: Snapshot;
}

export function encodeCheckpoint({ header, arrays }: Stored): Uint8Array {
  const lengths = [...arrays].map(([name, values]) => [name, values.length]);
  const text = new TextEncoder().encode(`${MAGIC}${JSON.stringify({ ...header, arrays: lengths })}\n`);
  const bytes = new Uint8Array(
    [...arrays.values()].reduce((size, values) => size + values.byteLength, text.length + 4),
  );
  bytes.set(text);
  let at = text.length;
  for (const values of arrays.values()) {
    bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
    at += values.byteLength;
  }
  new DataView(bytes.buffer).setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

export function decodeCheckpoint(bytes: Uint8Array, name: string): Stored {
  const text = (from: number, to: number) => new TextDecoder().decode(bytes.subarray(from, to));
  const damaged = (cause: string) =>
    new InputError(
      `${name}: this checkpoint is damaged: ${cause}. Restore a copy, or start again without resuming.`,
    );
  if (text(0, MAGIC.length) !== MAGIC) throw damaged("it does not start as a birkhoff checkpoint does");
  let at = bytes.indexOf(10, MAGIC.length) + 1;
  let header: Header & { arrays: [string, number][] };
  try {
    header = JSON.parse(text(MAGIC.length, at));
  } catch {
    throw damaged("its header is truncated or unreadable");
  }
  if (header?.version > VERSION) {
    throw new InputError(
      `${name}: this checkpoint has format version ${header.version}, from a later birkhoff. Upgrade to read it.`,
    );
  }
  const end = bytes.length - 4;
  if (crc32(bytes.subarray(0, end)) !== new DataView(bytes.buffer, bytes.byteOffset).getUint32(end, true)) {
    throw damaged("its checksum is wrong, so it was truncated or changed");
  }
  const arrays: Snapshot = new Map();
  for (const [key, length] of header.arrays) {
    if (!(at + 8 * length <= end)) throw damaged(`the array ${key} runs past its end`);
    arrays.set(key, new Float64Array(new Uint8Array(bytes.subarray(at, (at += 8 * length))).buffer));
  }
  return { header, arrays };
}
