// The search for a mechanism, from a job with two ends to its chain of minima and saddles.
import { relaxEnds } from "../../ends/relax.js";
import { noiseAdvice } from "../../optimize/noise.js";
import type { Job } from "../../runtime/job.js";
import { type Chain, type ChainPoint, pointsAlong, pointsOfLink } from "./chain.js";
import { type Drawn, MechanismSearch } from "./search.js";
import { NETWORK_SEARCH } from "./tuning.js";

export interface ConnectSettings {
  tolerance: number;
  align: boolean;
  /** Of force calls, if not the usual one. */
  budget?: number;
  /** Warnings about the order of the atoms, which does not matter in a cluster. */
  hints?: string[];
  drawn?: Drawn;
}

function whyNotJoined(
  { budgetSpent, evaluator }: Job,
  { noise, failure }: MechanismSearch,
  points: ChainPoint[],
): string {
  if (noise) return noiseAdvice(...noise);
  const gaps = points.flatMap(({ after }, k) => (after === "gap" ? `frames ${k - 1} and ${k}` : []));
  const where = gaps.join(", nor ");
  const gap =
    gaps.length > 0
      ? `Nothing joins ${where}.`
      : "A chain joins the ends, but its saddles' negative curvatures are not all counted.";
  const advice = budgetSpent
    ? `The budget of ${evaluator.budget} force calls ran out. Raise \`maxForceCalls\`; with \`checkpoint\`, no call is repeated.`
    : "Every gap was searched in vain. The step may have no barrier; or give frames of your own for it to `findBarrier`.";
  return `${gap} ${advice}${failure ? ` In one search: ${failure.message}` : ""}`;
}

export async function connect(
  job: Job,
  { tolerance, align, budget, hints = [], drawn }: ConnectSettings,
): Promise<Chain> {
  const invariant = drawn?.invariant ?? (await relaxEnds(job, tolerance, align));
  const search = new MechanismSearch(job, tolerance, invariant, align, drawn);
  const { network } = search;
  if (network.identity.kind !== "cluster") job.warnings.push(...hints);
  const usual =
    network.identity.kind === "species"
      ? NETWORK_SEARCH.budget.reaction
      : Math.min(
          NETWORK_SEARCH.budget.calls,
          Math.ceil(NETWORK_SEARCH.budget.atomCalls / job.space.template.atomCount),
        );
  job.evaluator.budget = budget ?? usual;
  await job.drain(search.run());
  if (search.failure && network.links.length === 0) throw search.failure;
  const legs = search.chain ?? network.cheapestChain(Infinity, true) ?? [];
  const points = pointsAlong(job, network, legs, !!drawn);
  const unused = network.links.filter((link) => !link.barrierless && !legs.some(({ edge }) => edge === link));
  return {
    converged: search.chain !== undefined,
    ...(!search.chain && { message: whyNotJoined(job, search, points) }),
    points,
    others: unused.map((link) => pointsOfLink(link)),
    rivals: unused
      .filter(({ ends }) => ends.includes(0) && ends.includes(1))
      .map((link) => pointsOfLink(link, link.ends.indexOf(0))),
    warnings: job.warnings,
  };
}
