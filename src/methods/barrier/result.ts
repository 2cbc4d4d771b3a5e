import { rounded } from "../../checks.js";
import type { Molecule } from "../../molecule/molecule.js";
import { markSaddle } from "../../molecule/saddle-mark.js";
import { noiseAdvice } from "../../optimize/noise.js";
import type { Job, RunSummary } from "../../runtime/job.js";
import { withoutSpareModes } from "../saddle/spare-modes.js";
import type { Attempt } from "./attempt.js";
import { type BarrierPath, completePath, pathOf } from "./barrier-path.js";
import { exactBand, pathResidual } from "./full-path.js";
import type { BarrierSearch } from "./search.js";
import { type Verification, verifySaddle } from "./verify.js";

export interface FoundBarrier extends RunSummary {
  /** Whether the saddle has no force above the tolerance and a negative curvature, and all else asked for holds. */
  converged: boolean;
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** From the start and from the end, in eV. Under a pressure, these and the other energies are enthalpies. */
  barrier: number;
  reverseBarrier: number;
  saddleEnergy: number;
  /** The saddle's place among the frames. If none was found, that of the highest frame. */
  saddleIndex: number;
  saddle: Molecule;
  /** The largest force on an atom at the saddle, in eV/Å. */
  maxForce: number;
  nodes: number;
  /** With `energy` in `info` and `forces` in `columns`. Without `fullPath`, only the saddle among them is exact. */
  frames: Molecule[];
  energies: Float64Array;
  /** How far along the path each frame lies, in Å. */
  distances: Float64Array;
  /** With `fullPath`, the largest force across the path, in eV/Å. */
  pathResidual?: number;
  verification?: Verification;
  /** Whether descents from the saddle come to the two ends, if any were made. */
  joinsEnds?: boolean;
  /** What has been shown of the saddle, and what has not, in words. */
  checked: string[];
  unchecked: string[];
}

interface Requests {
  nodes: number;
  tolerance: number;
  fullPath?: boolean;
  verify?: boolean;
}

function whyNoSaddle({ budgetSpent }: Job, { curve, top }: BarrierPath, attempt: Attempt): string {
  if (budgetSpent)
    return "The budget of force calls ran out before the saddle converged. Raise it; with a checkpoint, no call is repeated.";
  if (attempt.failure) throw attempt.failure;
  if (top === 0 || top === curve.nodes - 1) {
    return `There is no barrier: the energy along the path never rises above that of the ${top ? "end" : "start"}, which is therefore no minimum. Check the ends, or relax them.`;
  }
  return "No saddle was reached from the top of the path. Try `relaxEnds`, more `nodes`, or frames of your own as the first guess.";
}

function whyNotConverged(
  job: Job,
  attempt: Attempt,
  { tolerance, verify }: Requests,
  maxForce: number,
  residual?: number,
  verification?: Verification,
): string | undefined {
  if (attempt.noise) return noiseAdvice(attempt.noise, maxForce);
  if (!attempt.sound && !verification?.joinsEnds) {
    return "A saddle was found, but it may not be the highest point between these ends. Check it with `verify`, give more `nodes` or frames of your own, or use `findMechanism`.";
  }
  if (residual !== undefined && residual > tolerance) {
    return `The saddle converged, but a force of ${rounded(residual, 3)} eV/Å across the path is left. Try ${job.budgetSpent ? "a larger budget" : "more `nodes`, or a larger `tolerance`"}.`;
  }
  if (verify && !verification)
    return "The saddle converged, but the budget of force calls ran out while it was being verified. Raise it.";
  if (verification && verification.negativeCurvatures !== 1) {
    return `The point has ${verification.negativeCurvatures} negative curvatures, and a transition state has one. A symmetry may hold the path on a ridge; give frames of your own that break it.`;
  }
  return undefined;
}

export const COUNTED = "the count of negative curvatures";

function checksOf(
  attempt: Attempt | undefined,
  verification: Verification | undefined,
): Pick<FoundBarrier, "checked" | "unchecked"> {
  const descended = verification !== undefined || attempt?.joined !== undefined;
  const checks: [done: boolean, what: string][] = [
    [attempt !== undefined, "a negative curvature"],
    [attempt !== undefined && !attempt.noise, "a push and a probe for a ridge"],
    [verification !== undefined, COUNTED],
    [descended, verification || !descended ? "descents to both minima" : "short descents towards both ends"],
    [false, "whether a lower route exists"],
  ];
  const named = (done: boolean) => checks.filter(([state]) => state === done).map(([, what]) => what);
  return { checked: named(true), unchecked: named(false) };
}

function notJoined(verification: Verification | undefined): string {
  const reached = verification?.descents.map(({ reaches }) =>
    reaches === "intermediate" ? "an intermediate" : `the ${reaches}`,
  );
  return `The saddle does not join these ends: going downhill reaches ${reached?.join(" and ") ?? "another minimum"}. The change may take several steps, which \`findMechanism\` finds.${verification ? "" : " The descents were short; `verify` makes sure."}`;
}

/** Does what is asked for beyond the saddle, and puts the result together. */
export async function finishBarrier(
  job: Job,
  search: BarrierSearch,
  requests: Requests,
): Promise<FoundBarrier> {
  const { best, modelHessian } = search;
  if (!best) throw job.budgetTooSmall();
  const { nodes, tolerance } = requests;
  const path = pathOf(job, best, nodes);
  const { curve } = path;
  const cutShort = job.budgetSpent;
  // The ridges of a change of conformation are so soft that a few probes miss them.
  if (path.mode && modelHessian.curvilinear && !search.check.reaction && !best.noise && !cutShort)
    await job.drain(
      withoutSpareModes(job, curve.image[path.top], { isSaddle: true, tolerance, across: path.mode }),
    );
  const band = exactBand(job.evaluator, modelHessian, curve, tolerance);
  if (path.mode && requests.fullPath) await job.drain(completePath(job, search, path, tolerance));
  const { top, mode } = path;
  const residual = mode && requests.fullPath ? pathResidual(band, top) : undefined;
  const verification =
    mode && requests.verify
      ? await job.drain(verifySaddle(job, modelHessian, curve, top, mode, tolerance))
      : undefined;
  const joinsEnds = verification?.joinsEnds ?? best.joined;
  if (joinsEnds === false) job.warnings.push(notJoined(verification));
  const maxForce = curve.image[top].maxForce;
  const message = !mode
    ? whyNoSaddle(job, path, best)
    : cutShort
      ? "A saddle converged, but the budget of force calls ran out before the rest of the path was checked. Raise it."
      : whyNotConverged(job, best, requests, maxForce, residual, verification);
  const energies = curve.energies.toArray();
  const distances = new Float64Array(nodes);
  for (let node = 1; node < nodes; node++) distances[node] = distances[node - 1] + band.gap(node - 1);
  const frames = curve.frames();
  if (mode) markSaddle(frames[top]);
  return {
    converged: message === undefined,
    ...(message && { message }),
    barrier: energies[top] - energies[0],
    reverseBarrier: energies[top] - energies[nodes - 1],
    saddleEnergy: energies[top],
    saddleIndex: top,
    saddle: frames[top],
    maxForce,
    ...(joinsEnds !== undefined && { joinsEnds }),
    ...checksOf(mode && best, verification),
    ...{ nodes, frames, energies, distances },
    ...(residual !== undefined && { pathResidual: residual }),
    ...(verification && { verification }),
    ...job.summary(),
  };
}
