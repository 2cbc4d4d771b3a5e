// The only cells that LAMMPS takes: right-handed, with a along x, b in the xy plane, and no tilt past half an edge.
import { IDENTITY, determinant, transpose, product } from "../../math/mat3.js";
import { type Vec3, dot, length, plus, pointAt, times, unit } from "../../math/vec3.js";
import { boxOf } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";

/** Half an edge is allowed, but rounding must not carry a tilt past it. */
const MOST_TILT = 0.5 - 1e-13;

function across(vector: Vec3, units: Vec3[]): Vec3 {
  return units.reduce((rest, one) => plus(rest, one, -dot(rest, one)), vector);
}

function orthonormal(vectors: Vec3[]): Vec3[] {
  return vectors.reduce<Vec3[]>((units, vector) => [...units, unit(across(vector, units))], []);
}

/**
 * Such a cell of the same lattice, and the rotation of row vectors that goes with it. An open axis gets a unit
 * vector at right angles to the others.
 */
export function lammpsBox(molecule: Molecule): { cell: number[]; turn: number[] } {
  const [{ basis }, { pbc }] = [boxOf(molecule), molecule];
  const rows = [0, 1, 2].map((axis) => pointAt(basis, axis));
  const placed = rows.filter((_, axis) => pbc[axis]);
  for (const axis of [0, 1, 2].filter((axis) => !pbc[axis])) {
    const candidates = [0, 1, 2].map((k) => across(pointAt(IDENTITY, (axis + k) % 3), orthonormal(placed)));
    placed.push((rows[axis] = unit(candidates.find((one) => length(one) > 0.5) as Vec3)));
  }
  const flipped = pbc.includes(false) ? pbc.lastIndexOf(false) : 2;
  if (determinant(rows.flat()) < 0) rows[flipped] = times(rows[flipped], -1);
  const turn = transpose(orthonormal(rows).flat());
  const cell = product(rows.flat(), turn);
  cell[1] = cell[2] = cell[5] = 0;
  for (const [row, along] of [
    [2, 1],
    [2, 0],
    [1, 0],
  ]) {
    const [at, edge] = [3 * row + along, cell[4 * along]];
    const whole = Math.abs(cell[at] / edge) > 0.5 + 1e-9 ? Math.round(cell[at] / edge) : 0;
    for (let k = 0; k <= along; k++) cell[3 * row + k] -= whole * cell[3 * along + k];
    cell[at] =
      Math.abs(cell[at]) < 1e-11 ? 0 : Math.max(-MOST_TILT * edge, Math.min(MOST_TILT * edge, cell[at]));
  }
  return { cell, turn };
}

export function isTilted(cell: ArrayLike<number>): boolean {
  return [3, 6, 7].some((k) => cell[k] !== 0);
}
