// From a reaction SMILES to its mechanism: several routes are tried, and the lowest is kept.
import { positive, wholeNumber } from "../../checks.js";
import { InputError, PotentialError } from "../../errors.js";
import { sameSpecies } from "../../molecule/bonding.js";
import { type PathOptions, checkPathOptions, resolvePotential } from "../../runtime/options.js";
import type { Stationary } from "../mechanism/identity.js";
import { type Mechanism, startingAt } from "../mechanism/result.js";
import { type RateOptions, temperaturesOf } from "../rates/options.js";
import { moleculeOf } from "./attempt.js";
import { lowestReactants } from "./conformers.js";
import { stateOf } from "./electrons.js";
import { readReaction } from "./read.js";
import { BUDGET, tryRoutes } from "./rounds.js";
import { Series } from "./series.js";

export interface SmilesOptions extends Omit<PathOptions, "pressure">, RateOptions {
  /** On the largest force on an atom at each minimum and saddle, in eV/Å. Default 1e-3. */
  tolerance?: number;
  /** How many mappings and conformations to try, as far as there are distinct ones. Default: up to 4, and up to 12 if there is cause. */
  attempts?: number;
  /** A whole number, for the conformations. Default 0. */
  seed?: number;
}

const MAX_ATTEMPTS = 1000;

const startOf = ({ frames, energies }: Mechanism): Stationary => ({
  molecule: frames[0],
  energy: energies[0],
});

export async function mechanismFromSmiles(given: string, options: SmilesOptions): Promise<Mechanism> {
  const started = performance.now();
  checkPathOptions(options);
  const tolerance = positive(options.tolerance ?? 1e-3, "The tolerance");
  const seed = wholeNumber(options.seed ?? 0, "The seed", 0, 2 ** 32 - 1);
  const attempts =
    options.attempts === undefined
      ? undefined
      : wholeNumber(options.attempts, "The number of attempts", 1, MAX_ATTEMPTS);
  const { potential, recipe } = await resolvePotential(options.potential);
  const reaction = await readReaction(given);
  const [reactants] = reaction.sides;
  const [count, state, { freeRotor }] = [reactants.atoms.length, stateOf(reaction.sides, potential), options];
  const atoms = moleculeOf(reactants, new Float64Array(3 * count), state, "The reaction");
  const temperatures = temperaturesOf(options, atoms);
  const series = new Series(options);
  if (series.left < 2)
    throw new InputError("A budget of one force call does not cover the two ends. Raise it.");

  const { done, best, warnings } = await tryRoutes(series, reaction.sides, {
    state,
    tolerance,
    recipe,
    seed,
    attempts,
  });
  let way = best;
  if (!way) {
    if (done[0]?.ofPotential) throw new PotentialError(`${reaction.smiles}: ${done[0].failure}`);
    const cause = done[0]?.failure ?? "no structure has the stated stereochemistry";
    throw new InputError(
      `${reaction.smiles}: ${cause.replace(/\.$/, "")}. Check the SMILES, or give structures of your own.`,
    );
  }
  if (way.converged) {
    const chosen = startOf(way);
    const starts = done.flatMap(({ mechanism }) => (mechanism?.converged ? startOf(mechanism) : []));
    const [start] = starts
      .filter(({ molecule }) => sameSpecies(molecule, chosen.molecule))
      .sort((a, b) => a.energy - b.energy);
    const apart = await lowestReactants(series, reactants, start, {
      state,
      tolerance,
      seed,
      temperature: temperatures?.[0],
      freeRotor,
    });
    const lowest = apart.lowest ?? start;
    if (lowest.energy < chosen.energy - tolerance) way = startingAt(way, lowest);
    if (apart.energy === undefined)
      warnings.push(
        "The budget ran out among the reactants' conformers, so `maxForceCalls` may have left the barrier too low.",
      );
    else way.separatedBarrier = way.saddleEnergy - apart.energy;
    if (temperatures) way = await series.withRates(way, temperatures, freeRotor, apart.freeEnergy);
  } else if (series.left > BUDGET.calls) {
    way.message = `None of ${done.length} attempts joined the ends. The reaction may have no barrier, or need another spin; or try more \`attempts\`, or another \`seed\`.`;
  }
  for (const frame of way.frames) frame.title = reaction.smiles;
  return {
    ...way,
    ...(potential.electronicState && state),
    ...{ smiles: reaction.smiles, attempts: done.length, warnings: [...way.warnings, ...warnings] },
    ...{ forceCalls: series.forceCalls, seconds: (performance.now() - started) / 1000 },
  };
}
