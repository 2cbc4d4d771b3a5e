import { knownOptions, positive } from "../../checks.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../../ends/prepare.js";
import { relaxEnds } from "../../ends/relax.js";
import type { Pair } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { noiseAdvice } from "../../optimize/noise.js";
import { Job } from "../../runtime/job.js";
import { PATH_KEYS, type PathOptions, cellMotion } from "../../runtime/options.js";
import { RATE_KEYS, type RateOptions, temperaturesOf } from "../rates/options.js";
import { ratesOfWay } from "./rates.js";
import { type Mechanism, describeWay } from "./result.js";
import { MechanismSearch } from "./search.js";

export interface MechanismOptions extends PathOptions, EndOptions, RateOptions {
  /** On the largest force on an atom at each minimum and saddle, in eV/Å. Default 1e-3. */
  tolerance?: number;
}

/** The default budget of force calls: for a reaction; and otherwise at most this many, and fewer for many atoms. */
const BUDGET = { reaction: 20_000, calls: 500_000, atomCalls: 4e7 };

function whyNotJoined(
  { budgetSpent, evaluator }: Job,
  { noise, failure }: MechanismSearch,
  gaps: Pair[] = [],
): string {
  if (noise) return noiseAdvice(...noise);
  const where = gaps.map(([from, to]) => `frames ${from} and ${to}`).join(", nor ");
  const gap =
    gaps.length > 0
      ? `Nothing joins ${where}.`
      : "A chain joins the ends, but its saddles' negative curvatures are not all counted.";
  const advice = budgetSpent
    ? `The budget of ${evaluator.budget} force calls ran out. Raise \`maxForceCalls\`; with \`checkpoint\`, no call is repeated.`
    : "Every gap was searched in vain. The step may have no barrier; or give frames of your own for it to `findBarrier`.";
  return `${gap} ${advice}${failure ? ` In one search: ${failure.message}` : ""}`;
}

/**
 * A chain of minima and first-order saddles from `start` to `end`, with as low a highest saddle as the search finds.
 * The ends are relaxed first. A search that fails returns its nearest way, with `converged` false and its `gaps`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export async function findMechanism(
  first: Molecule,
  second: Molecule,
  options: MechanismOptions = {},
): Promise<Mechanism> {
  knownOptions(options, "findMechanism", [...PATH_KEYS, ...END_KEYS, ...RATE_KEYS, "tolerance"]);
  const temperatures = temperaturesOf(options, first);
  const { start, end, hints } = prepareEnds(first, second, options, true, options.pressure !== undefined);
  const tolerance = positive(options.tolerance ?? 1e-3, "The tolerance");
  const motion = cellMotion(start, options.pressure);
  return Job.run(
    { name: "mechanism", start, end, motion, settings: {}, forceCache: true },
    options,
    async (job) => {
      const { evaluator } = job;
      const invariant = await relaxEnds(job, tolerance, options.align ?? true);
      const search = new MechanismSearch(job, tolerance, invariant, options.align ?? true);
      const { network } = search;
      if (network.identity.kind !== "cluster") job.warnings.push(...hints);
      const usual =
        network.identity.kind === "species"
          ? BUDGET.reaction
          : Math.min(BUDGET.calls, Math.ceil(BUDGET.atomCalls / start.atomCount));
      evaluator.budget = options.maxForceCalls ?? usual;
      await job.drain(search.run());
      if (search.failure && network.links.length === 0) throw search.failure;
      const way = describeWay(job, network, search.chain ?? network.route(Infinity, true) ?? []);
      evaluator.budget = options.maxForceCalls ?? Infinity;
      const rates =
        temperatures && search.chain && (await ratesOfWay(job, way, temperatures, options.freeRotor));
      return {
        converged: search.chain !== undefined,
        ...(!search.chain && { message: whyNotJoined(job, search, way.gaps) }),
        ...way,
        ...rates,
        ...job.tally(),
      };
    },
  );
}
