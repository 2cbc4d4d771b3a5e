// The Hessians of a chain. They prove its saddles, and give its free energies and its rates.
import { sameValues } from "../../checks.js";
import type { Job } from "../../runtime/job.js";
import type { Conditions } from "../rates/conditions.js";
import { type Rates, rateWarnings, ratesOver } from "../rates/rates.js";
import { type Vibrating, freeEnergyOf, vibrateFrames, whyNoRate } from "../rates/vibrating.js";
import { type Chain, largestClimb } from "./chain.js";
import type { Mechanism } from "./result.js";

export interface RatedChain extends Chain {
  rates?: { overall: Rates; steps: Rates[] };
}

/** The rates over the largest climb in free energy, forwards and backwards, which may be other climbs at each temperature. */
function ratesOverSpan(
  found: Map<number, Vibrating>,
  saddles: number[],
  { temperatures, model }: Conditions,
): Rates {
  const [indices, all] = [[...found.keys()], [...found.values()]];
  const each = temperatures.map((temperature) => {
    const levels = all.map((one) => freeEnergyOf(one, temperature, model));
    const [forward, backward] = [[...all.keys()], [...all.keys()].reverse()].map((order) => {
      const climb = largestClimb(
        order.map((k) => levels[k]),
        (place) => saddles.includes(indices[order[place]]),
      );
      const [from, top] = (climb as number[]).map((place) => order[place]);
      const rates = ratesOver([all[from], all[top], all[from]], { temperatures: [temperature], model }, [
        all[top - 1],
        all[top + 1],
      ]);
      return { ...rates, from: indices[from] };
    });
    const {
      from,
      byTemperature: [rate],
      ...rates
    } = forward;
    const reverse = {
      reverseFreeEnergyBarrier: backward.freeEnergyBarrier,
      reverseRate: backward.rate,
      log10ReverseRate: backward.log10Rate,
    };
    const rateReference =
      from === indices[0]
        ? rates.rateReference
        : `first order, from frame ${from}, which lies lowest in free energy before the slowest saddle`;
    return { ...rates, ...reverse, rateReference, byTemperature: [{ ...rate, ...reverse }] };
  });
  return { ...each[0], byTemperature: each.flatMap(({ byTemperature }) => byTemperature) };
}

/** A joined chain with its saddles proven, and with `conditions` its free energies and rates; or with why that failed. */
export async function withHessians(
  job: Job,
  chain: Chain,
  tolerance: number,
  conditions?: Conditions,
): Promise<RatedChain> {
  const indicesOf = (wanted: (kind?: string) => boolean) =>
    chain.points.flatMap(({ kind }, index) => (wanted(kind) ? index : []));
  const saddles = indicesOf((kind) => kind === "saddle");
  const indices = conditions ? indicesOf((kind) => kind !== "separate") : saddles;
  const found = await job.drain(
    vibrateFrames(
      job,
      chain.points.map(({ molecule }) => molecule),
      indices,
      saddles,
      tolerance,
    ),
  );
  const message = whyNoRate(found, saddles);
  if (!found || message) return { ...chain, converged: false, message };
  const points = chain.points.map((point, index) => {
    const own = found.get(index);
    const moved = own && !sameValues(own.molecule.positions, point.molecule.positions);
    return {
      ...point,
      ...(moved && { molecule: own.molecule, energy: own.energy }),
      ...(own &&
        conditions && { freeEnergy: freeEnergyOf(own, conditions.temperatures[0], conditions.model) }),
    };
  });
  if (!conditions || saddles.length === 0) return { ...chain, points };
  // Only the two frames of the largest climb decide the rate, so only their soft modes are worth a warning.
  const climb = largestClimb(
    indices.map((index) => points[index].freeEnergy as number),
    (k) => saddles.includes(indices[k]),
  );
  const deciding = new Map([...found].filter((_, k) => climb?.includes(k)));
  const overall = ratesOverSpan(found, saddles, conditions);
  const steps = saddles.map((top) =>
    ratesOver(
      [top - 1, top, top + 1].map((index) => found.get(index) as Vibrating),
      conditions,
    ),
  );
  return {
    ...chain,
    points,
    rates: { overall, steps },
    warnings: [...chain.warnings, ...rateWarnings(deciding, overall, conditions)],
  };
}

/** A mechanism with the rates of its chain, if that has any. */
export function withRates<Described extends Pick<Mechanism, "steps">>(
  mechanism: Described,
  { rates }: RatedChain,
): Described {
  return rates
    ? {
        ...mechanism,
        ...rates.overall,
        steps: mechanism.steps.map((step, k) => ({ ...step, ...rates.steps[k] })),
      }
    : mechanism;
}
