// Cells as crystallographers give them: three lengths, and three angles in degrees.
import { type Mat3, determinant } from "../math/mat3.js";
import { units } from "../molecule/units.js";
import { cross, dot, length, pointAt } from "../math/vec3.js";

/** Vectors with a along x and b in the xy plane, or undefined if the six numbers make no cell. */
export function cellFromParameters([a, b, c, ...angles]: number[]): number[] | undefined {
  const [cosAlpha, cosBeta, cosGamma] = angles.map((degrees) =>
    degrees === 90 ? 0 : Math.cos(degrees * units.degree),
  );
  const sinGamma = Math.sqrt(1 - cosGamma ** 2);
  const y = (cosAlpha - cosBeta * cosGamma) / sinGamma;
  const z = Math.sqrt(1 - cosBeta ** 2 - y ** 2);
  return Math.min(a, b, c) > 0 && z * sinGamma > 1e-6
    ? [a, 0, 0, b * cosGamma, b * sinGamma, 0, c * cosBeta, c * y, c * z]
    : undefined;
}

export function parametersOfCell(cell: Mat3): number[] {
  const [a, b, c] = [0, 1, 2].map((row) => pointAt(cell, row));
  return [
    ...[a, b, c].map(length),
    ...[
      [b, c],
      [a, c],
      [a, b],
    ].map(([u, v]) => Math.atan2(length(cross(u, v)), dot(u, v)) / units.degree),
  ];
}

/** Entries that come from no crystal give a cell of 1 Å, or of zeros. */
export function isPlaceholder(parameters: number[]): boolean {
  return parameters.slice(0, 3).every((edge) => edge === 0 || edge === 1);
}

/** Only in P 1 do a file's atoms fill their cell, so only then is the structure periodic as it stands. */
export function fillsCell(spaceGroup = ""): boolean {
  return /^(P ?1)?$/.test(spaceGroup);
}

/** Whether a lies along x and b in the xy plane, as in a cell made from lengths and angles. */
export function isUpright(cell: Float64Array): boolean {
  return [1, 2, 5].every((k) => Math.abs(cell[k]) < 1e-9) && cell[0] > 0 && cell[4] > 0;
}

/** A right-handed cell turned upright, or undefined if it needs no turn or none would do. */
export function uprightCell(cell: Float64Array): number[] | undefined {
  return isUpright(cell) || !(determinant(cell) > 0) ? undefined : cellFromParameters(parametersOfCell(cell));
}
