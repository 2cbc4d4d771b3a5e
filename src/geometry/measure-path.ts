import { firstNonFinite, isList, knownOptions, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import type { Molecule } from "../molecule/molecule.js";
import { pointAt } from "../math/vec3.js";
import { measureLists } from "../wasm/constraints.js";
import { type MeasureOptions, chained, moleculeOf, notDefined } from "./measure.js";
import { checkMolecule } from "../molecule/check.js";

/**
 * Measures many coordinates in every frame. Each coordinate is two, three or four atom indices: a distance in Å, or
 * an angle or dihedral in radians. Returns one array a frame, with one value a coordinate.
 * @throws InputError, with the frame, where a coordinate is not defined.
 */
export function measurePath(
  frames: readonly Molecule[],
  coordinates: readonly (readonly number[])[],
  options: MeasureOptions = {},
): Float64Array[] {
  knownOptions(options, "measurePath", ["nearestImage"]);
  if (
    !Array.isArray(frames) ||
    !isList(coordinates) ||
    !coordinates.every((list) => isList(list) && list.length >= 2 && list.length <= 4)
  ) {
    throw new InputError(
      "measurePath takes an array of frames, and an array of coordinates, each of 2, 3 or 4 atom indices.",
    );
  }
  if (frames.length === 0) return [];
  const fewest = frames.reduce(
    (least: number, frame, k) => Math.min(least, checkMolecule(frame, `Frame ${k}`).atomCount),
    Infinity,
  );
  const atomsOf = (frame: Molecule, list: readonly number[]) => list.map((index) => frame.atomAt(index));
  const starts = [0];
  const atoms = coordinates.flatMap((list, k) => {
    for (const index of list) wholeNumber(index, "An atom's index, which starts at 0,", 0, fewest - 1);
    moleculeOf(atomsOf(frames[0], list));
    starts.push(starts[k] + list.length);
    return list;
  });
  const unwrapped = (frame: Molecule) => {
    const shiftOf = nearestImageShift(boxOf(frame));
    return coordinates.flatMap((list) =>
      chained(
        list.map((index) => pointAt(frame.positions, index)),
        shiftOf,
      ).flat(),
    );
  };
  const values = options.nearestImage
    ? measureLists({ starts, atoms: atoms.map((_, k) => k) }, frames.map(unwrapped))
    : measureLists(
        { starts, atoms },
        frames.map((frame) => frame.positions),
      );
  values.forEach((row, k) => {
    const bad = firstNonFinite(row);
    if (bad >= 0) throw notDefined(atomsOf(frames[k], coordinates[bad]), `In frame ${k}, the`);
  });
  return values;
}
