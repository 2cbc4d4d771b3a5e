import { finite, knownOptions, positive, rounded, show } from "../../checks.js";
import { InputError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { Job } from "../../runtime/job.js";
import { PATH_KEYS, type PathOptions, cellMotion, checkNodes } from "../../runtime/options.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../../ends/prepare.js";
import { relaxEnds, warnOfUnrelaxedEnds } from "../../ends/relax.js";
import { type BasinSettings, solveBetweenBasins } from "./basins/solve.js";
import type { BirkhoffSettings } from "./birkhoff/shorten.js";
import { solveByBirkhoff } from "./birkhoff/solve.js";
import { solveGlobally } from "./global/solve.js";
import type { Trajectory } from "./result.js";
import { replayMiss } from "./replay.js";
import { type Target, isClamped } from "./timing.js";

export interface TrajectoryOptions extends PathOptions, EndOptions {
  /** Relax both ends first. */
  relaxEnds?: boolean;
  /** The total energy, in eV. Default: the lowest above the barrier at which the search finds a trajectory. */
  energy?: number;
  /**
   * "exact", the default, holds every atom at both ends, which at low energies often has no answer. "basins" asks only that
   * the motion leave the start's basin and enter the end's; it superposes free molecules by default.
   */
  ends?: "exact" | "basins";
  /** Between basins: the total energy over the saddle's, in eV, in place of `energy`. Default 0.1. */
  above?: number;
  /** Between basins: pull every atom to within this of its place in both ends, in Å. */
  endTolerance?: number;
  /** The duration, in place of the energy. */
  timeFs?: number;
  /** Also replay the result by velocity Verlet, and report the miss. */
  verify?: boolean;
  /** Both ends included. Default: enough to resolve the fastest vibration, and at least 48; by Birkhoff's method, 12. */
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
  "ends",
  "above",
  "endTolerance",
  "timeFs",
  "verify",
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

function targetOf({ energy, timeFs, method }: TrajectoryOptions): Target | undefined {
  if (energy !== undefined && timeFs !== undefined)
    throw new InputError("A trajectory's energy fixes its duration. Give `energy` or `timeFs`, not both.");
  if (energy !== undefined) return { energy: finite(energy, "The total energy") };
  if (method === "birkhoff")
    throw new InputError(
      "Birkhoff's method needs the total energy. Give `energy`, or use the global method.",
    );
  return timeFs === undefined ? undefined : { duration: positive(timeFs, "The time") * units.fs };
}

function basinsOf({
  ends = "exact",
  energy,
  above,
  endTolerance,
  timeFs,
  nodes,
  method,
}: TrajectoryOptions): BasinSettings | undefined {
  if (ends === "exact" && (above ?? endTolerance) === undefined) return undefined;
  if (ends !== "basins")
    throw new InputError(
      "`ends` must be exact or basins. For `above` or `endTolerance`, give `ends` basins.",
    );
  if (
    (timeFs ?? nodes) !== undefined ||
    method === "birkhoff" ||
    (energy !== undefined && above !== undefined)
  )
    throw new InputError(
      "Between basins, give `energy` or `above`, not both, and leave out `timeFs`, `nodes` and `method`.",
    );
  return {
    energy,
    above: positive(above ?? 0.1, "The energy above the saddle"),
    endTolerance: endTolerance === undefined ? undefined : positive(endTolerance, "The end tolerance"),
  };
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
  const basins = basinsOf(options);
  const { start, end, hints } = prepareEnds(first, second, options, !!basins, pressure !== undefined);
  const given = options.nodes ?? (birkhoff ? 12 : undefined);
  const nodes = given === undefined ? undefined : checkNodes(given, start);
  const localNodes = birkhoff
    ? checkNodes(options.localNodes ?? 9, start, "The number of local nodes", 1)
    : undefined;
  const target = targetOf(options);
  const { energy, timeFs } = options;
  const tolerance = positive(options.tolerance ?? (birkhoff ? 1e-3 : 1e-4), "The tolerance");
  const motion = cellMotion(start, pressure, options.cellMass ?? null);
  const settings = {
    method,
    energy,
    timeFs,
    nodes,
    localNodes,
    relaxEnds: options.relaxEnds ? "true" : undefined,
    ends: basins && "basins",
  };
  return Job.run(
    { name: "trajectory", start, end, motion, settings, saveEvery: extras.saveEvery, forceCache: !!basins },
    options,
    async (job) => {
      job.warnings.push(...hints);
      const names = [start.name, end.name];
      if (options.relaxEnds) await relaxEnds(job, 1e-3, options.align ?? !!basins);
      else if (!target) warnOfUnrelaxedEnds(job, names);
      if (energy !== undefined) checkEnergy(job, energy, names);
      const result = await (basins
        ? solveBetweenBasins(job, basins, tolerance)
        : nodes && localNodes && energy !== undefined
          ? solveByBirkhoff(
              job,
              nodes,
              { energy, tolerance, localNodes, objectiveFor: extras.objectiveFor },
              extras.guess,
            )
          : solveGlobally(job, target, nodes, tolerance));
      if (!options.verify || job.pacer.aborted) return result;
      if (job.evaluator.calls + result.nodes - 1 <= (options.maxForceCalls ?? Infinity)) {
        job.evaluator.budget = Infinity;
        result.replayMiss = await replayMiss(job, result);
      } else job.warnings.push("The budget left no force calls to verify the result with.");
      return { ...result, ...job.tally() };
    },
  );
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
