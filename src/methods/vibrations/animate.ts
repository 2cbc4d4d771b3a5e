import { wholeNumber } from "../../checks.js";
import { rowsOfThree } from "../../math/mat3.js";
import { length } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { NormalModes } from "./vibrations.js";

/** One period has this many frames, and moves an atom at most this far, in Å. */
export const SWING = { frames: 20, reach: 0.35 };

/** A mode's displacement at its furthest, for a picture. */
export function swingOf(mode: Float64Array): Float64Array {
  const longest = rowsOfThree(mode).reduce((most, move) => Math.max(most, length(move)), 0);
  return mode.map((value) => (SWING.reach * value) / longest);
}

/**
 * One period of a mode, as frames.
 * @throws InputError if there is no such mode.
 */
export function animateMode({ molecule, modes, frequencies }: NormalModes, index: number): Molecule[] {
  const swing = swingOf(modes[wholeNumber(index, "The mode", 0, modes.length - 1)]);
  return Array.from({ length: SWING.frames }, (_, frame) => {
    const copy = molecule.copy();
    copy.positions = copy.positions.map(
      (value, k) => value + swing[k] * Math.sin((2 * Math.PI * frame) / SWING.frames),
    );
    copy.info.set("frequency", frequencies[index]).delete("energy");
    copy.columns.delete("forces");
    return copy;
  });
}
