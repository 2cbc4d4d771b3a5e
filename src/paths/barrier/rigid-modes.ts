import { centreOf } from "../../geometry/superpose.js";
import { boxOf } from "../../molecule/cell.js";
import { IDENTITY, product } from "../../molecule/mat3.js";
import { cross, minus, pointAt } from "../../molecule/vec3.js";
import type { Vec } from "../../wasm/vec.js";
import type { Curve } from "../curve.js";
import type { Space } from "../space.js";

/** The translations and rotations that move no frozen atom and change no fixed cell. */
function candidates(space: Space, point: Vec): Float64Array[] {
  const { template, motion, dimension, free } = space;
  if (template.frozen.some(Boolean) || template.atomCount + Number(!!motion) < 2) return [];
  const axes = [0, 1, 2].map((axis) => pointAt(IDENTITY, axis));
  const blank = () => new Float64Array(dimension);
  const shifts = axes.map((axis) => blank().map((_, k) => (k < free.length ? axis[k % 3] : 0)));
  const at = point.data;
  if (motion?.affine) {
    const turning = (axis: number[]) =>
      product(
        at.subarray(free.length),
        axes.flatMap((row) => cross(axis, row)),
      );
    return [...shifts, ...axes.map(turning).map((turn) => blank().map((_, k) => turn[k - free.length] ?? 0))];
  }
  if (boxOf(template).periodic) return shifts;
  const centre = centreOf(at);
  return [
    ...shifts,
    ...axes.map((axis) =>
      blank().map((_, k) => cross(axis, minus(pointAt(at, Math.floor(k / 3)), centre))[k % 3]),
    ),
  ];
}

/** Writes orthonormal rigid motions at a point to the first rows of `rows`, and returns those rows. */
export function rigidModes(rows: Vec[], space: Space, point: Vec): Vec[] {
  const modes: Vec[] = [];
  for (const motion of candidates(space, point)) {
    const mode = rows[modes.length].set(motion);
    for (const other of modes) mode.add(-other.dot(mode), other);
    // A linear molecule cannot turn about its own line.
    if (mode.norm() > 1e-3) modes.push(mode.scale(1 / mode.norm()));
  }
  return modes;
}

/** Whether no rigid motion changes the energy along a curve, as it would in an outside field. */
export function ignoresRigidMotion({ space, point, gradient }: Curve, tolerance: number): boolean {
  return space.arena.scoped(() => {
    const rows = space.arena.vector(6 * space.dimension).rows(space.dimension);
    return point.every((at, node) =>
      rigidModes(rows, space, at).every(
        (mode) => Math.abs(mode.dot(gradient[node])) * space.largest(mode) < tolerance / 10,
      ),
    );
  });
}
