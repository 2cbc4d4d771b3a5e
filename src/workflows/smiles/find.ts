// From a reaction SMILES to its mechanism: several routes are tried, and the lowest is kept.
import { positive, wholeNumber } from "../../checks.js";
import { InputError } from "../../errors.js";
import { superpose } from "../../geometry/superpose.js";
import { sameSpecies } from "../../molecule/bonding.js";
import { type PathOptions, checkPathOptions, resolvePotential } from "../../runtime/options.js";
import type { Stationary } from "../mechanism/identity.js";
import { ratesOfWay } from "../mechanism/rates.js";
import type { Mechanism } from "../mechanism/result.js";
import { type RateOptions, temperaturesOf } from "../rates/options.js";
import { type Trial, moleculeOf } from "./attempt.js";
import { lowestReactants } from "./conformers.js";
import { stateOf } from "./electrons.js";
import { readReaction } from "./read.js";
import { type Route, type Routes, routesOf } from "./routes.js";
import { Series } from "./series.js";
import { Trials } from "./trials.js";

export interface SmilesOptions extends Omit<PathOptions, "pressure">, RateOptions {
  /** On the largest force on an atom at each minimum and saddle, in eV/Å. Default 1e-3. */
  tolerance?: number;
  /** How many mappings and conformations to try, as far as there are distinct ones. Default: up to 4, and up to 12 if there is cause. */
  attempts?: number;
  /** A whole number, for the conformations. Default 0. */
  seed?: number;
}

const ROUND = 4;
const MAX_ROUNDS = 3;
const MAX_ATTEMPTS = 1000;
/** One attempt may take this many force calls, and this many more for each atom. */
const BUDGET = { calls: 1000, atom: 80 };
/** No ordinary reaction has a barrier this high, in eV, so a lower route is worth another round. */
const HIGH_BARRIER = 2;

/** A joined mechanism comes before one with a gap, and then the lowest. */
function bestOf(trials: Trial[]): Mechanism | undefined {
  const found = trials.flatMap(({ mechanism }) => mechanism ?? []);
  return found.sort(
    (a, b) => Number(b.converged) - Number(a.converged) || a.saddleEnergy - b.saddleEnergy,
  )[0];
}

/** The routes of each round. It stops once the lowest is one ordinary step, and each tied mapping has had its turn. */
function* roundsOf(
  { fewest, tied, others }: Routes,
  done: Trial[],
  attempts: number | undefined,
): Generator<Route[]> {
  if (attempts) return yield [...fewest, ...(fewest.length < attempts ? others() : [])].slice(0, attempts);
  const own = [...fewest];
  yield own.splice(0, Math.min(ROUND, own.filter(({ strained }) => !strained).length));
  let rest: Route[] | undefined;
  for (let round = 1; round < MAX_ROUNDS; round++) {
    const best = bestOf(done);
    const untried = tied - (fewest.length - own.length);
    if (
      best?.converged &&
      untried <= 0 &&
      (round > 1 || (best.steps.length === 1 && best.barrier < HIGH_BARRIER))
    )
      return;
    rest ??= others();
    const more = rest.splice(0, Math.max(ROUND - own.length, Math.min(ROUND / 2, ROUND - untried)));
    yield [...own.splice(0, ROUND - more.length), ...more];
  }
}

/** What the other attempts say against the lowest joined route. The first is the least strained, and so the likeliest. */
function doubtsOf({ barrier, saddleEnergy }: Mechanism, done: Trial[]): string[] {
  const failure = done.slice(0, barrier > HIGH_BARRIER ? ROUND : 1).find((trial) => trial.failure)?.failure;
  const { converged = true, steps = [], saddleEnergy: top = Infinity } = done[0].mechanism ?? {};
  const cause =
    failure ??
    (!converged && (steps.length === 0 || top < saddleEnergy) && "no saddle was found that joins the ends");
  return cause
    ? [
        `On a less strained route, ${cause.replace(/\.$/, "")}. A lower way, or one without a barrier, may lie there.`,
      ]
    : [];
}

/** A mechanism with a conformer put before its first frame. */
function startingAt(way: Mechanism, { molecule, energy }: Stationary): Mechanism {
  return {
    ...way,
    frames: [superpose(molecule, way.frames[0]), ...way.frames],
    energies: Float64Array.of(energy, ...way.energies),
    barrier: way.saddleEnergy - energy,
    saddleIndex: way.saddleIndex + 1,
    steps: way.steps.map((step) => ({
      ...step,
      startIndex: step.startIndex + 1,
      saddleIndex: step.saddleIndex + 1,
      endIndex: step.endIndex + 1,
    })),
  };
}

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
  const [count, state, { freeRotor, workers }] = [
    reactants.atoms.length,
    stateOf(reaction.sides, potential),
    options,
  ];
  const atoms = moleculeOf(reactants, new Float64Array(3 * count), state, "The reaction");
  const temperatures = temperaturesOf(options, atoms);
  const series = new Series(options);
  if (series.left < 2)
    throw new InputError("A budget of one force call does not cover the two ends. Raise it.");

  const trials = await Trials.open(series, recipe, atoms);
  const { done } = trials;
  const warnings: string[] = [];
  try {
    const routes = routesOf(reaction, seed, 2 * (attempts ?? 0));
    if (!routes.proven)
      warnings.push(
        "The atom mapping reached its limit of time, and may change more bonds than it must. Give the reacting atoms map numbers.",
      );
    for (const round of roundsOf(routes, done, attempts))
      await trials.run(
        round.map((route) => ({ route, state, tolerance, budget: BUDGET.calls + BUDGET.atom * count })),
      );
  } finally {
    trials.close();
  }
  let way = bestOf(done);
  if (!way) {
    const cause = done[0]?.failure ?? "no structure has the stated stereochemistry";
    throw new InputError(
      `${reaction.smiles}: ${cause.replace(/\.$/, "")}. Check the SMILES, or give structures of your own.`,
    );
  }
  if (way.converged) {
    warnings.push(...doubtsOf(way, done));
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
    const found = way;
    const rates =
      temperatures &&
      (await series.on(
        way.frames[0],
        "frequencies",
        async (job) => {
          const own = await ratesOfWay(job, found, temperatures, freeRotor, apart.freeEnergy);
          warnings.push(...job.warnings);
          return own;
        },
        workers,
      ));
    way = {
      ...way,
      ...(temperatures &&
        (rates ?? {
          converged: false,
          message: "The budget of force calls ran out before the rates. Raise `maxForceCalls`.",
        })),
    };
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
