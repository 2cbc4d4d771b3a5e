import { InputError } from "../../errors.js";
import { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import type { ForceFieldSetup } from "../../wasm/force-field.js";
import { builtIn } from "../built-in.js";
import { openForceField, typesOf } from "../force-field.js";
import { type EamTables, readEam } from "./read.js";
import type { SyncPotential } from "../potential.js";

/**
 * Writes the four coefficients of each cubic piece, `stride` apart. The slopes at the knots are the finite
 * differences that LAMMPS and DYNAMO use, since the files were fitted through them.
 */
function writePieces(out: Float64Array, at: number, stride: number, values: Float64Array): void {
  const last = values.length - 1;
  const slope = (k: number) => {
    if (k === 0) return values[1] - values[0];
    if (k === last) return values[last] - values[last - 1];
    if (k === 1 || k === last - 1) return (values[k + 1] - values[k - 1]) / 2;
    return (values[k - 2] - values[k + 2] + 8 * (values[k + 1] - values[k - 1])) / 12;
  };
  for (let k = 0; k < last; k++, at += 4 * stride) {
    const rise = values[k + 1] - values[k];
    const here = slope(k);
    const next = slope(k + 1);
    out[at] = values[k];
    out[at + stride] = here;
    out[at + 2 * stride] = 3 * rise - 2 * here - next;
    out[at + 3 * stride] = here + next - 2 * rise;
  }
}

/** The kernel's tables for some of a file's elements. */
function kernelParameters(tables: EamTables, chosen: number[]): Float64Array {
  const radialPieces = tables.pair[0][0].length - 1;
  const densityPieces = tables.embedding[0].length - 1;
  const header = [radialPieces, tables.radialStep, densityPieces, tables.densityStep, tables.maxDensity, 0];
  const out = new Float64Array(
    header.length + chosen.length * (4 * densityPieces + 8 * radialPieces * chosen.length),
  );
  out.set(header);
  let at = header.length;
  for (const element of chosen) {
    writePieces(out, at, 1, tables.embedding[element]);
    at += 4 * densityPieces;
  }
  for (const first of chosen) {
    for (const second of chosen) {
      writePieces(out, at, 2, tables.density[second][first]);
      writePieces(out, at + 1, 2, tables.pair[Math.max(first, second)][Math.min(first, second)]);
      at += 8 * radialPieces;
    }
  }
  return out;
}

/**
 * The embedded-atom potential of a `.eam`, `.eam.alloy` or `.eam.fs` file, told apart by their content and
 * interpolated as in LAMMPS. Atoms are matched to the file by element.
 * @throws InputError, with the line, if the file is damaged.
 */
export function eam(file: Source, options: ReadOptions = {}): SyncPotential {
  const tables = readEam(file, options.name ?? "The EAM file");
  const fit = (molecule: Molecule): ForceFieldSetup => {
    const { symbols, types } = typesOf(molecule, tables.symbols, tables.name);
    const twice = symbols.find(
      (symbol) => tables.symbols.indexOf(symbol) !== tables.symbols.lastIndexOf(symbol),
    );
    if (twice) {
      throw new InputError(
        `${tables.name} has several tables for ${twice}, and atoms are matched to tables by element alone. Keep one, or use LAMMPS through ipi.`,
      );
    }
    const parameters = kernelParameters(
      tables,
      symbols.map((symbol) => tables.symbols.indexOf(symbol)),
    );
    return {
      entry: "eamEvaluate",
      manyBody: true,
      cutoff: tables.cutoff,
      parameters,
      types,
      typeCount: symbols.length,
    };
  };
  // A checkpoint knows the file by its answers, and not by its name, so that it may be moved.
  return builtIn({ name: "eam", settings: {}, fit, open: openForceField });
}
