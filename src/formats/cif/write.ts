// Core CIF in P 1, with one block a frame.
import { InputError } from "../../errors.js";
import { determinant, inverse, rowTimes } from "../../math/mat3.js";
import { pointAt } from "../../math/vec3.js";
import { boxOf } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { parametersOfCell } from "../crystal.js";
import { type Frames, plainFrames } from "../frames.js";
import { CELL_ITEMS } from "./crystal.js";

const SITE_ITEMS = ["label", "type_symbol", "fract_x", "fract_y", "fract_z", "occupancy"];

function formatBlock({ cell, pbc, name, symbols, positions, title }: Molecule, index: number): string {
  if (!cell || !pbc.includes(true)) {
    throw new InputError(
      `${name ?? "The structure"} is not periodic, and CIF is written only for a crystal whose atoms fill its cell. Write PDB or XYZ.`,
    );
  }
  boxOf({ cell, pbc: [true, true, true], name });
  // Lengths and angles make a right-handed cell, in which a left-handed one's fractions would give the mirror image.
  const toScaled = inverse(cell.map((value) => value * Math.sign(determinant(cell))));
  const label = title.replace(/[^ -~]|'/g, " ").trim();
  const lines = [
    `data_frame${index}`,
    ...(label ? [`_chemical_name_common '${label}'`] : []),
    ...parametersOfCell(cell).map((value, k) => `_cell_${CELL_ITEMS[k]} ${value.toFixed(12)}`),
    "_symmetry_space_group_name_H-M 'P 1'",
    "_symmetry_Int_Tables_number 1",
    "loop_\n_symmetry_equiv_pos_as_xyz\n'x, y, z'\nloop_",
    ...SITE_ITEMS.map((item) => `_atom_site_${item}`),
    ...symbols.map((symbol, atom) => {
      const fractions = rowTimes(pointAt(positions, atom), toScaled).map((value) => value.toFixed(14));
      return `${symbol}${atom + 1} ${symbol} ${fractions.join(" ")} 1`;
    }),
  ];
  return `${lines.join("\n")}\n\n`;
}

export function cifChunks(frames: Frames): string[] {
  return plainFrames(frames).map(formatBlock);
}
