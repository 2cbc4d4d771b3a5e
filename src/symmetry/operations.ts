// Finds the operations that map a set of atoms onto itself. Any of them takes two chosen atoms to two atoms of the same
// elements, radii and separation, and is fixed by that and its handedness. No inertia tensor is involved.
import { InputError } from "../errors.js";
import { bestRotation } from "../geometry/superpose.js";
import { product, rowsOfThree, transpose } from "../math/mat3.js";
import { type Vec3, cross, length, minus, times, unit } from "../math/vec3.js";
import type { PointSet } from "../wasm/point-set.js";

/** A first guess, from two atoms, may miss by this many tolerances and still fit once all atoms are used. */
const LOOSENESS = 6;
const MAX_CANDIDATES = 2_000_000;

export interface Operation {
  /** Where each atom goes. */
  permutation: Int32Array;
  /** 1 for a rotation, and −1 for an improper one. */
  sign: number;
  /** It acts on rows. */
  matrix: number[];
  /** The furthest that an atom lands from its image, in Å. */
  deviation: number;
}

export interface Operations {
  /** The identity is the first. */
  list: Operation[];
  /** The index of one operation followed by another, or −1 if that is not in the list. */
  compose(first: number, second: number): number;
}

/** The orthogonal matrix of this sign that best takes each atom to its image. */
export function fitMatrix(set: PointSet, permutation: Int32Array, sign: number): number[] {
  return bestRotation(set.correlation(permutation).map((value) => sign * value)).map((value) => sign * value);
}

/** Orthonormal rows: along a, towards b, and the third with the given handedness. */
function triad(a: Vec3, b: Vec3, sign: number): number[] {
  const [along, normal] = [unit(a), unit(cross(a, b))];
  return [...along, ...cross(normal, along), ...times(normal, sign)];
}

/** The operations of a set that is not linear. `kinds` is in the set's own order. */
export function findOperations(set: PointSet, kinds: number[], tolerance: number): Operations {
  const points = rowsOfThree(set.points.data);
  const radii = points.map(length);
  const atoms = points.map((_, atom) => atom);
  const alike = (atom: number) =>
    atoms.filter(
      (other) => kinds[other] === kinds[atom] && Math.abs(radii[other] - radii[atom]) <= tolerance,
    );
  const furthest = (measure: (atom: number) => number) => {
    const sizes = atoms.map(measure);
    return atoms.reduce((best, atom) => (sizes[atom] > sizes[best] ? atom : best));
  };
  // Long levers keep the first guess close.
  const a = furthest((atom) => radii[atom]);
  const b = furthest((atom) => length(cross(points[a], points[atom])));
  const apart = (i: number, j: number) => length(minus(points[i], points[j]));
  const [likeA, likeB] = [alike(a), alike(b)];
  if (likeA.length * likeB.length > 100 * MAX_CANDIDATES) throw tooMany();

  const fromTriad = transpose(triad(points[a], points[b], 1));
  const keyOf = (imageA: number, imageB: number, sign: number) => sign * (imageA * atoms.length + imageB + 1);
  const list: Operation[] = [];
  const indices = new Map<number, number>();
  const keep = (permutation: Int32Array, sign: number) => {
    const key = keyOf(permutation[a], permutation[b], sign);
    if (indices.has(key)) return;
    const matrix = fitMatrix(set, permutation, sign);
    const deviation = set.deviation(matrix, permutation);
    if (deviation <= tolerance || list.length === 0)
      indices.set(key, list.push({ permutation, sign, matrix, deviation }) - 1);
  };
  keep(Int32Array.from(atoms), 1);
  let candidates = 0;
  for (const imageA of likeA) {
    for (const imageB of likeB) {
      if (imageA === imageB || Math.abs(apart(imageA, imageB) - apart(a, b)) > 2 * tolerance) continue;
      if (++candidates > MAX_CANDIDATES) throw tooMany();
      for (const sign of [1, -1]) {
        const permutation = set.match(
          product(fromTriad, triad(points[imageA], points[imageB], sign)),
          LOOSENESS * tolerance,
        );
        if (permutation) keep(permutation, sign);
      }
    }
  }
  const compose = (first: number, second: number) => {
    const [p, q] = [list[first], list[second]];
    return (
      indices.get(keyOf(q.permutation[p.permutation[a]], q.permutation[p.permutation[b]], p.sign * q.sign)) ??
      -1
    );
  };
  return { list, compose };
}

function tooMany(): InputError {
  return new InputError(
    "Too many atoms look alike within this tolerance to search for symmetry. Use a smaller tolerance.",
  );
}
