// Which format a file has. A new format needs an entry here, and its reader in registry.ts.
import { InputError } from "../errors.js";
import { type Source, decodeBytes, toBytes, unpacked } from "../text/decode.js";
import type { Feature } from "./features.js";
import { foreignByContent, foreignByName, notRead } from "./foreign.js";

export interface Format {
  label: string;
  /** Matches the file's name, less any .gz. */
  names: RegExp;
  /** Matches the start of its text. */
  content?: RegExp;
  /** Whether the name decides, whatever the content. */
  byName?: boolean;
  /** Only for a format that is written: whether one file holds a whole path, and what it cannot hold. */
  written?: { manyFrames: boolean; lacks: Feature[] };
}

const BIOPOLYMER: Feature[] = ["residues and atom names", "bonds"];
const PER_ATOM: Feature[] = ["frozen flags", "masses", "extra columns"];
const IN_MOLFILE: Feature[] = ["residues and atom names", "frozen flags", "extra columns", "the cell"];
const IN_INPUT: Feature[] = [...BIOPOLYMER, "the cell"];

const TABLE = {
  traj: { label: "ASE's trajectory", names: /\.traj$/i },
  dump: {
    label: "LAMMPS dump",
    names: /\.(dump|lammpstrj|lammpsdump)$|^dump\.(?!.*(xyz|pdb|cif|vasp)$)/i,
    content: /^\s*ITEM:\s/,
  },
  sdf: {
    label: "SDF",
    names: /\.sdf?$/i,
    content: /^(.*\n){0,8}[ \t\d]+V[23]000\s*\n/,
    written: { manyFrames: true, lacks: IN_MOLFILE },
  },
  mol: { label: "MOL", names: /\.(mol|mdl)$/i, written: { manyFrames: false, lacks: IN_MOLFILE } },
  data: {
    label: "LAMMPS data",
    names: /\.(data|lmp|lammps|lammps-data)$/i,
    content: /^[ \t]*\d+[ \t]+atom[ \t]+types\b/m,
    written: {
      manyFrames: false,
      lacks: [...BIOPOLYMER, "frozen flags", "open axes", "the cell's orientation", "the charge and spin"],
    },
  },
  con: { label: "eOn", names: /\.con(vel)?$/i, content: /^\s*Coordinates\s+of\s+Component/im },
  orca: {
    label: "ORCA input",
    names: /\.(inp|orca|orcainp)$/i,
    content: /^[ \t]*\*[ \t]*(xyz|int|internal|gzmt)(file)?[ \t]+[+-]?\d/im,
    written: { manyFrames: true, lacks: IN_INPUT },
  },
  gaussian: {
    label: "Gaussian input",
    names: /\.(gjf|com|gau|gjc)$/i,
    content: /^(\s*[%!].*\n)*\s*#.*\n(.*\n){1,12}?[ \t]*[+-]?\d+[ \t,]+\d+[ \t]*\n[ \t]*[A-Z]/,
    written: { manyFrames: true, lacks: IN_INPUT },
  },
  cif: {
    label: "CIF",
    names: /\.cif$/i,
    content: /^data_\S*\s+[#_l]/m,
    byName: true,
    written: {
      manyFrames: true,
      lacks: [...BIOPOLYMER, ...PER_ATOM, "open axes", "the cell's orientation", "the charge and spin"],
    },
  },
  mmcif: { label: "mmCIF", names: /\.mmcif$/i, byName: true },
  pdb: {
    label: "PDB",
    names: /\.(pdb\d*|ent)$/i,
    content: /^(ATOM {2}|HETATM|HEADER|CRYST1|REMARK|MODEL )/m,
    byName: true,
    written: {
      manyFrames: true,
      lacks: [
        ...PER_ATOM,
        "coordination bonds",
        "open axes",
        "the cell's orientation",
        "a spin, or a charge that lies on no atom",
      ],
    },
  },
  allxyz: {
    label: "allxyz",
    names: /\.allxyz$/i,
    written: { manyFrames: true, lacks: [...BIOPOLYMER, ...PER_ATOM, "the cell", "the charge and spin"] },
  },
  xyz: { label: "XYZ", names: /\.(xyz|extxyz|trj)$/i, written: { manyFrames: true, lacks: BIOPOLYMER } },
  xdatcar: { label: "XDATCAR", names: /XDATCAR/i },
  poscar: {
    label: "POSCAR",
    names: /\.(vasp|poscar)$|(POS|CONT)CAR/i,
    content: /^.*\n[ \t]*-?[\d.][^\n]*\n([ \t]*(-?[\d.]\S*[ \t]+){2}-?[\d.]\S*[ \t]*\n){3}/,
    byName: true,
    written: {
      manyFrames: false,
      lacks: [...BIOPOLYMER, "masses", "extra columns", "open axes", "the charge and spin"],
    },
  },
} satisfies Record<string, Format>;

export type FormatKey = keyof typeof TABLE;
export const FORMATS: Record<FormatKey, Format> = TABLE;
const KEYS = Object.keys(FORMATS) as FormatKey[];

/** A count, a comment and an atom. */
const XYZ_START = /^\s*\d+[ \t]*\n.*\n(?!.*V[23]000)[ \t]*\w+([ \t,]+-?[\d.]\S*){3}/;
const HEAD = 16384;

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/\.gz$/i, "");
}

