// The rows that a summary and a report share.
import type { Pair } from "../molecule/bonding.js";
import type { Molecule } from "../molecule/molecule.js";
import type { EnergyFormat } from "../text/energy.js";
import { DOUBLE_RANGE, powerOfTen } from "../text/numbers.js";
import type { Mechanism } from "../workflows/mechanism/result.js";
import type { Rate, Rates } from "../workflows/rates/rates.js";

export type Figure = [label: string, value: string];

export function frequencyText(frequency: number): string {
  return `${Math.abs(frequency).toFixed(1)}${frequency < 0 ? "i" : ""}`;
}

/** A rate from its decimal logarithm. One that a double cannot hold is said to be out of range. */
function perSecond(log10Rate: number): string {
  return `${powerOfTen(log10Rate)} s⁻¹${log10Rate < -DOUBLE_RANGE ? " (out of range: in effect, never)" : ""}`;
}

function tunnellingText({ log10Rate, log10Tunnelling: log10Factor }: Rate): string {
  if (log10Factor < 3) return `× ${(10 ** log10Factor).toPrecision(3)} by tunnelling`;
  return `× ${powerOfTen(log10Factor)} by tunnelling, which makes ${perSecond(log10Rate + log10Factor)}`;
}

/** Whether a result has a barrier to show. A mechanism without a step has only the energies of its minima. */
export function hasBarrier(result: object): boolean {
  return !("steps" in result) || (result as Mechanism).steps.length > 0;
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
  return [
    ["imaginary frequency", `${frequencyText(imaginaryFrequency)} cm⁻¹`],
    ["with zero-point energy", format.fixed(zeroPointBarrier)],
    ...(prefactor ? [["Vineyard's prefactor", perSecond(Math.log10(prefactor))] as Figure] : []),
    ...byTemperature.map((one): Figure => [
      `at ${one.temperature} K`,
      `free-energy barrier ${format.fixed(one.freeEnergyBarrier)}, rate ${perSecond(one.log10Rate)}, ${tunnellingText(one)}`,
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
  return steps.map(({ startIndex, endIndex, barrier, reverseBarrier, formed, broken, log10Rate }, k) => [
    `step ${k + 1}`,
    [
      `frames ${startIndex}–${endIndex}: up ${format.fixed(barrier, 3)}, down ${format.fixed(reverseBarrier, 3)}`,
      log10Rate !== undefined && perSecond(log10Rate),
      bondList(first, "forms", formed),
      bondList(first, "breaks", broken),
    ]
      .filter(Boolean)
      .join("; "),
  ]);
}
