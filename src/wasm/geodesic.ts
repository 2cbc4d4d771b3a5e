// A `matrix` or `mass` is a diagonal, or a whole square by rows; its length tells which.
import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

export function norm(x: Vec, matrix: Vec): number {
  return x.kernels.norm(x.pointer, matrix.pointer, matrix.length > x.length, x.length);
}

/** Writes the gradient of the norm, and returns the norm. */
export function normGradient(out: Vec, x: Vec, matrix: Vec): number {
  return x.kernels.normGradient(out.pointer, x.pointer, matrix.pointer, matrix.length > x.length, x.length);
}

/** Writes the Householder vector that turns the first axis onto end − start, and returns that distance. */
export function makeReflector(reflector: Vec, start: Vec, end: Vec): number {
  return start.kernels.makeReflector(reflector.pointer, start.pointer, end.pointer, start.length);
}

export function rotationMatrix(matrix: Vec, reflector: Vec): Vec {
  matrix.kernels.rotationMatrix(matrix.pointer, reflector.pointer, reflector.length);
  return matrix;
}

/** The fixed parts of a local curve. `rotation` is a reflector, or a matrix. */
export interface Chord {
  start: Vec;
  end: Vec;
  rotation: Vec;
  /** The number of points, ends included. */
  total: number;
}

export function generatePoints(points: Vec, shifts: Vec, { start, end, rotation, total }: Chord): Vec {
  const dense = rotation.length > start.length;
  points.kernels.generatePoints(
    points.pointer,
    shifts.pointer,
    start.pointer,
    end.pointer,
    rotation.pointer,
    dense,
    start.length,
    total,
  );
  return points;
}

/** The metric's value and gradient at each point of a local curve. */
export interface MetricSamples {
  points: Vec;
  values: Vec;
  slopes: Vec;
}

/** Returns the trapezoid length, and writes its gradient in the shifts. */
export function curveLength(
  arena: Arena,
  gradient: Vec,
  { points, values, slopes }: MetricSamples,
  mass: Vec,
  { start, rotation, total }: Chord,
): number {
  const count = start.length;
  return arena.scoped(() =>
    arena.kernels.curveLength(
      gradient.pointer,
      points.pointer,
      values.pointer,
      slopes.pointer,
      mass.pointer,
      mass.length > count,
      rotation.pointer,
      rotation.length > count,
      count,
      total,
      arena.reserve(24 * count),
    ),
  );
}
