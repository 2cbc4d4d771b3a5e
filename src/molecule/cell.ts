import { firstNonFinite } from "../checks.js";
import { InputError } from "../errors.js";
import type { Box } from "../wasm/neighbours.js";
import { IDENTITY, type Mat3, determinant, inverse, rowTimes } from "../math/mat3.js";
import { type Vec3, cross, dot, length, minus, normalTo, plus, pointAt, unit } from "../math/vec3.js";

export type Periodicity = readonly [boolean, boolean, boolean];

/** What has a cell: one vector a row, in Å. */
export interface Celled {
  readonly cell: Float64Array | undefined;
  readonly pbc: Periodicity;
  readonly name: string | undefined;
}

export const FULLY_PERIODIC = 7;

/** Unit vectors in place of the rows along open axes, at right angles to the periodic ones. */
function completed(cell: Mat3, pbc: Periodicity): number[] {
  const given = [0, 1, 2].filter((axis) => pbc[axis]).map((axis) => pointAt(cell, axis));
  const second = given[1] ?? normalTo(given[0]);
  const added =
    given.length === 1 ? [second, unit(cross(given[0], second))] : [unit(cross(given[0], second))];
  return [0, 1, 2].flatMap((axis) => (pbc[axis] ? pointAt(cell, axis) : (added.shift() as Vec3)));
}

/**
 * The periodic axes, with a full basis.
 * @throws InputError if the periodic vectors are missing, or not independent.
 */
export function boxOf({ cell, pbc, name }: Celled): Box {
  const periodic = Number(pbc[0]) + 2 * Number(pbc[1]) + 4 * Number(pbc[2]);
  if (periodic === 0) return { basis: IDENTITY, periodic, name };
  const place = name ? `${name}: the` : "The";
  if (!cell)
    throw new InputError(`${place} structure is periodic but has no cell. Give a cell, or turn pbc off.`);
  if (firstNonFinite(cell) >= 0)
    throw new InputError(`${place} cell holds ${cell[firstNonFinite(cell)]}. It needs nine finite numbers.`);
  const basis = periodic === FULLY_PERIODIC ? cell : completed(cell, pbc);
  const edges = length(pointAt(basis, 0)) * length(pointAt(basis, 1)) * length(pointAt(basis, 2));
  if (!(Math.abs(determinant(basis)) > 1e-8 * edges)) {
    throw new InputError(
      `${place} cell is singular: a periodic vector is zero, or lies in the line or plane of the others. Give independent vectors, or turn pbc off along that axis.`,
    );
  }
  return { basis, periodic, name };
}

/** Shorter vectors for the same lattice, by greedy reduction, which in three dimensions is Minkowski's. */
function reduced(vectors: Vec3[]): Vec3[] {
  for (let round = 0, changed = true; changed && round < 200; round++) {
    changed = false;
    vectors.forEach((_, i) => {
      const others = vectors.filter((_, k) => k !== i);
      if (others.length === 2) others.push(plus(others[0], others[1]), minus(others[0], others[1]));
      for (const other of others) {
        const along = dot(vectors[i], other) / dot(other, other);
        if (Math.abs(along) <= 0.5 + 1e-12) continue;
        vectors[i] = plus(vectors[i], other, -Math.round(along));
        changed = true;
      }
    });
  }
  return vectors;
}

/** Returns a function that gives the lattice vector to add to a separation to make it shortest, in any cell. */
export function nearestImageShift(box: Box): (separation: Vec3) => Vec3 {
  const axes = [0, 1, 2].filter((axis) => (box.periodic >> axis) & 1);
  if (axes.length === 0) return () => [0, 0, 0];
  const vectors = reduced(axes.map((axis) => pointAt(box.basis, axis)));
  const basis = completedFrom(vectors);
  const toScaled = inverse(basis);
  const steps = vectors.reduce<Vec3[]>(
    (sums, vector) => sums.flatMap((sum) => [0, -1, 1].map((n) => plus(sum, vector, n))),
    [[0, 0, 0]],
  );
  const surelyNearest = Math.min(...vectors.map(length)) / 2;
  return (separation) => {
    if (length(separation) < surelyNearest) return [0, 0, 0];
    const whole = rowTimes(separation, toScaled).map((value, axis) =>
      axis < axes.length ? -Math.round(value) : 0,
    );
    const candidates = steps.map((step) => plus(rowTimes(whole, basis), step));
    const size = (shift: Vec3) => length(plus(separation, shift));
    return candidates.reduce((best, shift) => (size(shift) < size(best) ? shift : best));
  };
}

function completedFrom(vectors: Vec3[]): number[] {
  return vectors.length === 3 ? vectors.flat() : completed(vectors.flat(), [true, vectors.length > 1, false]);
}

/** The distance between the atoms of the pair at `at` in what `findPairs` returned. */
export function pairDistance(
  pairs: ArrayLike<number>,
  at: number,
  positions: ArrayLike<number>,
  cell: Mat3,
): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const shift =
      pairs[at + 2] * cell[axis] + pairs[at + 3] * cell[3 + axis] + pairs[at + 4] * cell[6 + axis];
    const along = positions[3 * pairs[at + 1] + axis] - positions[3 * pairs[at] + axis] + shift;
    square += along * along;
  }
  return Math.sqrt(square);
}

/** A free cluster or molecule, whose atoms travel on arcs; in a solid they mostly go straight. */
export function isMolecular({ pbc, atomCount }: Celled & { atomCount: number }): boolean {
  return atomCount > 1 && !pbc.includes(true);
}
