// The numerical functions of curve_shorten.
import { doubles, finite, isList, isPromise, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { type Arena, withArena } from "../wasm/arena.js";
import * as kernel from "../wasm/geodesic.js";
import type { Vec } from "../wasm/vec.js";
import { type Matrix, equalEnds, rowsOf, squareOrDiagonal } from "./arguments.js";

type Vector = ArrayLike<number>;

/** The metric's factor a at a point, and its gradient. */
export type MetricValue = readonly [value: number, gradient: Vector];
export type Metric<Value = MetricValue> = (point: Float64Array) => Value;
export type AnyMetric = Metric<MetricValue | Promise<MetricValue>>;
export type LengthValue = [length: number, gradient: Float64Array];

/** A matrix of this many rows takes 2 GB. */
const MAX_MATRIX = 16_000;

/** Copies an argument into `vector`. A long array of doubles is checked there, which is several times faster. */
function load(vector: Vec, values: Vector, name: string): Vec {
  const sound =
    values instanceof Float64Array &&
    values.length === vector.length &&
    vector.set(values).maxAbs() < Infinity;
  return sound ? vector : vector.set(doubles(values, name, vector.length));
}

function checkedNorm(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(
    "xᵀ·matrix·x is negative or overflows, so it has no norm. Give a positive definite matrix.",
  );
}

/** sqrt(xᵀ·matrix·x). The matrix may be unsymmetric, or given as its diagonal. */
export function norm(x: Vector, matrix: Matrix): number {
  const vector = doubles(x, "x");
  return checkedNorm(
    withArena((arena) =>
      kernel.norm(arena.copyOf(vector), arena.copyOf(squareOrDiagonal(matrix, "matrix", vector.length))),
    ),
  );
}

/** (matrix + matrixᵀ)·x / (2·norm); zeros where the norm is zero. */
export function norm_gradient(x: Vector, matrix: Matrix): Float64Array {
  const vector = doubles(x, "x");
  return withArena((arena) => {
    const gradient = arena.vector(vector.length);
    checkedNorm(
      kernel.normGradient(
        gradient,
        arena.copyOf(vector),
        arena.copyOf(squareOrDiagonal(matrix, "matrix", vector.length)),
      ),
    );
    return gradient.toArray();
  });
}

function makeChord(
  arena: Arena,
  from: Vector,
  to: Vector,
  matrix: Matrix | null,
  total: number,
  dimension: number,
): kernel.Chord {
  const start = load(arena.vector(dimension), from, "start_point");
  const end = load(arena.vector(dimension), to, "end_point");
  const rotation = matrix
    ? arena.copyOf(doubles(matrix, "rotation_matrix", dimension * dimension))
    : arena.vector(dimension);
  if (!matrix && kernel.makeReflector(rotation, start, end) === 0) throw equalEnds();
  return { start, end, rotation, total };
}

/**
 * The rows of an orthonormal matrix whose first column is the unit vector from `start_point` to `end_point`.
 * @throws InputError if the points are equal.
 */
export function get_rotation(start_point: Vector, end_point: Vector, dimension: number): Float64Array[] {
  wholeNumber(dimension, "dimension", 1, MAX_MATRIX);
  return withArena((arena) => {
    const { rotation } = makeChord(arena, start_point, end_point, null, 2, dimension);
    return rowsOf(kernel.rotationMatrix(arena.vector(dimension * dimension), rotation).toArray(), dimension);
  });
}

function placePoints(
  arena: Arena,
  x: Vector,
  from: Vector,
  to: Vector,
  matrix: Matrix | null,
  total: number,
  coDimension: number,
) {
  wholeNumber(total, "total_number_of_points", 2);
  const chord = makeChord(arena, from, to, matrix, total, wholeNumber(coDimension, "co_dimension", 0) + 1);
  const shifts = load(arena.vector((total - 2) * coDimension), x, "x");
  return {
    chord,
    shifts,
    points: kernel.generatePoints(arena.vector(total * (coDimension + 1)), shifts, chord),
  };
}

/**
 * Evenly spaced points from `start_point` to `end_point`, each inner one shifted by its part of `x`.
 * @param rotation_matrix Pass null for that of `get_rotation`, applied in linear time.
 */
export function generate_points(
  x: Vector,
  start_point: Vector,
  end_point: Vector,
  rotation_matrix: Matrix | null,
  total_number_of_points: number,
  co_dimension: number,
): Float64Array[] {
  return withArena((arena) => {
    const { points } = placePoints(
      arena,
      x,
      start_point,
      end_point,
      rotation_matrix,
      total_number_of_points,
      co_dimension,
    );
    return rowsOf(points.toArray(), co_dimension + 1);
  });
}

/** The metric at each point: a promise of them, if `metric_function` returns promises. */
export function compute_metric<Value>(
  points: ArrayLike<Vector>,
  metric_function: Metric<Promise<Value>>,
): Promise<Value[]>;
export function compute_metric<Value>(points: ArrayLike<Vector>, metric_function: Metric<Value>): Value[];
export function compute_metric(points: ArrayLike<Vector>, metric_function: Metric<unknown>): unknown {
  if (!isList(points)) throw new InputError(`points must be an array of points, but it is ${show(points)}.`);
  return askMetric(
    Array.from(points, (point, i) => doubles(point, `point ${i}`).slice()),
    metric_function,
  );
}

function askMetric<Value>(
  points: Float64Array[],
  metric: Metric<Value | Promise<Value>>,
): Value[] | Promise<Value[]> {
  if (typeof metric !== "function")
    throw new InputError(`The metric must be a function of one point, but it is ${show(metric)}.`);
  const values = points.map((point) => metric(point));
  return values.some(isPromise) ? Promise.all(values) : (values as Value[]);
}

type Frame = [
  start_point: Vector,
  end_point: Vector,
  mass_matrix: Matrix,
  rotation_matrix: Matrix | null,
  total_number_of_points: number,
  co_dimension: number,
];

export type LengthFunction = (
  x: Float64Array,
  ...rest: [...Frame, metric: AnyMetric]
) => LengthValue | Promise<LengthValue>;

/**
 * The trapezoid length of the curve of `generate_points`, and its gradient in `x`; a promise of them, if `metric`
 * returns promises. With a diagonal for the mass and null for the rotation, the time is linear in the dimension.
 */
export function length(x: Vector, ...rest: [...Frame, metric: Metric]): LengthValue;
export function length(x: Vector, ...rest: [...Frame, metric: AnyMetric]): LengthValue | Promise<LengthValue>;
export function length(
  x: Vector,
  start_point: Vector,
  end_point: Vector,
  mass_matrix: Matrix,
  rotation_matrix: Matrix | null,
  total_number_of_points: number,
  co_dimension: number,
  metric: AnyMetric,
): LengthValue | Promise<LengthValue> {
  const dimension = co_dimension + 1;
  const place = (arena: Arena) =>
    placePoints(arena, x, start_point, end_point, rotation_matrix, total_number_of_points, co_dimension);
  const finish = (
    arena: Arena,
    { chord, shifts, points }: ReturnType<typeof place>,
    samples: MetricValue[],
  ): LengthValue => {
    const mass = arena.copyOf(squareOrDiagonal(mass_matrix, "mass_matrix", dimension));
    const values = arena.copyOf(
      samples.map((sample, i) => finite(sample?.[0], `The first of the metric's [a, ∇a] at point ${i}`)),
    );
    const slopes = arena.vector(points.length);
    samples.forEach((sample, i) =>
      load(slopes.part(i * dimension, dimension), sample[1], `the metric's gradient at point ${i}`),
    );
    return [
      checkedNorm(kernel.curveLength(arena, shifts, { points, values, slopes }, mass, chord)),
      shifts.toArray(),
    ];
  };
  return withArena((arena) => {
    const placed = place(arena);
    const samples = askMetric(rowsOf(placed.points.toArray(), dimension), metric);
    // The arena is not held across a wait, so the points are placed again after one.
    return isPromise(samples)
      ? samples.then((ready) => withArena((later) => finish(later, place(later), ready)))
      : finish(arena, placed, samples);
  });
}
