import { type Numbers, doubles, finite, isList } from "../checks.js";
import { InputError } from "../errors.js";
import { type Mat3, determinant, product, rowsOfThree, transpose } from "../math/mat3.js";
import { type Vec3, dot, length, normalTo, pointAt, times, unit } from "../math/vec3.js";

/** A cosine may pass 1 by this much through rounding. */
const COSINE_SLACK = 1e-6;

/** The unit vector along `vector`, of any length, or along each of some rows. A zero vector stays zero. */
export function normalized(vector: ArrayLike<number>): number[];
export function normalized(rows: ArrayLike<ArrayLike<number>>): number[][];
export function normalized(vector: Numbers): Numbers {
  const values = Array.from(doubles(vector, "The vector"));
  if (isList(vector[0])) return Array.from(vector as ArrayLike<ArrayLike<number>>, (row) => normalized(row));
  const size = values.reduce((sum, value) => Math.hypot(sum, value), 0);
  return values.map((value) => (size > 0 ? value / size : 0));
}

/** A unit vector at right angles to `vector`. @throws InputError for a zero vector. */
export function perpendicular(vector: ArrayLike<number>): Vec3 {
  const direction = normalized(doubles(vector, "The vector", 3));
  if (length(direction) === 0) throw new InputError("A zero vector has no perpendicular. Give a direction.");
  return normalTo(direction);
}

/**
 * The arc cosine, in radians, of a number that rounding may have pushed past ±1, or of each of a list.
 * @throws InputError further out.
 */
export function safeArccos(cosine: number): number;
export function safeArccos(cosines: ArrayLike<number>): number[];
export function safeArccos(cosine: number | ArrayLike<number>): number | number[] {
  if (isList(cosine)) return Array.from(cosine, (one) => safeArccos(one));
  if (Math.abs(finite(cosine, "The cosine")) > 1 + COSINE_SLACK)
    throw new InputError(`${cosine} is too far outside [−1, 1] to be a cosine.`);
  return Math.acos(Math.max(-1, Math.min(1, cosine)));
}

/** a − b, wrapped into [−π, π). A list is taken element by element. */
export function subAngles(a: number, b: number): number;
export function subAngles(a: number | ArrayLike<number>, b: number | ArrayLike<number>): number[];
export function subAngles(a: number | ArrayLike<number>, b: number | ArrayLike<number>): number | number[] {
  if (isList(a)) {
    const others = isList(b) ? doubles(b, "The second list of angles", a.length) : undefined;
    return Array.from(a, (one, k) => subAngles(one, others?.[k] ?? (b as number)));
  }
  if (isList(b)) return Array.from(b, (one) => subAngles(a, one));
  const turn = 2 * Math.PI;
  const rest = (finite(a, "An angle") - finite(b, "An angle")) % turn;
  return rest >= Math.PI ? rest - turn : rest < -Math.PI ? rest + turn : rest;
}

/** Applies a 4×4 matrix, with its translation in the last column, to points given flat or as rows. */
export function apply4x4Transform(transform: Numbers, points: readonly ArrayLike<number>[]): Vec3[];
export function apply4x4Transform(transform: Numbers, points: Float64Array): Float64Array;
export function apply4x4Transform(transform: Numbers, points: readonly number[]): number[];
export function apply4x4Transform(transform: Numbers, points: Numbers): Numbers {
  const m = doubles(transform, "The 4×4 transform", 16);
  const flat = doubles(points, "The points");
  if (flat.length % 3 !== 0)
    throw new InputError(`The points must be three numbers each, but there are ${flat.length} numbers.`);
  const moved = flat.map((_, k) => {
    const [row, at] = [4 * (k % 3), k - (k % 3)];
    return m[row] * flat[at] + m[row + 1] * flat[at + 1] + m[row + 2] * flat[at + 2] + m[row + 3];
  });
  return isList(points[0]) ? rowsOfThree(moved) : Array.isArray(points) ? Array.from(moved) : moved;
}

/** The matrix that turns row vectors by `turn` radians about a unit axis, by the right-hand rule. */
export function rotationAbout([x, y, z]: Vec3, turn: number): number[] {
  const [c, s, t] = [Math.cos(turn), Math.sin(turn), 2 * Math.sin(turn / 2) ** 2];
  return [
    t * x * x + c,
    t * x * y + s * z,
    t * x * z - s * y,
    t * x * y - s * z,
    t * y * y + c,
    t * y * z + s * x,
    t * x * z + s * y,
    t * y * z - s * x,
    t * z * z + c,
  ];
}

/** The angle in [0, π] and the unit axis of a proper rotation of column vectors. The identity gets the z axis. */
export function angleAndAxis(m: Mat3): [angle: number, axis: Vec3] {
  const skew: Vec3 = [m[7] - m[5], m[2] - m[6], m[3] - m[1]];
  const cosine = (m[0] + m[4] + m[8] - 1) / 2;
  const turn = Math.atan2(length(skew) / 2, cosine);
  if (cosine > 0) return [turn, length(skew) > 1e-12 ? unit(skew) : [0, 0, 1]];
  // Towards π the skew part vanishes, and the symmetric part, (1 − cos)·axis ⊗ axis, takes over.
  const outer = transpose(m).map((value, k) => (value + m[k]) / 2 - (k % 4 ? 0 : cosine));
  const axis = unit(
    pointAt(
      outer,
      [0, 1, 2].reduce((best, row) => (outer[4 * row] > outer[4 * best] ? row : best)),
    ),
  );
  return [turn, dot(axis, skew) < -1e-12 ? times(axis, -1) : axis];
}

/** The 3×3 matrix that is given, or the turning part of a 4×4 transform. */
function linearPart(matrix: Numbers): number[] {
  const m = Array.from(doubles(matrix, "The matrix"));
  if (m.length === 9) return m;
  if (m.length === 16) return m.filter((_, k) => k < 12 && k % 4 < 3);
  throw new InputError(`The matrix must be 3×3 or 4×4, but it holds ${m.length} numbers.`);
}

/** A 3×3 matrix, or that part of a 4×4 one, flat. @throws InputError unless it is orthonormal. */
export function orthonormal(matrix: Numbers): number[] {
  const plain = Array.isArray(matrix) && matrix.length === 9 && matrix.every(Number.isFinite);
  const m: number[] = plain ? matrix : linearPart(matrix);
  if (product(m, transpose(m)).every((value, k) => Math.abs(value - (k % 4 ? 0 : 1)) < 1e-3)) return m;
  throw new InputError("The matrix is no rotation or reflection: its rows are not orthonormal.");
}

/**
 * The angle, in radians in [0, π], and the unit axis of a rotation followed by a reflection in the plane normal to
 * that axis. A mirror has the angle 0, and the inversion π. The matrix is 3×3, or a 4×4 transform.
 * @throws InputError if the matrix is not an improper rotation.
 */
export function improperAxisFromMatrix(matrix: Numbers): [angle: number, axis: Vec3] {
  const m = orthonormal(matrix);
  if (determinant(m) > 0)
    throw new InputError("The matrix is a proper rotation, with determinant +1. An improper one has −1.");
  const [turn, axis] = angleAndAxis(m.map((value) => -value));
  return [Math.PI - turn, turn > 1e-9 && turn < Math.PI - 1e-9 ? times(axis, -1) : axis];
}
