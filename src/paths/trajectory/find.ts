import { finite, knownOptions, positive, rounded, show } from "../../checks.js";
import { InputError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../job.js";
import { PATH_KEYS, type PathOptions, cellMotion, checkNodes } from "../options.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../prepare.js";
import { relaxEnds } from "../relax-ends.js";
import type { BirkhoffSettings } from "./birkhoff.js";
import { solveByBirkhoff } from "./by-birkhoff.js";
import { solveGlobally } from "./by-global.js";
import type { Trajectory } from "./result.js";
import { isClamped } from "./timing.js";

export interface TrajectoryOptions extends PathOptions, EndOptions {
  /** Relax both ends first. */
  relaxEnds?: boolean;
  /** The total energy, in eV. */
  energy?: number;
  /** Both ends included. */
  nodes?: number;
  /** Default "global". */
  method?: "global" | "birkhoff";
  /** Global method: on the residual, default 1e-4 eV/Å. Birkhoff's: on a sweep's mean movement, default 1e-3 Å. */
  tolerance?: number;
  /** Birkhoff's method: the inner points of each local geodesic. Default 9. */
  localNodes?: number;
  /** Under a pressure, the mass of each cell component, in amu. Default: the mean mass of the atoms. */
  cellMass?: number;
}

/** What `birkhoff/geometricmd` needs beyond the public options. */
export interface BirkhoffExtras extends Pick<BirkhoffSettings, "objectiveFor"> {
  guess?: Molecule[];
  saveEvery?: number;
}

const KEYS = [
  ...PATH_KEYS,
  ...END_KEYS,
  "relaxEnds",
  "energy",
  "nodes",
  "method",
  "tolerance",
  "localNodes",
  "cellMass",
];

function checkEnergy({ ends, space }: Job, energy: number, names: (string | undefined)[]): void {
  const potential = ends.energies.data[ends.highest];
  if (!isClamped(energy, potential)) return;
  throw new InputError(
    `The total energy, ${energy} eV, is below or at the ${space.motion ? "enthalpy" : "potential energy"} of ${names[ends.highest]}, ${rounded(potential, 9)} eV. Give an energy above both ends and the barrier between them.`,
  );
}

export async function runTrajectory(
  first: Molecule,
  second: Molecule,
  options: TrajectoryOptions,
  extras: BirkhoffExtras,
): Promise<Trajectory> {
  knownOptions(options, "findTrajectory", KEYS);
  const { method = "global", pressure } = options;
  if (method !== "global" && method !== "birkhoff")
    throw new InputError(`The method must be "global" or "birkhoff", but it is ${show(method)}.`);
  const birkhoff = method === "birkhoff";
  const [start, end] = prepareEnds(first, second, options, false, pressure !== undefined);
  const nodes = checkNodes(options.nodes ?? (birkhoff ? 12 : 48), first);
  const localNodes = birkhoff
    ? checkNodes(options.localNodes ?? 9, first, "The number of local nodes", 1)
    : undefined;
  const energy = finite(options.energy, "The total energy");
  const tolerance = positive(options.tolerance ?? (birkhoff ? 1e-3 : 1e-4), "The tolerance");
  const motion = cellMotion(start, pressure, options.cellMass ?? null);
  const spec = {
    name: "trajectory",
    start,
    end,
    motion,
    settings: { method, energy, nodes, localNodes, relaxEnds: options.relaxEnds ? "true" : undefined },
    saveEvery: extras.saveEvery,
  };
  return Job.run(spec, options, async (job) => {
    if (options.relaxEnds) await relaxEnds(job, 1e-3);
    checkEnergy(job, energy, [start.name, end.name]);
    if (localNodes === undefined) return solveGlobally(job, nodes, energy, tolerance);
    return solveByBirkhoff(
      job,
      nodes,
      { energy, tolerance, localNodes, objectiveFor: extras.objectiveFor },
      extras.guess,
    );
  });
}

/**
 * The classical motion that leads from `start` to `end`. A search that fails still returns its best curve, with
 * `converged` false and a `message`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export function findTrajectory(
  start: Molecule,
  end: Molecule,
  options: TrajectoryOptions = {},
): Promise<Trajectory> {
  return runTrajectory(start, end, options, {});
}
