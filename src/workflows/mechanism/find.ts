import { knownOptions, positive } from "../../checks.js";
import { rivalEnds } from "../../ends/match-atoms.js";
import { END_KEYS, type EndOptions, prepareEnds } from "../../ends/prepare.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import { PATH_KEYS, type PathOptions, cellMotion } from "../../runtime/options.js";
import { RATE_KEYS, type RateOptions, temperaturesOf } from "../rates/options.js";
import { type SmilesOptions, mechanismFromSmiles } from "../smiles/find.js";
import { connect } from "./connect.js";
import { ratesOfWay } from "./rates.js";
import type { Mechanism } from "./result.js";

export interface MechanismOptions extends PathOptions, EndOptions, RateOptions {
  /** On the largest force on an atom at each minimum and saddle, in eV/Å. Default 1e-3. */
  tolerance?: number;
}

/** With `matchAtoms`, this many of the mappings that tie in their count of changed bonds are tried. */
const MAX_MAPPINGS = 3;

function between(
  first: Molecule,
  second: Molecule,
  options: MechanismOptions,
  toBeat = Infinity,
): Promise<Mechanism> {
  const temperatures = temperaturesOf(options, first);
  const { start, end, hints } = prepareEnds(first, second, options, true, options.pressure !== undefined);
  const tolerance = positive(options.tolerance ?? 1e-3, "The tolerance");
  const motion = cellMotion(start, options.pressure);
  return Job.run(
    { name: "mechanism", start, end, motion, settings: {}, forceCache: true },
    options,
    async (job) => {
      const way = await connect(job, {
        tolerance,
        align: options.align ?? true,
        budget: options.maxForceCalls,
        hints,
      });
      job.evaluator.budget = options.maxForceCalls ?? Infinity;
      const rates =
        temperatures &&
        way.converged &&
        way.saddleEnergy < toBeat &&
        (await ratesOfWay(job, way, temperatures, options.freeRotor));
      return { ...way, ...rates, ...job.tally() };
    },
  );
}

/**
 * A chain of minima and first-order saddles from `start` to `end`, with as low a highest saddle as the search finds.
 * The ends are relaxed first. A search that fails returns its nearest way, with `converged` false and its `gaps`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export function findMechanism(start: Molecule, end: Molecule, options?: MechanismOptions): Promise<Mechanism>;
/**
 * The same for a reaction SMILES, such as "C=CC=C.C=C>>C1=CCCCC1". It maps the atoms, builds the ends, tries several
 * routes, and keeps the lowest. The result depends on the seed, and not on the workers.
 * @throws InputError for a SMILES that does not parse, is not balanced, or has a side that is no minimum.
 */
export function findMechanism(smiles: string, options?: SmilesOptions): Promise<Mechanism>;
export async function findMechanism(
  first: Molecule | string,
  second?: Molecule | SmilesOptions,
  options: MechanismOptions = {},
): Promise<Mechanism> {
  if (typeof first === "string" && !(second && "positions" in Object(second))) {
    const keys = [
      ...PATH_KEYS.filter((key) => key !== "pressure"),
      ...RATE_KEYS,
      "tolerance",
      "attempts",
      "seed",
    ];
    knownOptions(second ?? {}, "findMechanism with a SMILES", keys);
    return mechanismFromSmiles(first, (second ?? {}) as SmilesOptions);
  }
  knownOptions(options, "findMechanism", [...PATH_KEYS, ...END_KEYS, ...RATE_KEYS, "tolerance"]);
  const [start, end] = [first, second] as Molecule[];
  let best = await between(start, end, options);
  let { forceCalls, seconds } = best;
  const { matchAtoms, align = true, checkpoint, maxForceCalls } = options;
  for (const [k, rival] of (matchAtoms && align ? rivalEnds(start, end) : [])
    .slice(0, MAX_MAPPINGS - 1)
    .entries()) {
    const left = maxForceCalls && maxForceCalls - forceCalls;
    if (left !== undefined && left < 2) break;
    const own = {
      ...options,
      matchAtoms: false,
      checkpoint: checkpoint && `${checkpoint}.${k + 1}`,
      maxForceCalls: left,
    };
    const toBeat = best.converged ? best.saddleEnergy : Infinity;
    const found = await between(start, rival, own, toBeat);
    [forceCalls, seconds] = [forceCalls + found.forceCalls, seconds + found.seconds];
    if (found.converged && found.saddleEnergy < toBeat) best = found;
  }
  return { ...best, forceCalls, seconds };
}
