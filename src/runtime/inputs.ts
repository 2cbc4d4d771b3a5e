// The checks of a job's options that need its structures or its potential.
import { platform } from "#platform";
import { InputError } from "../errors.js";
import { FULLY_PERIODIC, boxOf } from "../molecule/cell.js";
import type { Molecule } from "../molecule/molecule.js";
import type { SolverOptions } from "../options/shared.js";
import { methodOf, methodOfModule } from "../potentials/adapter.js";
import type { Method } from "../potentials/calculator.js";
import { checkPotential } from "../potentials/potential.js";
import type { CellMotion } from "../coordinates/space.js";

const MAX_ATOM_NODES = 4_000_000;

/** @throws InputError if a path of so many nodes would be too large. */
export function checkPathSize(nodes: number, { atomCount }: Molecule): number {
  if (nodes * atomCount <= MAX_ATOM_NODES) return nodes;
  throw new InputError(
    `${atomCount} atoms × ${nodes} nodes is over the limit of ${MAX_ATOM_NODES} for their product. Use fewer nodes or atoms.`,
  );
}

/** @throws InputError unless it is a potential, or names a module whose default export is one. */
export async function resolvePotential(given: SolverOptions["potential"]): Promise<Method> {
  const isModule = typeof given === "string" || given instanceof URL;
  return isModule ? methodOfModule(platform.moduleUrl(given)) : methodOf(checkPotential(given));
}

/** How the cell moves, if there is a pressure. A search leaves out `cellMass`; dynamics passes it, or null. */
export function cellMotion(
  molecule: Molecule,
  pressure: number | undefined,
  cellMass?: number | null,
): CellMotion | undefined {
  if (pressure === undefined) {
    if (typeof cellMass === "number")
      throw new InputError(
        "A cell mass has no effect without a pressure. Give `pressure` too; 0 is allowed.",
      );
    return undefined;
  }
  if (boxOf(molecule).periodic !== FULLY_PERIODIC) {
    throw new InputError(
      `${molecule.name ?? "The structure"} is not periodic on all three axes, so it has no pressure. Leave the pressure out, or give it a cell.`,
    );
  }
  const meanMass = molecule.masses.reduce((sum, mass) => sum + mass) / molecule.atomCount;
  return {
    pressure,
    mass: cellMass ?? meanMass,
    affine: cellMass === undefined && !molecule.frozen.some(Boolean) && molecule.constraints.length === 0,
  };
}
