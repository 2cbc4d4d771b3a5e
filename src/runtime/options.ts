import { platform } from "#platform";
import { finite, positive, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { FULLY_PERIODIC, boxOf } from "../molecule/cell.js";
import type { Molecule } from "../molecule/molecule.js";
import { importPotential } from "../potentials/module.js";
import { type Potential, checkPotential } from "../potentials/potential.js";
import { type Recipe, originOf } from "../potentials/recipe.js";
import type { CellMotion } from "../coordinates/space.js";

/** One step of a solver. */
export interface Iteration {
  /** Counted from 1. */
  iteration: number;
  /** What the solver is doing, in a word or two. */
  stage: string;
  /** What this stage drives to zero: a force in eV/Å or, in the Birkhoff method, a sweep's movement in Å. */
  residual: number;
  forceCalls: number;
}

export interface Progress extends Iteration {
  /** The path as it stands. Call it during the callback, not later. */
  frames(): Molecule[];
}

/** What every solver takes. */
export interface SolverOptions {
  /** A potential, or the path or URL of a module whose default export is one. Default: the structure's own. */
  potential?: Potential | string | URL;
  /** In eV/Å³ (`5 * units.GPa`). If given, the cell moves too, and energies are enthalpies. */
  pressure?: number;
  /** The solver stops, with the best that it has, before it would pass this many force calls. */
  maxForceCalls?: number;
  onProgress?: (progress: Progress) => void;
  /** Aborting rejects the solver's promise with the signal's reason. */
  signal?: AbortSignal;
  /** @internal Aborting then ends the solver as a spent budget does, with the best that it has. */
  keepBest?: boolean;
  /** @internal Hears what the potential throws, also where the solver goes on. */
  onPotentialFailure?: (cause: unknown) => void;
}

/** What the solvers for two ends also take. */
export interface PathOptions extends SolverOptions {
  /** Threads for the force calls. Default 1. The result does not depend on it. */
  workers?: number;
  /** The file in which to keep the run's state. Node only. */
  checkpoint?: string;
  /** Go on from `checkpoint`, if it exists. */
  resume?: boolean;
}

export const SOLVER_KEYS = [
  "potential",
  "pressure",
  "maxForceCalls",
  "onProgress",
  "signal",
  "keepBest",
  "onPotentialFailure",
];
export const PATH_KEYS = [...SOLVER_KEYS, "workers", "checkpoint", "resume"];

const MAX_WORKERS = 256;
const MAX_NODES = 100_000;
const MAX_ATOM_NODES = 4_000_000;

export function checkNodes(
  nodes: unknown,
  { atomCount }: Molecule,
  name = "The number of nodes, which counts both ends,",
  least = 3,
): number {
  const count = wholeNumber(nodes, name, least, MAX_NODES);
  if (count * atomCount > MAX_ATOM_NODES) {
    throw new InputError(
      `${atomCount} atoms × ${count} nodes is over the limit of ${MAX_ATOM_NODES} for their product. Use fewer nodes or atoms.`,
    );
  }
  return count;
}

export function checkPathOptions({
  workers = 1,
  checkpoint,
  resume,
  maxForceCalls,
  onProgress,
  signal,
}: PathOptions): void {
  wholeNumber(workers, "The number of workers", 1, MAX_WORKERS);
  if (maxForceCalls !== undefined) wholeNumber(maxForceCalls, "The budget of force calls", 1);
  if (resume && !checkpoint)
    throw new InputError("Resuming needs the checkpoint's file. Give it with `checkpoint`.");
  if (checkpoint !== undefined && typeof checkpoint !== "string")
    throw new InputError(`checkpoint must be a file's path, but it is ${show(checkpoint)}.`);
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw new InputError(`onProgress must be a function, but it is ${show(onProgress)}.`);
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw new InputError("signal must be an AbortSignal, such as controller.signal.");
}

/** What a checkpoint calls a potential that is not built in. */
export const USERS_OWN = "the user's own";

/** The potential, and how a worker can make it, if one can. */
export async function resolvePotential(
  given: SolverOptions["potential"],
): Promise<{ potential: Potential; recipe?: Recipe }> {
  if (typeof given !== "string" && !(given instanceof URL)) {
    const potential = checkPotential(given);
    return { potential, recipe: originOf(potential)?.recipe };
  }
  const url = platform.moduleUrl(given);
  return {
    potential: await importPotential(url),
    recipe: { label: USERS_OWN, rebuilder: "module", dataFor: () => url },
  };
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
    pressure: finite(pressure, "The pressure"),
    mass: positive(cellMass ?? meanMass, "The cell mass"),
    affine: cellMass === undefined && !molecule.frozen.some(Boolean) && molecule.constraints.length === 0,
  };
}