const byName = (name: string) => KEYS.find((key) => FORMATS[key].names.test(name));

/** A file's format and its unpacked bytes. @throws InputError for a known format that is not read. */
export function identify(source: Source, path: string | undefined): { key: FormatKey; bytes: Uint8Array } {
  const [place, name] = [path ?? "The file", baseName(path ?? "")];
  const raw = unpacked(source, place);
  if (/^(- of Ulm|AFFormat|PickleTr)/.test(String.fromCharCode(...raw.subarray(0, 8))))
    return { key: "traj", bytes: raw };
  const named = byName(name);
  const foreignName = named ? undefined : foreignByName(name);
  let bytes: Uint8Array;
  try {
    bytes = toBytes(raw, place);
  } catch (error) {
    throw foreignName?.[2] ? notRead(place, foreignName) : error;
  }
  if (named && FORMATS[named].byName) return { key: named, bytes };
  if (XYZ_START.test(decodeBytes(bytes.subarray(0, 512)))) return { key: "xyz", bytes };
  // Long lines are cut, which bounds the time of the patterns.
  const head = decodeBytes(bytes.subarray(0, HEAD))
    .replace(/\r+\n?/g, "\n")
    .replace(/^(.{200}).+/gm, "$1")
    .replace(/\n\s*\n/g, "\n\n");
  if (XYZ_START.test(head)) return { key: "xyz", bytes };
  const counted = /^\s*\d+\s*\n/.test(head) && (named === "xyz" || !named);
  const key = KEYS.find((key) => FORMATS[key].content?.test(head) && !(counted && named && key !== "sdf"));
  const foreign = key || counted ? undefined : (foreignByContent(head) ?? foreignName);
  if (foreign) throw notRead(place, foreign);
  return { key: key ?? named ?? "xyz", bytes };
}

/** The format that a name asks for; XYZ if it asks for none. */
export function formatToWrite(path: string): Format & Required<Pick<Format, "written">> & { key: FormatKey } {
  const name = baseName(path);
  const named = byName(name);
  const foreign = named ? undefined : foreignByName(name);
  const key = named ?? (foreign ? undefined : "xyz");
  const { written, label = foreign?.[0] } = key ? FORMATS[key] : ({} as Partial<Format>);
  if (key && written) return { ...FORMATS[key], written, key };
  throw new InputError(
    `${path}: the name asks for ${label}, a format that cannot be written. Choose .xyz, .sdf, .mol, .pdb, .cif, .data, .allxyz, .gjf, .inp or POSCAR; "ase convert" or "obabel" makes others from those.`,
  );
}
