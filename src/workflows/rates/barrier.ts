import { sameValues } from "../../checks.js";
import { runBarrier } from "../../methods/barrier/find.js";
import { COUNTED, type FoundBarrier } from "../../methods/barrier/result.js";
import type { Molecule } from "../../molecule/molecule.js";
import { conditionsOf } from "./conditions.js";
import { type Rates, rateWarnings, ratesOver } from "./rates.js";
import { type Vibrating, vibrateFrames, whyNoRate } from "./vibrating.js";
import { type Given, checkOptions } from "../../options/option.js";
import { BARRIER } from "../../options/jobs.js";

export type BarrierOptions = Given<typeof BARRIER>;

/** With `temperature`, it holds the rates too, unless its `message` says why not. */
export interface Barrier extends FoundBarrier, Partial<Rates> {}

/** A barrier whose ends and saddle are those that their Hessians were taken at, if a push along a spare mode lowered any. */
function withSettledFrames(barrier: FoundBarrier, found: Map<number, Vibrating>): FoundBarrier {
  const [frames, energies, top] = [[...barrier.frames], barrier.energies.slice(), barrier.saddleIndex];
  for (const [index, { molecule, energy }] of found)
    if (!sameValues(molecule.positions, frames[index].positions))
      [frames[index], energies[index]] = [molecule, energy];
  return {
    ...{ ...barrier, frames, energies, saddle: frames[top], saddleEnergy: energies[top] },
    ...{ barrier: energies[top] - energies[0], reverseBarrier: energies[top] - energies[barrier.nodes - 1] },
  };
}

/**
 * The highest saddle on the way from `start` to `end`, and the barriers to it. Free molecules are superposed first.
 * A search that fails still returns its best path, with `converged` false and a `message`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export async function findBarrier(
  start: Molecule,
  end: Molecule,
  given: BarrierOptions = {},
): Promise<Barrier> {
  const options = checkOptions(BARRIER, given, "findBarrier");
  const conditions = conditionsOf(options, start);
  const relaxEnds = options.relaxEnds || conditions !== undefined;
  return runBarrier(start, end, { ...options, relaxEnds }, async (job, barrier): Promise<Barrier> => {
    if (!conditions || !barrier.converged) return barrier;
    const indices = [0, barrier.saddleIndex, barrier.nodes - 1];
    const found = await job.drain(
      vibrateFrames(job, barrier.frames, indices, [barrier.saddleIndex], options.tolerance),
    );
    const message = whyNoRate(found, [barrier.saddleIndex]);
    if (!found || message) return { ...barrier, converged: false, message, ...job.summary() };
    const rates = ratesOver(
      indices.map((index) => found.get(index) as Vibrating),
      conditions,
    );
    job.warnings.push(...rateWarnings(found, rates, conditions));
    const checked = [...new Set([...barrier.checked, COUNTED])];
    return {
      ...withSettledFrames(barrier, found),
      checked,
      unchecked: barrier.unchecked.filter((what) => what !== COUNTED),
      ...rates,
      ...job.summary(),
    };
  });
}
