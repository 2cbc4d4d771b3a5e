// The reader and the writer of each format.
import type { Molecule } from "../molecule/molecule.js";
import type { ReadOptions, Source } from "../text/decode.js";
import { readMmcif } from "./cif/read.js";
import { cifChunks } from "./cif/write.js";
import { readCon } from "./con/read.js";
import type { Frames } from "./frames.js";
import { type FormatKey, identify } from "./identify.js";
import { readGaussian } from "./inputs/gaussian.js";
import { readOrca } from "./inputs/orca.js";
import { gaussianChunks, orcaChunks } from "./inputs/write.js";
import { readLammpsData } from "./lammps/data.js";
import { readLammpsDump } from "./lammps/dump.js";
import { lammpsDataChunks } from "./lammps/write.js";
import { readPdb } from "./pdb/read.js";
import { pdbChunks } from "./pdb/write.js";
import { readPoscar } from "./poscar/read.js";
import { writePoscar } from "./poscar/write.js";
import { readSdf } from "./sdf/read.js";
import { molChunks, sdfChunks } from "./sdf/write.js";
import { readTraj } from "./traj/read.js";
import { readXyz } from "./xyz/read.js";
import { allxyzChunks, xyzChunks } from "./xyz/write.js";

export const READERS: Record<FormatKey, (source: Source, options: ReadOptions) => Molecule[]> = {
  traj: readTraj,
  dump: readLammpsDump,
  sdf: readSdf,
  mol: readSdf,
  data: readLammpsData,
  con: readCon,
  orca: readOrca,
  gaussian: readGaussian,
  cif: readMmcif,
  mmcif: readMmcif,
  pdb: readPdb,
  allxyz: readXyz,
  xyz: readXyz,
  xdatcar: readPoscar,
  poscar: readPoscar,
};

/** @param onLoss Hears of what a structure loses that the format's list of lacking features cannot foresee. */
type Writer = (frames: Frames, onLoss: (what: string) => void) => Iterable<string>;

export const WRITERS: Partial<Record<FormatKey, Writer>> = {
  sdf: sdfChunks,
  mol: molChunks,
  data: lammpsDataChunks,
  cif: cifChunks,
  gaussian: gaussianChunks,
  orca: orcaChunks,
  pdb: pdbChunks,
  allxyz: allxyzChunks,
  xyz: xyzChunks,
  poscar: (frames) => [writePoscar(frames)],
};

/**
 * The structures of a file in any known format, chosen by its name and its content.
 * @throws InputError, with the line, if the file is damaged.
 */
export function parseStructures(source: Source, options: ReadOptions = {}): Molecule[] {
  const { key, bytes } = identify(source, options.name);
  return READERS[key](bytes, options);
}
