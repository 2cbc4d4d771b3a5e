import { runBarrier } from "../../methods/barrier/find.js";
import { COUNTED, type FoundBarrier } from "../../methods/barrier/result.js";
import type { Molecule } from "../../molecule/molecule.js";
import { conditionsOf } from "./conditions.js";
import { type Rates, type Vibrating, rateWarnings, ratesOver, vibrateFrames, whyNoRate } from "./rates.js";
import { type Given, checkOptions } from "../../options/option.js";
import { BARRIER } from "../../options/jobs.js";

export type BarrierOptions = Given<typeof BARRIER>;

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
  given: BarrierOptions = {},
): Promise<Barrier> {
  const options = checkOptions(BARRIER, given, "findBarrier");
  const conditions = conditionsOf(options, start);
  const relaxEnds = options.relaxEnds || conditions !== undefined;
  return runBarrier(start, end, { ...options, relaxEnds }, async (job, barrier): Promise<Barrier> => {
    if (!conditions || !barrier.converged) return barrier;
    const indices = [0, barrier.saddleIndex, barrier.nodes - 1];
    const found = await job.drain(vibrateFrames(job, barrier.frames, indices));
    const message = whyNoRate(found, [barrier.saddleIndex]);
    if (!found || message) return { ...barrier, converged: false, message, ...job.summary() };
    const rates = ratesOver(
      indices.map((index) => found.get(index) as Vibrating),
      conditions,
    );
    job.warnings.push(...rateWarnings(found, rates, conditions));
    const checked = [...new Set([...barrier.checked, COUNTED])];
    return {
      ...barrier,
      checked,
      unchecked: barrier.unchecked.filter((what) => what !== COUNTED),
      ...rates,
      ...job.summary(),
    };
  });
}
