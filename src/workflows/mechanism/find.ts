import { prepareEnds } from "../../ends/prepare.js";
import { hasChemicalBonds } from "../../molecule/bonding.js";
import { checkMolecule } from "../../molecule/check.js";
import type { Molecule } from "../../molecule/molecule.js";
import { JobGroup } from "../../runtime/job-group.js";
import { Job } from "../../runtime/job.js";
import { cellMotion } from "../../runtime/inputs.js";
import { type Conditions, conditionsOf } from "../rates/conditions.js";
import { type SmilesOptions, mechanismFromSmiles } from "../smiles/find.js";
import { withRates } from "../smiles/later-jobs.js";
import { redrawn } from "../smiles/redraw.js";
import { connect } from "./connect.js";
import { ratesOfMechanism } from "./rates.js";
import type { Mechanism } from "./result.js";
import { type Given, checkOptions } from "../../options/option.js";
import { MECHANISM } from "../../options/jobs.js";
import { type Checked } from "../../options/option.js";
import { SMILES_MECHANISM } from "../../options/jobs.js";

export type MechanismOptions = Given<typeof MECHANISM>;

function between(
  group: JobGroup,
  first: Molecule,
  second: Molecule,
  options: Checked<typeof MECHANISM>,
  conditions?: Conditions,
): Promise<Mechanism> {
  const { start, end, hints } = prepareEnds(first, second, options, true, options.pressure !== undefined);
  const { tolerance } = options;
  const motion = cellMotion(start, options.pressure);
  const spec = { name: "mechanism", start, end, motion, settings: {}, forceCache: true };
  return Job.runIn(group, spec, {}, async (job) => {
    const mechanism = await connect(job, {
      tolerance,
      align: options.align ?? true,
      budget: options.maxForceCalls,
      hints,
    });
    job.evaluator.budget = options.maxForceCalls ?? Infinity;
    const rates = conditions && mechanism.converged && (await ratesOfMechanism(job, mechanism, conditions));
    return { ...mechanism, ...rates, ...job.summary() };
  });
}

/**
 * A chain of minima and first-order saddles from `start` to `end`, with as low a highest saddle as the search finds.
 * The ends are relaxed first. A search that fails returns the chain that came nearest, with `converged` false and its `gaps`.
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
  given: MechanismOptions = {},
): Promise<Mechanism> {
  if (typeof first === "string" && !(second && "positions" in Object(second)))
    return mechanismFromSmiles(
      first,
      checkOptions(SMILES_MECHANISM, second ?? {}, "findMechanism with a SMILES"),
    );
  const options = checkOptions(MECHANISM, given, "findMechanism");
  const [start, end] = [first, second] as Molecule[];
  const conditions = conditionsOf(options, start);
  const group = new JobGroup(options);
  const drawnApart =
    options.matchAtoms && options.align !== false && hasChemicalBonds(checkMolecule(start, "The start"));
  let mechanism = await between(group, start, end, options, drawnApart ? undefined : conditions);
  if (drawnApart) {
    mechanism = await redrawn(group, mechanism, options.tolerance);
    if (conditions && mechanism.converged) mechanism = await withRates(group, mechanism, conditions);
  }
  return {
    ...mechanism,
    forceCalls: group.forceCalls,
    seconds: group.seconds,
    warnings: [...group.warnings, ...mechanism.warnings],
  };
}
