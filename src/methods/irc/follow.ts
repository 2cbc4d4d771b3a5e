import { rounded } from "../../checks.js";
import type { Point } from "../../coordinates/point.js";
import type { Molecule } from "../../molecule/molecule.js";
import { markSaddle } from "../../molecule/saddle-mark.js";
import { checkHessianSize } from "../../optimize/hessian.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import { cellMotion } from "../../runtime/inputs.js";
import { jobOn } from "../../runtime/start.js";
import { refine, searchFrom, whyNotRefined } from "../saddle/refine.js";
import { followSide } from "./side.js";
import { type Given } from "../../options/option.js";
import { IRC } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type IrcOptions = Given<typeof IRC>;

export interface Irc extends RunSummary {
  /** Whether the path runs from a saddle down to two minima. */
  converged: boolean;
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** From one minimum over the saddle to the other, with `energy` in `info` and `forces` in `columns`. */
  frames: Molecule[];
  /** In eV; under a pressure, enthalpies. */
  energies: Float64Array;
  /** How far along the path each frame lies from the first, in Å·sqrt(amu). */
  distances: Float64Array;
  saddleIndex: number;
}

/** A given saddle that moves further than this as it converges, in Å, earns a warning. */
const FAR = 0.1;

interface PathPoint {
  frame: Molecule;
  energy: number;
  /** From the point before it, on the saddle's side. */
  length: number;
}

/**
 * The intrinsic reaction coordinate: the steepest descent in mass-weighted coordinates, both ways from a saddle to
 * the minima. The saddle is converged first.
 * @throws InputError for a structure or options that cannot be used, and PotentialError if the potential fails.
 */
export async function followIrc(saddle: Molecule, given: IrcOptions = {}): Promise<Irc> {
  const options = checkOptions(IRC, given, "followIrc");
  const spec = jobOn("irc", saddle, (start) => cellMotion(start, options.pressure));
  const { tolerance, step } = options;
  if (options.hessian) checkHessianSize(spec.start);
  return Job.run(spec, options, async (job) => {
    const refined = await searchFrom(job, tolerance);
    await job.drain(refine(job, refined, tolerance, options.hessian ?? false));
    const { here, mode } = refined.search;
    const moved = job.space.separation(here.x, job.ends.point[0]);
    let message = whyNotRefined(job, refined);
    if (!message && moved > FAR)
      job.warnings.push(
        `The structure was no saddle: an atom moved ${rounded(moved, 2)} Å to the one that was followed.`,
      );
    const sides: PathPoint[][] = [[], []];
    for (const [k, points] of message ? [] : sides.entries()) {
      const keep = (at: Point, length: number) =>
        points.push({ frame: at.frame(), energy: at.energy, length });
      const settings = { tolerance, step, keep, shown: job.ends };
      if (await job.drain(followSide(job, refined.modelHessian, here, mode.toArray(), k ? 1 : -1, settings)))
        continue;
      message = job.budgetSpent
        ? "The budget of force calls ran out before both minima were reached. Raise `maxForceCalls`."
        : "A descent did not come to a minimum. The potential may be noisy, or fall without end; try a larger `tolerance` or `step`.";
    }
    const points = [
      ...sides[0].reverse(),
      {
        frame: refined.outcome === "lost" ? here.frame() : markSaddle(here.frame()),
        energy: here.energy,
        length: 0,
      },
      ...sides[1],
    ];
    const saddleIndex = sides[0].length;
    let distance = 0;
    return {
      converged: message === undefined,
      ...(message && { message }),
      frames: points.map(({ frame }) => frame),
      energies: Float64Array.from(points, ({ energy }) => energy),
      distances: Float64Array.from(
        points,
        (_, k) => (distance += k === 0 ? 0 : points[k <= saddleIndex ? k - 1 : k].length),
      ),
      saddleIndex,
      ...job.summary(),
    };
  });
}
