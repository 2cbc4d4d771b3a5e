import { knownOptions } from "../checks.js";
import { InputError } from "../errors.js";
import { type Mat3, product } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { type Vec3, times } from "../math/vec3.js";
import { withArena } from "../wasm/arena.js";
import { symmetricEigen } from "../wasm/dense.js";
import { outerSum, transformPoints } from "../wasm/points.js";
import { checkMolecule } from "../molecule/check.js";

export interface RmsdOptions {
  /** Weight each atom by its mass in the reference. Default true. */
  useMasses?: boolean;
  /** Superpose first. Default true. */
  superpose?: boolean;
}

/**
 * The rotation R for which the rows a·R come nearest to the rows b, given Σ a ⊗ b. It comes from a quaternion
 * (Horn, J. Opt. Soc. Am. A 4, 629), so it is never a reflection.
 */
export function bestRotation(correlation: number[]): number[] {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = correlation;
  // prettier-ignore
  const [w, x, y, z] = symmetricEigen([
    xx + yy + zz, yz - zy, zx - xz, xy - yx,
    yz - zy, xx - yy - zz, xy + yx, zx + xz,
    zx - xz, xy + yx, yy - xx - zz, yz + zy,
    xy - yx, zx + xz, yz + zy, zz - xx - yy,
  ]).vectors.slice(12);
  // prettier-ignore
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y),
    2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x),
    2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y),
  ];
}

/** The weighted mean of points. */
export function centreOf(points: Float64Array, weights?: ArrayLike<number>): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  let total = 0;
  for (let atom = 0; 3 * atom < points.length; atom++) {
    const weight = weights?.[atom] ?? 1;
    for (let axis = 0; axis < 3; axis++) sum[axis] += weight * points[3 * atom + axis];
    total += weight;
  }
  return times(sum, 1 / total);
}

export function shifted(points: Float64Array, by: ArrayLike<number>, sign = 1): Float64Array {
  return points.map((value, k) => value + sign * by[k % 3]);
}

/** Rows of three, times a matrix. */
export function transformed(points: Float64Array, matrix: Mat3): Float64Array {
  return withArena((arena) => {
    const rows = arena.copyOf(points);
    transformPoints(rows, rows, arena.copyOf(matrix));
    return rows.toArray();
  });
}

/** Σ a ⊗ b over two lists of points. */
export function correlationOf(a: Float64Array, b: Float64Array): number[] {
  return withArena((arena) => outerSum(arena.vector(9), arena.copyOf(a), arena.copyOf(b)).toList());
}

/** `points` moved rigidly onto `target`, and the rotation that took them there. */
export function fitOnto(
  points: Float64Array,
  target: Float64Array,
  weights?: ArrayLike<number>,
): { positions: Float64Array; rotation: number[] } {
  const centre = centreOf(target, weights);
  const centred = shifted(points, centreOf(points, weights), -1);
  const weighted = target.map((value, k) => (value - centre[k % 3]) * (weights?.[Math.floor(k / 3)] ?? 1));
  const rotation = bestRotation(correlationOf(centred, weighted));
  return { positions: shifted(transformed(centred, rotation), centre), rotation };
}

function weightsFor(molecule: Molecule, reference: Molecule, useMasses = true): Float64Array | undefined {
  const counts = [
    checkMolecule(molecule, "The molecule").atomCount,
    checkMolecule(reference, "The reference").atomCount,
  ];
  if (counts[0] === counts[1]) return useMasses ? reference.masses : undefined;
  throw new InputError(
    `The molecule has ${counts[0]} atoms, and the reference ${counts[1]}. They are compared atom by atom, so the counts must agree.`,
  );
}

/** A copy of `molecule`, shifted and turned (never reflected) onto `reference`, with its cell, forces and momenta. */
export function superpose(
  molecule: Molecule,
  reference: Molecule,
  options: Pick<RmsdOptions, "useMasses"> = {},
): Molecule {
  knownOptions(options, "superpose", ["useMasses"]);
  const weights = weightsFor(molecule, reference, options.useMasses);
  const { positions, rotation } = fitOnto(molecule.positions, reference.positions, weights);
  const copy = Object.assign(molecule.copy(), {
    positions,
    cell: molecule.cell && product(molecule.cell, rotation),
  });
  for (const column of ["forces", "momenta"].map((name) => copy.columns.get(name))) {
    if (column?.type === "R" && column.width === 3) column.values = transformed(column.values, rotation);
  }
  return copy;
}

/** The root-mean-square distance between corresponding atoms, in Å. */
export function rmsd(molecule: Molecule, reference: Molecule, options: RmsdOptions = {}): number {
  knownOptions(options, "rmsd", ["useMasses", "superpose"]);
  const weights = weightsFor(molecule, reference, options.useMasses);
  const positions =
    (options.superpose ?? true)
      ? fitOnto(molecule.positions, reference.positions, weights).positions
      : molecule.positions;
  const [x, y, z] = centreOf(
    positions.map((value, k) => (value - reference.positions[k]) ** 2),
    weights,
  );
  return Math.sqrt(x + y + z);
}
