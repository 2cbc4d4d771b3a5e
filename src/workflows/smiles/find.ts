// From a reaction SMILES to its mechanism: several routes are tried, and the lowest is kept.
import { InputError, PotentialError } from "../../errors.js";
import { neighboursOf } from "../../molecule/bonding.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { moleculesIn } from "../../molecule/graph.js";
import { SMILES_MECHANISM } from "../../options/jobs.js";
import { type Checked, type Given, decisiveValues } from "../../options/option.js";
import { JobGroup } from "../../runtime/job-group.js";
import type { ChainPoint } from "../mechanism/chain.js";
import { changeBetween } from "../mechanism/describe.js";
import { withRates } from "../mechanism/rates.js";
import { type Mechanism, mechanismOf } from "../mechanism/result.js";
import { conditionsOf } from "../rates/conditions.js";
import { type Trial, moleculeOf } from "./attempt.js";
import { Conformers } from "./conformers.js";
import { stateOf } from "./electrons.js";
import { proven } from "./later-jobs.js";
import { readReaction } from "./read/reaction.js";
import { type Referenced, withReferences } from "./references.js";
import { tryRoutes } from "./rounds.js";
import { neighboursIn, partOf, positionsOf } from "./side.js";
import { smilesOf, smilesOfFrame } from "./write.js";

export type SmilesOptions = Given<typeof SMILES_MECHANISM>;

function noRoute(smiles: string, done: Trial[], group: JobGroup): Error {
  if (done[0]?.failure) return new PotentialError(`${smiles}: ${done[0].failure}`);
  return new InputError(
    group.budgetSpent
      ? "The budget of force calls ran out before any route had been searched. Raise `maxForceCalls`."
      : `${smiles}: no structure has the stated stereochemistry. Check the SMILES, or give structures of your own.`,
  );
}

/** A warning for each molecule that keeps all its bonds from the first frame to the last. */
function idleMolecules({ sides: [reactants] }: Referenced, points: ChainPoint[]): string[] {
  const [drawn, bonds] = [
    neighboursIn(reactants),
    points.filter(({ kind }) => kind !== "saddle").map(({ molecule }) => neighboursOf(molecule)),
  ];
  const molecules = moleculesIn(drawn);
  const idle = molecules.filter((atoms) =>
    atoms.every((atom) => bonds.every((lists) => `${lists[atom]}` === `${drawn[atom]}`)),
  );
  const names = idle.map((atoms) =>
    smilesOf(partOf(reactants, atoms), positionsOf(points[0].molecule.positions, atoms)),
  );
  return idle.length === molecules.length
    ? []
    : [...new Set(names)].map(
        (name) => `${name} took no part: on the lowest route that was found, none of its bonds changes.`,
      );
}

/** What is to be said where a side has no minimum on the potential. */
function warningsOfFalls(
  { sides, apart, fallen }: Referenced,
  { profile }: Pick<Mechanism, "profile">,
  { charge, spin }: ElectronicState,
): string[] {
  const unstable = [0, 1].filter((end) => fallen[end] && !apart[end]);
  const isReactive =
    spin > 0 || charge !== 0 || sides.some(({ atoms }) => atoms.some((atom) => atom.radicals > 0));
  return [
    ...unstable.map(
      (end) =>
        `On this potential a ${end ? "product" : "reactant"} has no minimum. It becomes ${profile[end * (profile.length - 1)].smiles} without a barrier, so the mechanism ${end ? "ends" : "starts"} there.`,
    ),
    ...(isReactive && !profile.some(({ kind }) => kind === "saddle")
      ? [
          "For radicals and ions, GFN2 and like methods often lose a small barrier, and so does the lack of a solvent. The true one may be a few kcal/mol.",
        ]
      : []),
  ];
}

/** The figures that are measured from the separate molecules. */
function fromApart(
  { apart, fallen }: Referenced,
  points: ChainPoint[],
  saddleEnergy: number,
  mapNumbers: number[],
): Partial<Mechanism> {
  // A side of one molecule is the chain's own end, which has its free energy and may be lower.
  const [reactants, products] = apart.map((own, end) =>
    own && !own.kind && !fallen[end] ? points[end * (points.length - 1)] : own,
  );
  const hasSaddle = points.some(({ kind }) => kind === "saddle");
  const highest = Math.max(
    ...points.map(({ kind, freeEnergy = NaN }) => (kind === "saddle" ? freeEnergy : -Infinity)),
  );
  const figures = {
    separatedBarrier: saddleEnergy - Number(reactants?.energy),
    separatedFreeEnergyBarrier: reactants?.kind ? highest - Number(reactants.freeEnergy) : NaN,
    separatedReactionEnergy: Number(products?.energy) - Number(reactants?.energy),
    separatedReactionFreeEnergy: Number(products?.freeEnergy) - Number(reactants?.freeEnergy),
  };
  return {
    ...Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value))),
    ...(fallen[0] &&
      reactants &&
      hasSaddle && {
        association: changeBetween(reactants.molecule, undefined, points[0].molecule, mapNumbers),
      }),
  };
}

export async function mechanismFromSmiles(
  given: string,
  options: Checked<typeof SMILES_MECHANISM>,
): Promise<Mechanism> {
  const { tolerance, seed, attempts } = options;
  const reaction = readReaction(given);
  const group = new JobGroup(options, {
    smiles: reaction.smiles,
    ...decisiveValues(SMILES_MECHANISM, options),
  });
  const potential = await group.potential();
  const [{ atoms }] = reaction.sides;
  const { state, doubts } = stateOf(reaction.sides, potential, options.electrons);
  const conditions = conditionsOf(
    options,
    moleculeOf(reaction.sides[0], new Float64Array(3 * atoms.length), state, "The reaction"),
  );
  if (group.left < 2)
    throw new InputError("A budget of one force call does not cover the two ends. Raise it.");

  const { done, best } = await tryRoutes(group, reaction.sides, { state, tolerance, seed, attempts });
  if (!best) throw noRoute(reaction.smiles, done, group);
  const cutShort = group.budgetSpent;
  const referenced = best.chain.converged
    ? await withReferences(best, new Conformers(group, { state, tolerance, seed, conditions }))
    : undefined;
  const chain = await proven(group, referenced?.chain ?? best.chain, tolerance, conditions);
  if (!referenced && !cutShort)
    chain.message = `None of ${done.length} attempts joined the ends. The reaction may need another spin; or try more \`attempts\`, or another \`seed\`.`;

  const [mapNumbers, sides] = [atoms.map(({ map }) => map), referenced?.sides ?? best.route.sides];
  const mechanism = withRates(
    mechanismOf(chain, { mapNumbers, smilesOf: (frame) => smilesOfFrame(frame, state, sides) }),
    chain,
  );
  for (const frame of mechanism.frames) frame.title = reaction.smiles;
  const warnings = [...reaction.warnings, ...doubts, ...group.warnings, ...chain.warnings];
  if (referenced)
    warnings.push(
      ...idleMolecules(referenced, chain.points),
      ...warningsOfFalls(referenced, mechanism, state),
    );
  if (chain.converged && group.budgetSpent)
    warnings.push(
      "The budget ran out before every route and conformer had been tried, so `maxForceCalls` may have left the barrier wrong.",
    );
  return {
    ...mechanism,
    ...(referenced && fromApart(referenced, chain.points, mechanism.saddleEnergy, mapNumbers)),
    ...(potential.electronicState && state),
    ...{ smiles: reaction.smiles, attempts: done.length, warnings },
    ...{ history: best.history, forceCalls: group.forceCalls, seconds: group.seconds },
  };
}
