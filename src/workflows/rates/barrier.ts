import { knownOptions } from "../../checks.js";
import { BARRIER_KEYS, type SearchOptions, runBarrier } from "../../methods/barrier/find.js";
import { COUNTED, type FoundBarrier } from "../../methods/barrier/result.js";
import type { Molecule } from "../../molecule/molecule.js";
import { RATE_KEYS, type RateOptions, temperaturesOf } from "./options.js";
import { type Rates, type Vibrating, rateWarnings, ratesOver, vibrateFrames, whyNoRate } from "./rates.js";

export interface BarrierOptions extends SearchOptions, RateOptions {}

/** With `temperature`, it holds the rates too, unless its `message` says why not. */
export interface Barrier extends FoundBarrier, Partial<Rates> {}

/**
 * The highest saddle on the way from `start` to `end`, and the barriers to it. Free molecules are superposed first.
 * A search that fails still returns its best path, with `converged` false and a `message`.
 * @throws InputError for ends or options that cannot be used, and PotentialError if the potential fails.
 */
export async function findBarrier(
  start: Molecule,
  end: Molecule,
  options: BarrierOptions = {},
): Promise<Barrier> {
  knownOptions(options, "findBarrier", [...BARRIER_KEYS, ...RATE_KEYS]);
  const temperatures = temperaturesOf(options, start);
  const relaxEnds = options.relaxEnds || temperatures !== undefined;
  return runBarrier(start, end, { ...options, relaxEnds }, async (job, barrier): Promise<Barrier> => {
    if (!temperatures || !barrier.converged) return barrier;
    const indices = [0, barrier.saddleIndex, barrier.nodes - 1];
    const found = await job.drain(vibrateFrames(job, barrier.frames, indices));
    const message = whyNoRate(found, [barrier.saddleIndex]);
    if (!found || message) return { ...barrier, converged: false, message, ...job.tally() };
    const rates = ratesOver(
      indices.map((index) => found.get(index) as Vibrating),
      temperatures,
      options.freeRotor,
    );
    job.warnings.push(...rateWarnings(found, rates, options.freeRotor));
    const checked = [...new Set([...barrier.checked, COUNTED])];
    return {
      ...barrier,
      checked,
      unchecked: barrier.unchecked.filter((what) => what !== COUNTED),
      ...rates,
      ...job.tally(),
    };
  });
}
