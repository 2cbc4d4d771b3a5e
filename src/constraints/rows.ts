// Turns a molecule's constraints of the five built-in kinds into the kernel's rows.
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { IDENTITY } from "../math/mat3.js";
import { pointAt } from "../math/vec3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { ConstraintRows } from "../wasm/constraints.js";
import { GeometryConstraint } from "./constraint.js";
import { FixedCoordinate } from "./fixed.js";
import { DistanceConstraint } from "./internal.js";

function checkOne(constraint: unknown, molecule: Molecule): void {
  if (!(constraint instanceof GeometryConstraint))
    throw new InputError(
      `molecule.constraints holds ${show(constraint)}, which is no constraint. Take it out.`,
    );
  if (constraint.atoms[0].molecule !== molecule) {
    throw new InputError(
      `The ${constraint} is on the atoms of another molecule. Make it from this molecule's atoms.`,
    );
  }
  if (!constraint.builtIn && constraint.dof !== 1) {
    throw new InputError(
      `The ${constraint} takes ${constraint.dof} degrees of freedom, but one of your own class can hold only one. Give a constraint for each.`,
    );
  }
}

export function checkConstraints(molecule: Molecule): void {
  for (const constraint of molecule.constraints) checkOne(constraint, molecule);
}

export function writeRows(
  molecule: Molecule,
  constraints: readonly GeometryConstraint[],
  { starts, atoms, targets, tolerances, directions }: ConstraintRows,
): number {
  let rows = 0;
  let entries = 0;
  for (let index = 0; index < constraints.length; index++) {
    const constraint = constraints[index];
    if (constraint instanceof DistanceConstraint && constraint.owner === molecule) {
      atoms[entries++] = constraint.first;
      atoms[entries++] = constraint.second;
      targets[rows] = constraint.value;
      tolerances[rows] = constraint.tolerance;
      starts[++rows] = entries;
      continue;
    }
    checkOne(constraint, molecule);
    const { dof, value, tolerance } = constraint;
    for (let axis = 0; axis < dof; axis++) {
      if (constraint.atoms.length === 1)
        directions.push([
          entries,
          constraint instanceof FixedCoordinate ? constraint.vector : pointAt(IDENTITY, axis),
        ]);
      for (const { index } of constraint.atoms) atoms[entries++] = index;
      targets[rows] = typeof value === "number" ? value : value[axis];
      tolerances[rows] = tolerance / Math.sqrt(dof);
      starts[++rows] = entries;
    }
  }
  return rows;
}

/** Writes one inverse mass a coordinate, or 1 without masses; 0 where it is frozen. */
export function writeWeights(
  weights: Float64Array,
  { frozen, masses }: Molecule,
  useMasses: boolean,
): Float64Array {
  for (let atom = 0; atom < masses.length; atom++)
    weights[3 * atom] = weights[3 * atom + 1] = weights[3 * atom + 2] = useMasses ? 1 / masses[atom] : 1;
  for (let k = 0; k < frozen.length; k++) if (frozen[k]) weights[k] = 0;
  return weights;
}
