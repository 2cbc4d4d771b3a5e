export type Vec3 = [x: number, y: number, z: number];

type Triple = ArrayLike<number>;

/** Point `index` of a flat list of points, or that row of a 3×3 matrix. */
export function pointAt(points: ArrayLike<number>, index: number): Vec3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

/** a + factor·b. */
export function plus(a: Triple, b: Triple, factor = 1): Vec3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function minus(a: Triple, b: Triple): Vec3 {
  return plus(a, b, -1);
}

export function times(a: Triple, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple, b: Triple): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Triple): number {
  return Math.sqrt(dot(a, a));
}

/** The unit vector along `a`, or zeros. */
export function unit(a: Triple): Vec3 {
  const size = length(a);
  return size > 0 ? times(a, 1 / size) : [0, 0, 0];
}

/** A unit vector at right angles to `a`. */
export function normalTo(a: Triple): Vec3 {
  const [x, y, z] = [Math.abs(a[0]), Math.abs(a[1]), Math.abs(a[2])];
  return unit(cross(a, x <= y && x <= z ? [1, 0, 0] : y <= z ? [0, 1, 0] : [0, 0, 1]));
}

/** The lowest and the highest corner of the box around some points. */
export function cornersOf(points: readonly Vec3[]): Vec3[] {
  return [Math.min, Math.max].map((pick) =>
    points.reduce(
      (best, point) => best.map((value, axis) => pick(value, point[axis])) as Vec3,
      points[0] ?? [NaN, NaN, NaN],
    ),
  );
}
