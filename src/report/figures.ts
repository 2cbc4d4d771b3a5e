// The rows that a summary and a report share.
import type { Pair } from "../molecule/bonding.js";
import type { Molecule } from "../molecule/molecule.js";
import type { EnergyFormat } from "../text/energy.js";
import type { Mechanism } from "../workflows/mechanism/result.js";
import type { Rates } from "../workflows/rates/rates.js";

export type Figure = [label: string, value: string];

export function frequencyText(frequency: number): string {
  return `${Math.abs(frequency).toFixed(1)}${frequency < 0 ? "i" : ""}`;
}

export function rateFigures(rates: Partial<Rates>, format: EnergyFormat): Figure[] {
  const {
    zeroPointBarrier = 0,
    imaginaryFrequency = 0,
    prefactor,
    rateReference = "",
    byTemperature,
  } = rates;
  if (!byTemperature) return [];
  const perSecond = (rate: number) => `${rate.toExponential(2)} s⁻¹`;
  return [
    ["imaginary frequency", `${frequencyText(imaginaryFrequency)} cm⁻¹`],
    ["with zero-point energy", format.fixed(zeroPointBarrier)],
    ...(prefactor ? [["Vineyard's prefactor", perSecond(prefactor)] as Figure] : []),
    ...byTemperature.map(({ temperature, freeEnergyBarrier, rate, tunnelling }): Figure => [
      `at ${temperature} K`,
      `free-energy barrier ${format.fixed(freeEnergyBarrier)}, rate ${perSecond(rate)}, × ${tunnelling < 1e3 ? tunnelling.toPrecision(3) : tunnelling.toExponential(2)} by tunnelling`,
    ]),
    ["the rate is", rateReference],
  ];
}

/** The barriers from the separate molecules, if there are several. */
export function separatedFigures(
  { separatedBarrier, separatedFreeEnergyBarrier: free, smiles = "" }: Mechanism,
  format: EnergyFormat,
  decimals?: number,
): Figure[] {
  if (separatedBarrier === undefined || !smiles.split(">")[0].includes(".")) return [];
  return [
    [
      "from separate molecules",
      `${format.fixed(separatedBarrier, decimals)}${free === undefined ? "" : `; in free energy ${format.fixed(free, decimals)}, each at 1 atm`}`,
    ],
  ];
}

/** A step lists this many of its bonds. */
const MAX_LISTED = 6;

/** Such as "forms C0–C5", or false if there are no pairs. */
export function bondList(molecule: Molecule, verb: string, pairs: Pair[]): string | false {
  const named = pairs.slice(0, MAX_LISTED).map((pair) => pair.map((atom) => molecule.atomAt(atom)).join("–"));
  return (
    pairs.length > 0 &&
    `${verb} ${named.join(" ")}${pairs.length > MAX_LISTED ? ` and ${pairs.length - MAX_LISTED} more` : ""}`
  );
}

export function stepFigures({ steps, frames: [first] }: Mechanism, format: EnergyFormat): Figure[] {
  return steps.map(({ startIndex, endIndex, barrier, reverseBarrier, formed, broken, rate }, k) => [
    `step ${k + 1}`,
    [
      `frames ${startIndex}–${endIndex}: up ${format.fixed(barrier, 3)}, down ${format.fixed(reverseBarrier, 3)}`,
      rate !== undefined && `${rate.toExponential(2)} s⁻¹`,
      bondList(first, "forms", formed),
      bondList(first, "breaks", broken),
    ]
      .filter(Boolean)
      .join("; "),
  ]);
}
