import { Curve } from "../coordinates/curve.js";
import type { Space } from "../coordinates/space.js";
import { centreOf } from "../geometry/superpose.js";
import { IDENTITY, type Mat3, product } from "../math/mat3.js";
import { noise } from "../math/random.js";
import { type Vec3, cross, minus, pointAt } from "../math/vec3.js";
import { boxOf } from "../molecule/cell.js";
import type { Job } from "../runtime/job.js";
import type { Vec } from "../wasm/vec.js";

/** How far from a stationary point an outside field is looked for, in Å. */
const BESIDE = 0.02;

/** How many rigid motions move no frozen atom and change no fixed cell: three translations, and then three turns. */
export function rigidCount({ template, motion, free }: Space): number {
  if (free.length < template.positions.length || template.atomCount + Number(!!motion) < 2) return 0;
  return motion?.affine || !boxOf(template).periodic ? 6 : 3;
}

function writeMotion(
  out: Float64Array,
  { free, motion }: Space,
  at: Float64Array,
  index: number,
  axis: Vec3,
): void {
  if (index < 3) {
    for (let k = index; k < free.length; k += 3) out[k] = 1;
  } else if (motion) {
    const turn = [0, 1, 2].flatMap((row) => cross(axis, pointAt(IDENTITY, row)));
    out.set(product(at.subarray(free.length), turn), free.length);
  } else {
    const centre = centreOf(at);
    for (let k = 0; k < free.length; k += 3) out.set(cross(axis, minus(pointAt(at, k / 3), centre)), k);
  }
}

/** Room for a space's rigid motions. */
export function rigidRows(space: Space): Vec[] {
  return space.arena.vector(rigidCount(space) * space.dimension).rows(space.dimension);
}

/**
 * Writes orthonormal rigid motions at a point to the first of its `rigidRows`, and returns those.
 * @param linear The atoms count as on a line if the root of their squared distances from one of `axes` is below this, in Å.
 */
export function rigidModes(
  rows: Vec[],
  space: Space,
  point: Vec,
  axes: Mat3 = IDENTITY,
  linear = 1e-3,
): Vec[] {
  const modes: Vec[] = [];
  for (let index = 0; index < rows.length; index++) {
    const mode = rows[modes.length].fill(0);
    writeMotion(mode.data, space, point.data, index, pointAt(axes, index % 3));
    mode.orthogonalise(modes);
    // A linear molecule cannot turn about its own line.
    if (mode.norm() > linear) modes.push(mode.scale(1 / mode.norm()));
  }
  return modes;
}

/** Whether no rigid motion changes the energy along a curve, as it would in an outside field. */
export function ignoresRigidMotion({ space, point, gradient }: Curve, tolerance: number): boolean {
  return space.arena.scoped(() => {
    const rows = rigidRows(space);
    return point.every((at, node) =>
      rigidModes(rows, space, at).every(
        (mode) => Math.abs(mode.dot(gradient[node])) * space.largest(mode) < tolerance / 10,
      ),
    );
  });
}

/** The same for a job. Its structures may be stationary, where no field shows, so it asks at a point beside one too. */
export async function isInvariant({ ends, space, evaluator }: Job, tolerance: number): Promise<boolean> {
  const seemsSo = ignoresRigidMotion(ends, tolerance);
  if (
    !seemsSo ||
    rigidCount(space) === 0 ||
    evaluator.traits.invariant ||
    evaluator.calls >= evaluator.budget
  )
    return seemsSo;
  const beside = new Curve(space, 1);
  await evaluator.evaluateOne(
    beside.image[0].stepFrom(ends.image[0], BESIDE, space.arena.copyOf(noise(space.dimension, 6))),
  );
  return ignoresRigidMotion(beside, tolerance);
}
