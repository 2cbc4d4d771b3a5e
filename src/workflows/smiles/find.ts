// From a reaction SMILES to its mechanism: several routes are tried, and the lowest is kept.
import { InputError, PotentialError } from "../../errors.js";
import { sameSpecies } from "../../molecule/bonding.js";
import { JobGroup } from "../../runtime/job-group.js";
import type { Stationary } from "../mechanism/identity.js";
import { type Mechanism, startingAt } from "../mechanism/result.js";
import { conditionsOf } from "../rates/conditions.js";
import { moleculeOf } from "./attempt.js";
import { lowestReactants } from "./conformers.js";
import { stateOf } from "./electrons.js";
import { withRates } from "./later-jobs.js";
import { readReaction } from "./read/reaction.js";
import { BUDGET, tryRoutes } from "./rounds.js";
import { type Given, decisiveValues } from "../../options/option.js";
import { SMILES_MECHANISM } from "../../options/jobs.js";
import { type Checked } from "../../options/option.js";

export type SmilesOptions = Given<typeof SMILES_MECHANISM>;

const startOf = ({ frames, energies }: Mechanism): Stationary => ({
  molecule: frames[0],
  energy: energies[0],
});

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
  const [reactants] = reaction.sides;
  const { state, doubts } = stateOf(reaction.sides, potential, options.electrons);
  const atoms = moleculeOf(reactants, new Float64Array(3 * reactants.atoms.length), state, "The reaction");
  const conditions = conditionsOf(options, atoms);
  if (group.left < 2)
    throw new InputError("A budget of one force call does not cover the two ends. Raise it.");

  const { done, best, warnings } = await tryRoutes(group, reaction.sides, {
    state,
    tolerance,
    seed,
    attempts,
  });
  let mechanism = best;
  if (!mechanism) {
    if (done[0]?.ofPotential) throw new PotentialError(`${reaction.smiles}: ${done[0].failure}`);
    if (group.budgetSpent)
      throw new InputError(
        "The budget of force calls ran out before any route had been searched. Raise `maxForceCalls`.",
      );
    const cause = done[0]?.failure ?? "no structure has the stated stereochemistry";
    throw new InputError(
      `${reaction.smiles}: ${cause.replace(/\.$/, "")}. Check the SMILES, or give structures of your own.`,
    );
  }
  if (mechanism.converged) {
    const chosen = startOf(mechanism);
    const starts = done.flatMap(({ mechanism }) => (mechanism?.converged ? startOf(mechanism) : []));
    const [start] = starts
      .filter(({ molecule }) => sameSpecies(molecule, chosen.molecule))
      .sort((a, b) => a.energy - b.energy);
    const apart = await lowestReactants(group, reactants, start, {
      state,
      tolerance,
      seed,
      conditions,
    });
    const lowest = apart.lowest ?? start;
    if (lowest.energy < chosen.energy - tolerance) mechanism = startingAt(mechanism, lowest);
    if (apart.energy === undefined)
      warnings.push(
        "The budget ran out among the reactants' conformers, so `maxForceCalls` may have left the barrier too low.",
      );
    else if (group.budgetSpent)
      warnings.push(
        "The budget ran out before every route had been tried, so `maxForceCalls` may have left the barrier too high.",
      );
    if (apart.energy !== undefined) mechanism.separatedBarrier = mechanism.saddleEnergy - apart.energy;
    if (conditions) mechanism = await withRates(group, mechanism, conditions, apart.freeEnergy);
  } else if (group.left > BUDGET.calls) {
    mechanism.message = `None of ${done.length} attempts joined the ends. The reaction may have no barrier, or need another spin; or try more \`attempts\`, or another \`seed\`.`;
  }
  for (const frame of mechanism.frames) frame.title = reaction.smiles;
  return {
    ...mechanism,
    ...(potential.electronicState && state),
    ...{
      smiles: reaction.smiles,
      attempts: done.length,
      warnings: [...reaction.warnings, ...doubts, ...group.warnings, ...mechanism.warnings, ...warnings],
    },
    ...{ forceCalls: group.forceCalls, seconds: group.seconds },
  };
}
