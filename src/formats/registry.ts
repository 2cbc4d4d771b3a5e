// Which reader or writer a file gets. A new format needs one entry here.
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { type ReadOptions, type Source, decodeBytes, toBytes } from "../text/decode.js";
import type { Frames } from "./frames.js";
import type { Feature } from "./features.js";
import { readMmcif } from "./cif/read.js";
import { readPdb } from "./pdb/read.js";
import { pdbChunks } from "./pdb/write.js";
import { readPoscar } from "./poscar/read.js";
import { writePoscar } from "./poscar/write.js";
import { readXyz } from "./xyz/read.js";
import { xyzChunks } from "./xyz/write.js";

export interface Format {
  label: string;
  /** Matches the file's name, less any .gz. */
  names: RegExp;
  /** Matches the start of its text, for a name that tells nothing. */
  content: RegExp;
  read(source: Source, options: ReadOptions): Molecule[];
  write?(frames: Frames): Iterable<string>;
  /** Whether one file holds a whole path. */
  manyFrames: boolean;
  /** What it cannot hold. */
  lacks: Feature[];
}

const XYZ: Format = {
  label: "XYZ",
  names: /\.(xyz|extxyz|trj)$/i,
  content: /^/,
  read: readXyz,
  write: xyzChunks,
  manyFrames: true,
  lacks: ["residues and atom names", "bonds"],
};

const FORMATS: readonly Format[] = [
  {
    label: "mmCIF",
    names: /\.(mm)?cif$/i,
    content: /^data_\S*\s+[#_l]/m,
    read: readMmcif,
    manyFrames: true,
    lacks: [],
  },
  {
    label: "PDB",
    names: /\.(pdb\d*|ent)$/i,
    content: /^(ATOM {2}|HETATM|HEADER|CRYST1|REMARK|MODEL )/m,
    read: readPdb,
    write: pdbChunks,
    manyFrames: true,
    lacks: ["frozen flags", "masses", "extra columns", "open axes", "the cell's orientation"],
  },
  {
    label: "POSCAR",
    names: /\.(vasp|poscar)$|(POS|CONT)CAR(?!.*\.(xyz|extxyz|pdb|cif)$)/i,
    content: /^.*\r?\n[ \t]*-?[\d.][^\n]*\n([ \t]*(-?[\d.]\S*[ \t]+){2}-?[\d.]\S*[ \t]*\r?\n){3}/,
    read: readPoscar,
    write: (frames) => [writePoscar(frames)],
    manyFrames: false,
    lacks: ["residues and atom names", "bonds", "masses", "extra columns", "open axes"],
  },
  XYZ,
];

/** Names that promise a format which is not here. Writing XYZ under one would mislead. */
const FOREIGN =
  /\.(mol|mol2|sdf|gro|traj|db|json|cube|dcd|xtc|trr|nc|data|lammpstrj|gjf|com|html?|zip|bz2|xz)$/i;

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/\.gz$/i, "");
}

/**
 * The structures of a file in any known format, chosen by its name or else by its content.
 * @throws InputError, with the line, if the file is damaged.
 */
export function parseStructures(source: Source, options: ReadOptions = {}): Molecule[] {
  const bytes = toBytes(source, options.name ?? "The file");
  const head = decodeBytes(bytes.subarray(0, 4096));
  const format =
    FORMATS.find(({ names }) => names.test(baseName(options.name ?? ""))) ??
    FORMATS.find(({ content }) => content.test(head));
  return (format ?? XYZ).read(bytes, options);
}

/** The format that a name asks for; XYZ if it asks for none. */
export function formatToWrite(path: string): Required<Format> {
  const name = baseName(path);
  const format = FORMATS.find(({ names }) => names.test(name)) ?? (FOREIGN.test(name) ? undefined : XYZ);
  if (format?.write) return format as Required<Format>;
  const known = FORMATS.filter(({ write }) => write).map(({ label }) => label);
  throw new InputError(
    `${path}: this format cannot be written. Choose a name for one of ${known.join(", ")}, such as path.xyz.`,
  );
}
