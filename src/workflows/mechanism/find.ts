import { rounded } from "../../checks.js";
import { prepareEnds } from "../../ends/prepare.js";
import { bondsGained, distanceIn, hasChemicalBonds, neighboursOf } from "../../molecule/bonding.js";
import { stepsFrom } from "../../molecule/graph.js";
import type { Molecule } from "../../molecule/molecule.js";
import { JobGroup } from "../../runtime/job-group.js";
import { Job } from "../../runtime/job.js";
import { cellMotion } from "../../runtime/inputs.js";
import { conditionsOf } from "../rates/conditions.js";
import { type SmilesOptions, mechanismFromSmiles } from "../smiles/find.js";
import { proven } from "../smiles/later-jobs.js";
import { redrawn } from "../smiles/redraw.js";
import { smilesOfFrame } from "../smiles/write.js";
import type { ChainPoint } from "./chain.js";
import { connect } from "./connect.js";
import { type RatedChain, withHessians, withRates } from "./rates.js";
import { type Mechanism, mechanismOf } from "./result.js";
import { type Given, checkOptions } from "../../options/option.js";
import { MECHANISM } from "../../options/jobs.js";
import { type Checked } from "../../options/option.js";
import { SMILES_MECHANISM } from "../../options/jobs.js";

export type MechanismOptions = Given<typeof MECHANISM>;

/** A conformer this far below the start, in eV, changes what the barrier means. */
const LOWER_CONFORMER = 0.01;

/** Atoms that a reaction joins, and that lie further apart than this in an end, in Å, do not show how they meet. */
const FACING = 4.2;

/** Whether a molecule of one end has the atoms of a new bond so far apart that the conformation of the saddle is left to chance. */
function liesOpen(start: Molecule, end: Molecule): boolean {
  const [before, after] = [start, end].map(neighboursOf);
  const isOpen = (molecule: Molecule, own: number[][], other: number[][]) =>
    bondsGained(own, other).some(
      (pair) => distanceIn(molecule, pair) > FACING && stepsFrom(own, pair[0]).has(pair[1]),
    );
  return isOpen(start, before, after) || isOpen(end, after, before);
}

/** A warning if the chain holds a conformer of the start that is lower than the start. */
function warningsOfStart(points: ChainPoint[]): string[] {
  const [start, conformer] = points;
  const drop = start.energy - (conformer?.energy ?? Infinity);
  return !conformer?.kind && !conformer?.after && drop > LOWER_CONFORMER
    ? [
        `The start is not the lowest conformer: frame 1 has the same bonds, and lies ${rounded(drop, 3)} eV lower. The barrier from the start is too low by that much, so take the energy span, which is from frame 1 or lower.`,
      ]
    : [];
}

async function mechanismBetween(
  first: Molecule,
  second: Molecule,
  options: Checked<typeof MECHANISM>,
): Promise<Mechanism> {
  const [conditions, group, { tolerance, maxForceCalls }] = [
    conditionsOf(options, first),
    new JobGroup(options),
    options,
  ];
  const { start, end, hints } = prepareEnds(first, second, options, true, options.pressure !== undefined);
  const spec = {
    name: "mechanism",
    start,
    end,
    motion: cellMotion(start, options.pressure),
    settings: {},
    forceCache: true,
  };
  const isFree = options.align !== false && hasChemicalBonds(start);
  const { direct, mayRedraw, run } = await Job.runIn(group, spec, {}, async (job) => {
    const chain = await connect(job, {
      tolerance,
      align: options.align ?? true,
      budget: maxForceCalls,
      hints,
    });
    job.evaluator.budget = maxForceCalls ?? Infinity;
    const mayRedraw = isFree && (options.matchAtoms || !chain.converged || liesOpen(start, end));
    const isFinal = chain.converged && conditions && !mayRedraw;
    return {
      direct: isFinal ? await withHessians(job, chain, tolerance, conditions) : chain,
      mayRedraw,
      run: job.summary(),
    };
  });
  let chain: RatedChain = direct;
  if (mayRedraw) {
    chain = await redrawn(
      group,
      direct,
      { state: { charge: run.charge ?? 0, spin: run.spin ?? 0 }, tolerance },
      !options.matchAtoms,
    );
    if (chain !== direct || conditions) chain = await proven(group, chain, tolerance, conditions);
  }
  return {
    ...withRates(mechanismOf(chain, { smilesOf: (molecule) => smilesOfFrame(molecule, run) }), chain),
    ...{ ...run, forceCalls: group.forceCalls, seconds: group.seconds },
    warnings: [...group.warnings, ...chain.warnings, ...warningsOfStart(chain.points)],
  };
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
 * @throws InputError for a SMILES that does not parse or is not balanced.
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
  return mechanismBetween(
    first as Molecule,
    second as Molecule,
    checkOptions(MECHANISM, given, "findMechanism"),
  );
}
