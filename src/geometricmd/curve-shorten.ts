import type { Molecule } from "../molecule/molecule.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import type { Matrix } from "./arguments.js";
import type { Curve } from "./geometry.js";
import { type LengthFunction, length } from "./kernels.js";
import { movedTo, solveMidpoint } from "./midpoint.js";
import { type Configuration, shortenCurve } from "./run.js";

export { compute_metric, generate_points, get_rotation, length, norm, norm_gradient } from "./kernels.js";

/**
 * The node's number, and the midpoint of the local geodesic under `molecule.potential`.
 * @throws InputError if the points are equal, or the potential reaches `energy` between them.
 */
export async function find_geodesic_midpoint(
  start_point: ArrayLike<number>,
  end_point: ArrayLike<number>,
  number_of_inner_points: number,
  dimension: number,
  mass_matrix: Matrix,
  molecule: Molecule,
  energy: number,
  node_number: number,
  length_function: LengthFunction = length,
): Promise<[node_number: number, midpoint: Float64Array]> {
  const ends = [movedTo(molecule, start_point, "start_point"), movedTo(molecule, end_point, "end_point")];
  const { positions } = await solveMidpoint({
    ends,
    innerPoints: number_of_inner_points,
    dimension,
    massMatrix: mass_matrix,
    energy,
    node: node_number,
    lengthFunction: length_function,
  });
  return [node_number, positions];
}

/**
 * Shortens `trajectory` in place by Birkhoff's method, until a sweep's mean movement is under `tol`. It writes
 * `<filename>.xyz` and `<filename>.checkpoint`, or no file if `filename` is null, and returns the full result.
 */
export function compute_trajectory(
  trajectory: Curve,
  local_num_nodes: number,
  energy: number,
  tol: number,
  filename: string | null,
  configuration: Configuration = {},
  length_function: LengthFunction = length,
): Promise<Trajectory> {
  return shortenCurve(
    trajectory,
    { localNodes: local_num_nodes, energy, tolerance: tol },
    filename,
    configuration,
    length_function,
  );
}
