import { doubles, finite, sameValues, wholeNumber } from "../checks.js";
import type { CellMotion, Space } from "../coordinates/space.js";
import { InputError } from "../errors.js";
import { LocalGeodesic } from "../methods/trajectory/birkhoff/local-geodesic.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { methodOf } from "../potentials/adapter.js";
import { checkPotential } from "../potentials/potential.js";
import { Evaluator } from "../runtime/evaluator.js";
import { checkPathSize } from "../runtime/inputs.js";
import { withArenaAsync } from "../wasm/arena.js";
import { type Matrix, diagonalOf, equalEnds } from "./arguments.js";
import { type LengthFunction, length } from "./kernels.js";
import { customObjective } from "./objective.js";

/** A lone midpoint is solved as for a curve of this tolerance, in Å. */
const TOLERANCE = 1e-6;

export interface MidpointProblem {
  /** Copies of the molecule at the two points. */
  ends: Molecule[];
  innerPoints: number;
  dimension: number;
  massMatrix: Matrix;
  energy: number;
  node: number;
  lengthFunction: LengthFunction;
  motion?: CellMotion;
}

/** A copy of `molecule` at other positions. */
export function movedTo(molecule: Molecule, point: ArrayLike<number>, name: string): Molecule {
  const copy = checkMolecule(molecule, "molecule").copy();
  copy.positions = doubles(point, name, copy.positions.length);
  return copy;
}

/** The mass matrix on the space's own coordinates. It may come with or without rows for the cell. */
function reducedMass({ free, dimension, motion, template }: Space, matrix: Matrix): Float64Array {
  const flat = doubles(matrix, "mass_matrix");
  const atomic = template.positions.length;
  const size = (motion ? [atomic, atomic + 9] : [atomic]).find(
    (n) => flat.length === n || flat.length === n * n,
  );
  if (!size)
    throw new InputError(
      `mass_matrix must be ${atomic} × ${atomic}, or its diagonal, but it holds ${flat.length} numbers.`,
    );
  const cellMass = motion?.mass ?? 0;
  const diagonal = diagonalOf(flat, size);
  if (diagonal)
    return Float64Array.from({ length: dimension }, (_, i) =>
      i < free.length ? diagonal[free[i]] : cellMass,
    );
  return Float64Array.from({ length: dimension * dimension }, (_, k) => {
    const [i, j] = [Math.floor(k / dimension), k % dimension];
    return i < free.length && j < free.length ? flat[free[i] * size + free[j]] : i === j ? cellMass : 0;
  });
}

/** The structure halfway along the local geodesic. */
export async function solveMidpoint({
  ends,
  innerPoints,
  dimension,
  massMatrix,
  energy,
  node,
  lengthFunction,
  motion,
}: MidpointProblem): Promise<Molecule> {
  const [start] = ends;
  if (!(motion && dimension === start.positions.length + 9))
    wholeNumber(dimension, "dimension", start.positions.length, start.positions.length);
  checkPathSize(wholeNumber(innerPoints, "number_of_inner_points", 1, 100_000), start);
  const potential = checkPotential(start.potential, "molecule.potential");
  return withArenaAsync(async (arena) => {
    const evaluator = await Evaluator.open(arena, start, motion, methodOf(potential));
    const { space } = evaluator;
    const [from, to] = ends.map((end) => space.encode(arena.vector(space.dimension), end).toArray());
    if (sameValues(from, to)) throw equalEnds();
    const mass = reducedMass(space, massMatrix);
    const dense = mass.length > space.dimension;
    if (!dense) {
      if (mass.some((value) => value <= 0))
        throw new InputError("The diagonal of mass_matrix must be positive.");
      space.mass.set(mass);
      space.inverseMass.set(mass.map((value) => 1 / value));
    }
    const local = new LocalGeodesic(evaluator, {
      innerPoints,
      energy: finite(energy, "energy"),
      tolerance: TOLERANCE,
    });
    const objective =
      dense || lengthFunction !== length
        ? customObjective(lengthFunction, energy, dense ? mass : undefined)(local, evaluator, node)
        : undefined;
    const { position, touched } = await local
      .midpoint(from, to, node, objective)
      .finally(() => evaluator.close());
    if (touched)
      throw new InputError(
        `Between these points the potential energy reaches the total energy, ${energy} eV, so no geodesic was found. Raise the energy.`,
      );
    return space.decode(arena.copyOf(position));
  });
}
