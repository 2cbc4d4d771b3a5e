// Turns a molecule's constraints into the kernel's rows, and the kernel's failures into errors.
import { rounded, show } from "../checks.js";
import { ConvergenceError, InputError } from "../errors.js";
import { IDENTITY } from "../molecule/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { pointAt } from "../molecule/vec3.js";
import type { Arena } from "../wasm/arena.js";
import { type ConstraintRows, ConstraintSystem } from "../wasm/constraints.js";
import { GeometryConstraint } from "./constraint.js";
import { FixedCoordinate, FixedPosition } from "./fixed.js";
import { DistanceConstraint, InternalConstraint } from "./internal.js";

export const MAX_CYCLES = 100;

function checkOne(constraint: unknown, molecule: Molecule): void {
  if (!(
    constraint instanceof InternalConstraint ||
    constraint instanceof FixedCoordinate ||
    constraint instanceof FixedPosition
  )) {
    const what =
      constraint instanceof GeometryConstraint
        ? `the ${constraint}, of a class of your own`
        : show(constraint);
    throw new InputError(
      `molecule.constraints holds ${what}. Only the five built-in kinds can be held exactly; pass others to withRestraints.`,
    );
  }
  if (constraint.atoms[0].molecule !== molecule) {
    throw new InputError(
      `The ${constraint} is on the atoms of another molecule. Make it from this molecule's atoms.`,
    );
  }
}

export function checkConstraints(molecule: Molecule): void {
  for (const constraint of molecule.constraints) checkOne(constraint, molecule);
}

function writeRows(
  molecule: Molecule,
  { starts, atoms, targets, tolerances, directions }: ConstraintRows,
): number {
  let rows = 0;
  let entries = 0;
  const { constraints } = molecule;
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

export function systemOf(arena: Arena, molecule: Molecule, useMasses: boolean): ConstraintSystem {
  return new ConstraintSystem(arena, molecule.constraints.length, molecule.atomCount, (rows) => {
    writeWeights(rows.weights, molecule, useMasses);
    return writeRows(molecule, rows);
  });
}

/** The error that names the constraint which `system` left furthest from its value. */
export function notSatisfied(
  { worst }: ConstraintSystem,
  { constraints }: Molecule,
  method: string,
  cycles: number,
): ConvergenceError {
  let rows = 0;
  const constraint = constraints.find(({ dof }) => (rows += dof) > worst.row) as GeometryConstraint;
  const unit = constraint.atoms.length > 2 ? "rad" : "Å";
  const state = Number.isFinite(worst.error)
    ? `is still ${rounded(Math.abs(worst.error), 3)} ${unit} from its value`
    : "is not defined at these positions";
  return new ConvergenceError(
    `${method} stopped after ${cycles} cycles: the ${constraint} ${state}. Do two constraints conflict, or was the move too large?`,
  );
}
