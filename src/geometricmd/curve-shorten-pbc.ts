import type { Numbers } from "../checks.js";
import type { Molecule } from "../molecule/molecule.js";
import { cellMotion } from "../runtime/inputs.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import { InputError } from "../errors.js";
import { type Matrix, rowsOf } from "./arguments.js";
import { Curve } from "./geometry-pbc.js";
import { type LengthFunction, length } from "./kernels.js";
import { movedTo, solveMidpoint } from "./midpoint.js";
import { type Configuration, shortenCurve } from "./run.js";

export { compute_metric, generate_points, get_rotation, length, norm, norm_gradient } from "./kernels.js";

/**
 * The node's number, and the positions and cell at the midpoint of the local geodesic.
 * @param W The mass of each cell component, in amu.
 * @param pressure In eV/Å³.
 */
export async function find_geodesic_midpoint(
  start_point: ArrayLike<number>,
  end_point: ArrayLike<number>,
  start_cell: Numbers,
  end_cell: Numbers,
  number_of_inner_points: number,
  dimension: number,
  mass_matrix: Matrix,
  molecule: Molecule,
  energy: number,
  node_number: number,
  length_function: LengthFunction = length,
  W = 1,
  pressure = 1,
): Promise<[node_number: number, midpoint: Float64Array, cell: Float64Array[]]> {
  const ends = [
    Object.assign(movedTo(molecule, start_point, "start_point"), { cell: start_cell, pbc: true }),
    Object.assign(movedTo(molecule, end_point, "end_point"), { cell: end_cell, pbc: true }),
  ];
  const motion = ends.map((end) => cellMotion(end, pressure, W))[0];
  const { positions, cell } = await solveMidpoint({
    ends,
    innerPoints: number_of_inner_points,
    dimension,
    massMatrix: mass_matrix,
    energy,
    node: node_number,
    lengthFunction: length_function,
    motion,
  });
  return [node_number, positions, rowsOf(cell as Float64Array, 3)];
}

/**
 * As `curve_shorten.compute_trajectory`, with the cell moving too.
 * @param W The mass of each cell component, in amu.
 * @param pressure In eV/Å³. Upstream's default, 1, is 160 GPa.
 */
export async function compute_trajectory(
  trajectory: Curve,
  local_num_nodes: number,
  energy: number,
  tol: number,
  filename: string | null,
  configuration: Configuration = {},
  length_function: LengthFunction = length,
  W = 1,
  pressure = 1,
): Promise<Trajectory> {
  if (!(trajectory instanceof Curve))
    throw new InputError(
      "At constant pressure, trajectory must be a geometry_pbc.Curve, which holds the cells.",
    );
  return shortenCurve(
    trajectory,
    { localNodes: local_num_nodes, energy, tolerance: tol, cellMass: W, pressure },
    filename,
    configuration,
    length_function,
  );
}
