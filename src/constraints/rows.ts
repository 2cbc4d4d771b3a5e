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
import { InternalConstraint } from "./internal.js";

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

function rowsOf(molecule: Molecule): ConstraintRows {
  const { constraints } = molecule;
  const most = 3 * constraints.length;
  const [starts, atoms] = [new Int32Array(most + 1), new Int32Array(4 * constraints.length)];
  const [targets, tolerances] = [new Float64Array(most), new Float64Array(most)];
  const directions: ConstraintRows["directions"] = [];
  let [rows, entries] = [0, 0];
  const add = (constraint: GeometryConstraint, target: number, tolerance: number) => {
    const members = constraint.atoms;
    for (let k = 0; k < members.length; k++) atoms[entries++] = members[k].index;
    targets[rows] = target;
    tolerances[rows] = tolerance;
    starts[++rows] = entries;
  };
  for (const constraint of constraints) {
    checkOne(constraint, molecule);
    if (constraint instanceof FixedPosition) {
      for (let axis = 0; axis < 3; axis++) {
        directions.push([entries, pointAt(IDENTITY, axis)]);
        add(constraint, constraint.value[axis], constraint.tolerance / Math.sqrt(3));
      }
    } else {
      if (constraint instanceof FixedCoordinate) directions.push([entries, constraint.vector]);
      add(constraint, constraint.value as number, constraint.tolerance);
    }
  }
  return {
    starts: starts.subarray(0, rows + 1),
    atoms: atoms.subarray(0, entries),
    targets: targets.subarray(0, rows),
    tolerances: tolerances.subarray(0, rows),
    directions,
  };
}

/** One inverse mass a coordinate, or 1 without masses; 0 where it is frozen. */
export function weightsOf({ frozen, masses }: Molecule, useMasses: boolean): Float64Array {
  const weights = new Float64Array(frozen.length);
  for (let atom = 0, k = 0; atom < masses.length; atom++) {
    const weight = useMasses ? 1 / masses[atom] : 1;
    for (let axis = 0; axis < 3; axis++, k++) weights[k] = frozen[k] ? 0 : weight;
  }
  return weights;
}

export function systemOf(arena: Arena, molecule: Molecule, weights: Float64Array): ConstraintSystem {
  return new ConstraintSystem(arena, rowsOf(molecule), weights);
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
