import { type Numbers, doubles, knownOptions, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { setAngle, setDihedral, setDistance } from "../geometry/set.js";
import type { Atom } from "../molecule/atom.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { withArena } from "../wasm/arena.js";
import { InternalConstraint } from "./internal.js";
import { writeWeights } from "./rows.js";
import { ConstraintSolver, MAX_CYCLES } from "./solver.js";

export interface ShakeOptions {
  /** Default 100. */
  maxCycles?: number;
  /** Move each atom in inverse proportion to its mass, which keeps the centre of mass. Default true. */
  useMasses?: boolean;
}

/** RATTLE's system is linear, so it may as well be solved far inside the tolerances. */
export const TIGHT = 1e-5;
/** A constraint this far from its value, in Å or radians, is first approached by moving a whole fragment. */
const FAR = 0.05;

/**
 * Moves the atoms, along the constraints' gradients at `previousPositions`, until every constraint of the molecule is
 * within its tolerance. Frozen coordinates stay. For chains, trees and rings the time is linear in the constraints.
 * @throws ConvergenceError that names the worst constraint. The positions are then left as they were.
 */
export function shakePositions(
  molecule: Molecule,
  previousPositions: Numbers,
  options: ShakeOptions = {},
): void {
  knownOptions(options, "shakePositions", ["maxCycles", "useMasses"]);
  const { positions, constraints } = checkMolecule(molecule, "The molecule");
  const previous = doubles(previousPositions, "previousPositions", positions.length);
  const cycles = wholeNumber(options.maxCycles ?? MAX_CYCLES, "maxCycles", 0, 1e6);
  if (constraints.length === 0) return;
  withArena((arena) => {
    const system = new ConstraintSolver(arena, molecule, options.useMasses ?? true);
    const moved = arena.copyOf(positions);
    if (!system.solve("shake", moved, arena.copyOf(previous), cycles)) throw system.failure("SHAKE", cycles);
    positions.set(moved.data);
  });
}

/**
 * RATTLE's second half: returns the momenta less all that would change a constrained quantity or a frozen coordinate.
 * @throws ConvergenceError that names the worst constraint.
 */
export function rattleMomenta(molecule: Molecule, momenta: Numbers): Float64Array {
  const { positions, masses } = checkMolecule(molecule, "The molecule");
  const weights = writeWeights(positions.slice(), molecule, true);
  return withArena((arena) => {
    const velocities = arena
      .copyOf(doubles(momenta, "momenta", positions.length))
      .multiply(arena.copyOf(weights));
    const system = new ConstraintSolver(arena, molecule, true);
    if (!system.solve("rattle", velocities, arena.copyOf(positions), MAX_CYCLES, TIGHT))
      throw system.failure("RATTLE", MAX_CYCLES);
    return velocities.data.map((velocity, k) => velocity * masses[Math.floor(k / 3)]);
  });
}

/** Sets the distance, angle or torsion of two, three or four atoms. */
function setCoordinate([a, b, c, d]: readonly Atom[], value: number): void {
  if (d) setDihedral(a, b, c, d, value);
  else if (c) setAngle(a, b, c, value);
  else setDistance(a, b, value);
}

/** Brings a molecule onto its constraints from any distance, with little harm to the rest of its shape. */
export function meetConstraints(molecule: Molecule): void {
  if (molecule.constraints.length === 0) return;
  for (const constraint of molecule.constraints) {
    try {
      if (
        constraint instanceof InternalConstraint &&
        constraint.builtIn &&
        Math.abs(constraint.error()) > FAR
      )
        setCoordinate(constraint.atoms, constraint.value);
    } catch (error) {
      // Frozen atoms may be in a setter's way. The cycles below find another, or name what cannot be met.
      if (!(error instanceof InputError)) throw error;
    }
  }
  withArena((arena) => {
    const system = new ConstraintSolver(arena, molecule, false);
    const moved = arena.copyOf(molecule.positions);
    if (!system.solve("settle", moved, moved, MAX_CYCLES, TIGHT))
      throw system.failure("Meeting the constraints", MAX_CYCLES);
    molecule.positions.set(moved.data);
  });
}
