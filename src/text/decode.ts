// The one place where a file's bytes become text: gzip, byte-order marks, UTF-16 and legacy code pages.
import { Gunzip } from "fflate";
import { show } from "../checks.js";
import { InputError, messageOf } from "../errors.js";
import { crc32 } from "./crc32.js";

/** The content of a file. Bytes may be gzipped. */
export type Source = string | Uint8Array | ArrayBuffer;

export interface ReadOptions {
  /** What messages call the file. */
  name?: string;
  /** Hears of what was read with a doubt, or left out. Default: `console.warn`. */
  onWarning?: (message: string) => void;
  /** The element of each numbered type, from type 1 on, for a LAMMPS or VASP 4 file that names none. */
  elements?: readonly string[];
}

/** JavaScript's longest string is a little above this. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;
const CHUNK = 8192;

/** The most that so many packed bytes may give. Structure files shrink about fivefold, and bombs up to a thousandfold. */
function mostUnpacked(packed: number): number {
  return Math.min(MAX_FILE_BYTES, Math.max(2 * 2 ** 20, Math.min(250 * packed, 16 * 2 ** 20), 100 * packed));
}

function gunzip(packed: Uint8Array, name: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    size += chunk.length;
  });
  const damaged = (reason: string) =>
    new InputError(`${name}: the gzip data is truncated or damaged (${reason}). Fetch the file again.`);
  for (let at = 0; at < packed.length; at += CHUNK) {
    try {
      stream.push(packed.subarray(at, at + CHUNK), at + CHUNK >= packed.length);
    } catch (cause) {
      throw damaged(messageOf(cause));
    }
    if (size > mostUnpacked(at + CHUNK)) {
      throw new InputError(
        `${name}: this gzip file expands past the limit (500 MB, or 100 times its size). If it is sound, unpack or split it first.`,
      );
    }
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  // The trailer holds the checksum and the size of the last member.
  const trailer =
    packed.length >= 18 ? new DataView(packed.buffer, packed.byteOffset + packed.length - 8) : undefined;
  const lastSize = trailer?.getUint32(4, true) ?? Infinity;
  if (lastSize > size || crc32(bytes.subarray(size - lastSize)) !== trailer?.getUint32(0, true))
    throw damaged("wrong checksum");
  return bytes;
}

function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3]) return "utf-16be";
  return undefined;
}

/** How other binary files start, in Latin-1, with what they are and the way out. */
const BINARY: [start: RegExp, advice: string][] = [
  [/^BZh\d1AY/, "compressed by bzip2. Unpack it with bunzip2"],
  [/^\xfd7zXZ/, "compressed by xz. Unpack it with unxz"],
  [/^\x28\xb5\x2f\xfd/, "compressed by Zstandard. Unpack it with unzstd"],
  [/^.\x22\x4d\cX/s, "compressed by LZ4. Unpack it with unlz4"],
  [/^\c_\x9d/, "compressed by compress. Unpack it with gunzip"],
  [/^PK\cC\cD/, "a zip archive, or a spreadsheet. Unpack it with unzip, or save it as text"],
  [/^7z\xbc\xaf/, "a 7-Zip archive. Unpack it with 7z x"],
  [/^.{257}ustar/s, "a tar archive. Unpack it with tar xf"],
  [/^SQLite format 3/, "an SQLite database, such as ASE's. Convert it with: ase convert FILE out.xyz"],
  [/^(CDF[\cA\cB\cE]|\x89HDF)/, "a NetCDF or HDF5 file. Convert it with: ase convert FILE out.xyz"],
  [/^(.{4}CORD|\0\0\cG[\xc9\xcb])/s, "a DCD, TRR or XTC trajectory. Convert it to PDB with mdconvert"],
];

/** A file's bytes, unpacked. */
export function unpacked(source: Source, name: string): Uint8Array {
  if (typeof source === "string") return unpacked(new TextEncoder().encode(source), name);
  if (!ArrayBuffer.isView(source) && !(source instanceof ArrayBuffer)) {
    throw new InputError(
      `${name}: a reader takes the file's text or bytes, but it was given ${show(source)}.`,
    );
  }
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`${name}: the file is over the limit of 500 MB. Split it.`);
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, name) : bytes;
}

/** The same without a byte-order mark, in an encoding whose ASCII is one byte a character. */
export function toBytes(source: Source, name: string): Uint8Array {
  let bytes = unpacked(source, name);
  const start = String.fromCharCode(...bytes.subarray(0, 264));
  const known = BINARY.find(([pattern]) => pattern.test(start));
  if (known) throw new InputError(`${name}: this is not read, as it is ${known[1]}.`);
  const wide = wideEncoding(bytes);
  if (wide) bytes = new TextEncoder().encode(new TextDecoder(wide).decode(bytes));
  if (bytes.subarray(0, 256).includes(0)) {
    throw new InputError(`${name}: this is a binary file, not text in UTF-8 or UTF-16. Save it as text.`);
  }
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

let utf8: TextDecoder | undefined;

/** UTF-8, or else Windows-1252: outside ASCII, these formats hold only comments. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return (utf8 ??= new TextDecoder("utf-8", { fatal: true })).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function toText(source: Source, name: string): string {
  return typeof source === "string" ? source.replace(/^\uFEFF/, "") : decodeBytes(toBytes(source, name));
}
