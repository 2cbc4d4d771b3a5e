import { thermochemistry } from "../../methods/vibrations/thermochemistry.js";
import type { Job } from "../../runtime/job.js";
import type { Conditions } from "../rates/conditions.js";
import { type Vibrating, rateWarnings, ratesOver, vibrateFrames, whyNoRate } from "../rates/rates.js";
import type { Mechanism } from "./result.js";

/** An intermediate this far below the start in free energy, in eV, holds the reaction up. */
const TRAP = 0.05;

/**
 * The rates of each step, and of the whole; or why there are none.
 * @param separated The free energy of the separate reactants at the first temperature, if it is known.
 */
export async function ratesOfMechanism(
  job: Job,
  { frames, steps }: Pick<Mechanism, "frames" | "steps">,
  conditions: Conditions,
  separated?: number,
): Promise<Partial<Mechanism>> {
  const { temperatures, model } = conditions;
  const last = frames.length - 1;
  const indices = steps.map(({ startIndex, saddleIndex, endIndex }) => [startIndex, saddleIndex, endIndex]);
  const found = await job.drain(vibrateFrames(job, frames, [0, ...indices.flat(), last]));
  const message = whyNoRate(
    found,
    steps.map(({ saddleIndex }) => saddleIndex),
  );
  if (!found || message) return { converged: false, message };
  const at = (...list: number[]) => list.map((index) => found.get(index) as Vibrating);
  const own = indices.map((three) => ratesOver(at(...three), conditions));
  const overall = indices.map(([before, top, after]) =>
    ratesOver(at(0, top, last), conditions, at(before, after)),
  );
  const slowest = (k: number) =>
    overall.reduce((best, one) =>
      one.byTemperature[k].freeEnergyBarrier > best.byTemperature[k].freeEnergyBarrier ? one : best,
    );
  const rates = { ...slowest(0), byTemperature: temperatures.map((_, k) => slowest(k).byTemperature[k]) };
  job.warnings.push(...rateWarnings(found, rates, conditions));
  const trap = own.findIndex(
    (one, k) =>
      k <= overall.indexOf(slowest(0)) && one.freeEnergyBarrier - overall[k].freeEnergyBarrier > TRAP,
  );
  if (trap >= 0)
    job.warnings.push(
      `Frame ${steps[trap].startIndex} lies below the start in free energy, so the product forms more slowly than the overall rate says. See the steps' own rates.`,
    );
  const first = thermochemistry(at(0)[0], { ...model, temperature: temperatures[0] }).freeEnergy;
  const fromApart = separated !== undefined && {
    separatedFreeEnergyBarrier: rates.freeEnergyBarrier + first - separated,
  };
  return { ...rates, ...fromApart, steps: steps.map((step, k) => ({ ...step, ...own[k] })) };
}
