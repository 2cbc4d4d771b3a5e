// Transition-state theory, from the normal modes of two minima and the saddle between them.
import { FAINT, PLANCK, WAVENUMBER } from "../../methods/vibrations/constants.js";
import { thermochemistry } from "../../methods/vibrations/thermochemistry.js";
import { type NormalModes, quantaOf } from "../../methods/vibrations/vibrations.js";
import { hasChemicalBonds, neighboursOf } from "../../molecule/bonding.js";
import { moleculesIn } from "../../molecule/graph.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { DOUBLE_RANGE } from "../../text/numbers.js";
import type { Conditions } from "./conditions.js";
import { logEckartFactor } from "./eckart.js";
import { type Vibrating, freeEnergyOf } from "./vibrating.js";

export interface Rate {
  /** In K. */
  temperature: number;
  /** In eV. */
  freeEnergyBarrier: number;
  reverseFreeEnergyBarrier: number;
  /** Eyring's, in s⁻¹. */
  rate: number;
  reverseRate: number;
  /** Eckart's factor, the same both ways. It is not in the rates. */
  tunnelling: number;
  /** The decimal logarithms of those three, which stay exact where the numbers themselves are past the range of a double. */
  log10Rate: number;
  log10ReverseRate: number;
  log10Tunnelling: number;
}

/** Its own `Rate` is that at the first temperature. */
export interface Rates extends Rate {
  /** The barrier with the zero-point energies, in eV. */
  zeroPointBarrier: number;
  /** The saddle's, in cm⁻¹, and negative. */
  imaginaryFrequency: number;
  /** For a solid, Vineyard's, in s⁻¹: the classical rate is this times exp(−barrier/kT). */
  prefactor?: number;
  /** What the rate is the rate of, in words. */
  rateReference: string;
  byTemperature: Rate[];
}

function referenceOf(start: Molecule, gas: boolean): string {
  if (!gas)
    return "first order, for this one route out of the start; multiply by the number of equivalent ones";
  const count = hasChemicalBonds(start) ? moleculesIn(neighboursOf(start)).length : 1;
  return count === 1
    ? "first order, from the start as given, an ideal gas"
    : `first order, from the bound complex of ${count} molecules; it is not the rate at which separate ones react`;
}

/** Vineyard (J. Phys. Chem. Solids 3, 121): the product of the minimum's frequencies over the saddle's real ones. */
function vineyardPrefactor(minimum: NormalModes, saddle: NormalModes): number {
  const logProduct = ({ frequencies }: NormalModes) =>
    quantaOf(frequencies).reduce((sum, quantum) => sum + Math.log(quantum / PLANCK), 0);
  return Math.exp(logProduct(minimum) - logProduct(saddle));
}

/**
 * The rates from `start` over `saddle` to `end`.
 * @param feet The minima next to the saddle, which shape the barrier that is tunnelled through.
 */
export function ratesOver(
  [start, saddle, end]: Vibrating[],
  { temperatures, model }: Conditions,
  feet = [start, end],
): Rates {
  const ground = ({ energy, zeroPointEnergy }: NormalModes) => energy + zeroPointEnergy;
  const [forward, reverse] = feet.map((foot) => ground(saddle) - ground(foot));
  const [imaginaryFrequency] = saddle.frequencies;
  const byTemperature = temperatures.map((temperature) => {
    const kT = units.kB * temperature;
    const [before, top, after] = [start, saddle, end].map((one) => freeEnergyOf(one, temperature, model));
    const logEyring = (barrier: number) => Math.log(kT / PLANCK) - barrier / kT;
    const logs = [
      logEyring(top - before),
      logEyring(top - after),
      Math.min(forward, reverse) > 0
        ? logEckartFactor(forward, reverse, -imaginaryFrequency * WAVENUMBER, kT)
        : 0,
    ];
    const [rate, reverseRate, tunnelling] = logs.map((log) => Math.min(Number.MAX_VALUE, Math.exp(log)));
    const [log10Rate, log10ReverseRate, log10Tunnelling] = logs.map((log) => log / Math.LN10);
    return {
      ...{ temperature, freeEnergyBarrier: top - before, reverseFreeEnergyBarrier: top - after },
      ...{ rate, reverseRate, tunnelling, log10Rate, log10ReverseRate, log10Tunnelling },
    };
  });
  const gas = thermochemistry(start).model === "ideal gas";
  return {
    ...byTemperature[0],
    ...{ zeroPointBarrier: ground(saddle) - ground(start), imaginaryFrequency },
    ...(!gas && { prefactor: vineyardPrefactor(start, saddle) }),
    ...{ rateReference: referenceOf(start.molecule, gas), byTemperature },
  };
}

/** What makes a rate doubtful. */
export function rateWarnings(
  found: Map<number, Vibrating>,
  { byTemperature }: Rates,
  { model }: Conditions,
): string[] {
  const soft = [...found]
    .filter(([, { frequencies }]) => frequencies.some((frequency) => Math.abs(frequency) < FAINT))
    .map(([index]) => index);
  const low = byTemperature.find(
    ({ temperature, freeEnergyBarrier }) => freeEnergyBarrier < units.kB * temperature,
  );
  const extreme = byTemperature.find(
    ({ log10Rate, log10Tunnelling }) => Math.max(Math.abs(log10Rate), log10Tunnelling) > DOUBLE_RANGE,
  );
  const flat = [...found].filter(([, { flattened }]) => flattened).map(([index]) => index);
  return [
    flat.length > 0 &&
      `Frame ${flat.join(" and ")} keeps a soft imaginary mode that no push removed. It is counted as real, so the entropy is unsure.`,
    extreme &&
      `At ${extreme.temperature} K the rate or its tunnelling factor is out of the range of a floating-point number. Take them from their logarithms, log10Rate and log10Tunnelling.`,
    soft.length > 0 &&
      !model.freeRotor &&
      `Frame ${soft.join(" and ")} has a frequency below ${FAINT} cm⁻¹, whose harmonic entropy is unsure. Try \`freeRotor\`.`,
    low &&
      `At ${low.temperature} K the free-energy barrier is below kT, where transition-state theory gives no more than a bound.`,
  ].filter((warning) => typeof warning === "string");
}
