import { rounded } from "../../checks.js";
import { InputError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { Job } from "../../runtime/job.js";
import { cellMotion, checkPathSize } from "../../runtime/inputs.js";
import { prepareEnds } from "../../ends/prepare.js";
import { relaxEnds, warnOfUnrelaxedEnds } from "../../ends/relax.js";
import { type BasinSettings, solveBetweenBasins } from "./basins/solve.js";
import type { BirkhoffSettings } from "./birkhoff/shorten.js";
import { solveByBirkhoff } from "./birkhoff/solve.js";
import { solveGlobally } from "./global/solve.js";
import type { Trajectory } from "./result.js";
import { replayMiss } from "./replay.js";
import { type Target, isClamped } from "./timing.js";
import { type Given, decisiveValues } from "../../options/option.js";
import { RELAX, TRAJECTORY } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type TrajectoryOptions = Given<typeof TRAJECTORY>;

/** What `birkhoff/geometricmd` needs beyond the public options. */
export interface BirkhoffExtras extends Pick<BirkhoffSettings, "objectiveFor"> {
  guess?: Molecule[];
  saveEvery?: number;
}

/** The defaults that depend on the method. */
const BY_METHOD = { global: { tolerance: 1e-4, nodes: undefined }, birkhoff: { tolerance: 1e-3, nodes: 12 } };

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
  if (energy !== undefined) return { energy };
  if (method === "birkhoff")
    throw new InputError(
      "Birkhoff's method needs the total energy. Give `energy`, or use the global method.",
    );
  return timeFs === undefined ? undefined : { duration: timeFs * units.fs };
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
  if (ends !== "basins") throw new InputError("For `above` or `endTolerance`, give `ends` basins.");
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
    above: above ?? TRAJECTORY.above.default,
    endTolerance,
  };
}

export async function runTrajectory(
  first: Molecule,
  second: Molecule,
  given: TrajectoryOptions,
  extras: BirkhoffExtras,
): Promise<Trajectory> {
  const options = checkOptions(TRAJECTORY, given, "findTrajectory");
  const {
    method,
    pressure,
    energy,
    tolerance = BY_METHOD[method].tolerance,
    nodes = BY_METHOD[method].nodes,
  } = options;
  const basins = basinsOf(given);
  const { start, end, hints } = prepareEnds(first, second, options, !!basins, pressure !== undefined);
  const localNodes = method === "birkhoff" ? options.localNodes : undefined;
  checkPathSize(Math.max(nodes ?? 0, localNodes ?? 0), start);
  const target = targetOf(options);
  const motion = cellMotion(start, pressure, options.cellMass ?? null);
  const settings = decisiveValues(TRAJECTORY, { ...options, nodes, localNodes, ends: basins && "basins" });
  return Job.run(
    { name: "trajectory", start, end, motion, settings, saveEvery: extras.saveEvery, forceCache: !!basins },
    options,
    async (job) => {
      job.warnings.push(...hints);
      const names = [start.name, end.name];
      if (options.relaxEnds) await relaxEnds(job, RELAX.tolerance.default, options.align ?? !!basins);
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
      return { ...result, ...job.summary() };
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
