import type { CellMotion } from "../coordinates/space.js";
import { InputError } from "../errors.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import type { JobSpec } from "./solver.js";

/**
 * The job on a copy of one structure, for a method that cannot hold constraints.
 * @throws InputError if the structure cannot be used.
 */
export function jobOn(
  name: string,
  molecule: Molecule,
  motionOf: (start: Molecule) => CellMotion | undefined,
  settings: JobSpec["settings"] = {},
): JobSpec {
  const start = checkMolecule(molecule, "The structure").copy();
  const [place, motion] = [start.name ?? "The structure", motionOf(start)];
  if (start.constraints.length > 0)
    throw new InputError(
      `${place} has constraints, which ${name} cannot honour. Freeze atoms instead, or pass withRestraints(potential, constraints).`,
    );
  if (!motion && start.frozen.every(Boolean))
    throw new InputError(`${place}: every atom is frozen, so nothing can move. Free some.`);
  refuseOverlap(start, "The structure");
  return { name, start, motion, settings, forceCache: true };
}
