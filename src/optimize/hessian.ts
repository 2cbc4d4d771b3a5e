import { Curve } from "../coordinates/curve.js";
import type { Point } from "../coordinates/point.js";
import { InputError } from "../errors.js";
import { centreOf, correlationOf, shifted } from "../geometry/superpose.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Evaluator } from "../runtime/evaluator.js";
import type { Solver } from "../runtime/solver.js";
import { diagonalise, symmetricEigen, timesVector } from "../wasm/dense.js";
import type { Vec } from "../wasm/vec.js";
import { rigidModes, rigidRows } from "./rigid-modes.js";

/** A Hessian of this many coordinates takes 0.4 GB, and some minutes to diagonalise. */
export const MAX_HESSIAN = 3000;
/** The displacement of the central differences, in Å. */
const DISPLACEMENT = 0.003;
/** The coordinates whose points go to the potential in one batch, and the most doubles that a batch may hold. */
const BATCH = { coordinates: 96, doubles: 2e7 };
/** The multiple of a bound on the curvatures that rigid motions are given, which sets them apart at the top of the spectrum. */
const RIGID_LIFT = 4;

/** A translation is free if it changes the forces by less than this share of the Hessian's largest element. */
const FREE_MOTION = 2e-3;

/** A molecule that was relaxed to a usual tolerance may be this far from its line, in Å, and is linear all the same. */
const LINEAR = 0.05;

/** The modes of a Hessian without its rigid motions, in rising order. */
export interface Spectrum {
  curvatures: number[];
  /** Cartesian displacements, with Σ mass·displacement² = 1. */
  modes: Float64Array[];
}

/** @throws InputError if a structure has more free coordinates than a Hessian may. */
export function checkHessianSize({ frozen, name = "The structure" }: Molecule): void {
  const free = frozen.reduce((count, flag) => count + Number(!flag), 0);
  if (free <= MAX_HESSIAN) return;
  throw new InputError(
    `${name} has ${free} free coordinates, and the limit for a Hessian is ${MAX_HESSIAN}. Freeze the atoms that are far from what matters.`,
  );
}

/** The Hessian at an evaluated point, in eV/Å², by central differences of the forces. It lies in new memory. */
export async function* measureHessian(evaluator: Evaluator, at: Point, shown: Curve): Solver<Vec> {
  const { space } = evaluator;
  const { arena, dimension } = space;
  const hessian = arena.vector(dimension ** 2);
  const rows = hessian.rows(dimension);
  const { top } = arena;
  const size = Math.max(
    1,
    Math.min(dimension, BATCH.coordinates, Math.floor(BATCH.doubles / Curve.size(space, 2))),
  );
  const { image } = new Curve(space, 2 * size);
  for (let first = 0; first < dimension; first += size) {
    const points = image.slice(0, 2 * Math.min(size, dimension - first));
    points.forEach(
      (point, k) => (point.copy(at).x.data[first + (k >> 1)] += k % 2 ? DISPLACEMENT : -DISPLACEMENT),
    );
    await evaluator.evaluateAll(points);
    for (let k = 0; k < points.length; k += 2)
      rows[first + k / 2].combine(
        0.5 / DISPLACEMENT,
        points[k + 1].gradient,
        -0.5 / DISPLACEMENT,
        points[k].gradient,
      );
    yield { stage: "hessian", residual: Math.max(0, 1 - (first + size) / dimension), curve: shown };
  }
  arena.top = top;
  const { data } = hessian;
  for (let i = 0; i < dimension; i++)
    for (let j = 0; j < i; j++)
      data[i * dimension + j] = data[j * dimension + i] =
        (data[i * dimension + j] + data[j * dimension + i]) / 2;
  return hessian;
}

/**
 * The spectrum of a Hessian at a point, with `masses` on the coordinates. Rigid motions are taken out if the
 * potential ignores them, as it does unless there is an outside field.
 */
export function spectrumOf(hessian: Vec, at: Point, masses?: ArrayLike<number>): Spectrum {
  const { space } = at;
  const { arena, dimension } = space;
  return arena.scoped(() => {
    const roots = arena.copyOf(
      Float64Array.from({ length: dimension }, (_, k) => Math.sqrt(masses?.[k] ?? 1)),
    );
    const [work, weights] = [arena.vector(dimension), arena.copyOf(roots.data.map((root) => 1 / root))];
    const all = space.positionsAt(at.x).toArray();
    const centred = shifted(all, centreOf(all), -1);
    const rigid = rigidModes(
      rigidRows(space),
      space,
      at.x,
      symmetricEigen(correlationOf(centred, centred)).vectors,
      LINEAR,
    );
    // Away from a stationary point a turn has a curvature, so it is the translations that tell.
    const free = rigid
      .slice(0, 3)
      .every((mode) => timesVector(work, hessian, mode).maxAbs() <= FREE_MOTION * hessian.maxAbs());
    const matrix = arena.vector(hessian.length).copy(hessian);
    const rows = matrix.rows(dimension);
    rows.forEach((row, k) => row.multiply(weights).scale(weights.data[k]));
    const lift =
      RIGID_LIFT *
      rows.reduce(
        (most, row) =>
          Math.max(
            most,
            row.data.reduce((sum, value) => sum + Math.abs(value), 0),
          ),
        1e-9,
      );
    // One atom alone has no motion but its three translations.
    const lone = space.template.atomCount === 1 && hessian.maxAbs() < 1e-9;
    if (lone) return { curvatures: [], modes: [] };
    const motions = free ? rigid : [];
    motions.forEach((mode, k) => {
      mode.multiply(roots);
      mode.orthogonalise(motions.slice(0, k));
      // (1 − m·mᵀ)·H·(1 − m·mᵀ) + lift·m·mᵀ, as H − m·wᵀ − w·mᵀ.
      timesVector(work, matrix, mode.scale(1 / mode.norm()));
      work.add(-(work.dot(mode) + lift) / 2, mode);
      rows.forEach((row, i) => row.add(-mode.data[i], work).add(-work.data[i], mode));
    });
    const count = dimension - motions.length;
    const vectors = arena.vector(hessian.length);
    diagonalise(arena, work, vectors, matrix);
    return {
      curvatures: work.toList().slice(0, count),
      modes: vectors
        .rows(dimension)
        .slice(0, count)
        .map(({ data }) => data.map((value, k) => value / roots.data[k])),
    };
  });
}
