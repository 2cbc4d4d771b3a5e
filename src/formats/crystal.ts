// Cells as crystallographers give them: three lengths, and three angles in degrees.
import { IDENTITY, type Mat3, determinant, inverse, product, transpose } from "../math/mat3.js";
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
  return /^(P ?1(\s{2,}\d+)?|1)?$/i.test(spaceGroup.trim());
}

/** Whether a lies along x and b in the xy plane, as in a cell made from lengths and angles. */
export function isUpright(cell: Float64Array): boolean {
  return [1, 2, 5].every((k) => Math.abs(cell[k]) < 1e-9) && cell[0] > 0 && cell[4] > 0;
}

/** A right-handed cell turned upright, or undefined if it needs no turn or none would do. */
export function uprightCell(cell: Float64Array): number[] | undefined {
  return isUpright(cell) || !(determinant(cell) > 0) ? undefined : cellFromParameters(parametersOfCell(cell));
}

/**
 * A cell turned as a file's fractionalisation matrix says (PDB's SCALEn), or undefined if that is of another cell.
 * The matrix has too few digits to give the lengths and angles themselves.
 */
export function orientedCell(cell: number[], fractionalise: Mat3): number[] | undefined {
  let turn = product(inverse(cell), transpose(inverse(fractionalise)));
  const offBy = (m: Mat3) => Math.max(...IDENTITY.map((one, k) => Math.abs(m[k] - one)));
  if (!(offBy(product(turn, transpose(turn))) < 0.01 && determinant(turn) > 0)) return undefined;
  if (offBy(turn) < 2e-3) return cell;
  // Newton's iteration for the nearest rotation.
  for (let step = 0; step < 4; step++)
    turn = transpose(inverse(turn)).map((value, k) => (value + turn[k]) / 2);
  return product(cell, turn);
}
