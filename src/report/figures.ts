// The rows that a summary and a report share.
import type { EnergyFormat } from "../text/energy.js";
import { DOUBLE_RANGE, powerOfTen } from "../text/numbers.js";
import type { Mechanism } from "../workflows/mechanism/result.js";
import type { Rate, Rates } from "../workflows/rates/rates.js";

/** A summary lists this many rival routes. */
const MAX_RIVALS = 3;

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

/** Whether a result has a barrier to show. A mechanism that is neither joined nor has a step has only the energies of its minima. */
export function hasBarrier(result: object): boolean {
  return !("steps" in result) || (result as Mechanism).steps.length > 0 || (result as Mechanism).barrierless;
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

/** An energy, and after it the free energy if there is one. */
function withFreeEnergy(
  format: EnergyFormat,
  energy: number,
  free: number | undefined,
  decimals?: number,
): string {
  return `${format.fixed(energy, decimals)}${free === undefined ? "" : `; in free energy ${format.fixed(free, decimals)}`}`;
}

/** Whether the reactants are several molecules. */
export function startsApart({ profile, association }: Mechanism): boolean {
  return association !== undefined || !!profile[0].smiles?.includes(".");
}

/** What a mechanism says of the whole reaction, the headline first. */
export function overallFigures(result: Mechanism, format: EnergyFormat, decimals?: number): Figure[] {
  const { barrier, energySpan, barrierless, separatedBarrier, separatedReactionEnergy, profile } = result;
  const { separatedFreeEnergyBarrier: freeBarrier, separatedReactionFreeEnergy: freeChange } = result;
  const fixed = (energy: number) => format.fixed(energy, decimals);
  const atOneAtmosphere = (free?: number) => (free === undefined ? "" : ", each at 1 atm");
  const hasSteps = result.steps.length > 0;
  const none = !barrierless
    ? "none, since no step was found"
    : energySpan > 0
      ? `none beyond the rise of ${fixed(energySpan)}`
      : "none: no barrier lies between the ends";
  const rows: (Figure | false)[] = [
    hasSteps &&
      fixed(energySpan) !== fixed(barrier) && [
        "energy span",
        `${fixed(energySpan)}, the largest climb, which sets the rate`,
      ],
    ["barrier", hasSteps ? `${fixed(barrier)}, from frame 0 to frame ${result.saddleIndex}` : none],
    hasSteps &&
      startsApart(result) &&
      separatedBarrier !== undefined && [
        "from separate molecules",
        withFreeEnergy(format, separatedBarrier, freeBarrier, decimals) + atOneAtmosphere(freeBarrier),
      ],
    hasSteps && ["reverse barrier", fixed(result.reverseBarrier)],
    profile.length > 1 && [
      "reaction energy",
      withFreeEnergy(format, result.reactionEnergy, result.reactionFreeEnergy, decimals),
    ],
    (startsApart(result) || !!profile.at(-1)?.smiles?.includes(".")) &&
      separatedReactionEnergy !== undefined &&
      fixed(separatedReactionEnergy) !== fixed(result.reactionEnergy) && [
        "between separate molecules",
        withFreeEnergy(format, separatedReactionEnergy, freeChange, decimals) + atOneAtmosphere(freeChange),
      ],
    result.converged && result.productSmiles !== undefined && ["product", result.productSmiles],
  ];
  return rows.filter((row) => row !== false);
}

/** The steps in the order of the frames, and then the rival routes. */
export function stepFigures(
  { steps, barrierlessSteps, association, rivals }: Mechanism,
  format: EnergyFormat,
): Figure[] {
  const overSaddles = steps.map(
    ({ startIndex, endIndex, barrier, reverseBarrier, description, log10Rate }, k) => {
      const rate = log10Rate === undefined ? "" : `; ${perSecond(log10Rate)}`;
      const heights = `up ${format.fixed(barrier, 3)}, down ${format.fixed(reverseBarrier, 3)}`;
      return {
        startIndex,
        row: [
          `step ${k + 1}`,
          `frames ${startIndex}–${endIndex}: ${heights}${rate}; ${description}`,
        ] as Figure,
      };
    },
  );
  const slopes = barrierlessSteps.map(({ startIndex, endIndex, description }) => ({
    startIndex,
    row: ["no barrier", `frames ${startIndex}–${endIndex}: ${description}`] as Figure,
  }));
  return [
    ...(association
      ? [["no barrier", `from the reactants to frame 0: ${association.description}`] as Figure]
      : []),
    ...[...overSaddles, ...slopes].sort((a, b) => a.startIndex - b.startIndex).map(({ row }) => row),
    ...rivals
      .slice(0, MAX_RIVALS)
      .map(({ barrier, description }): Figure => [
        "rival route",
        `${format.fixed(barrier, 3)}: ${description}`,
      ]),
  ];
}

/** Each minimum and saddle, from one zero. */
export function profileFigures({ profile }: Mechanism, format: EnergyFormat): Figure[] {
  return profile.map(({ index, kind, energy, freeEnergy, smiles }) => [
    `frame ${index}`,
    `${withFreeEnergy(format, energy, freeEnergy, 3)}; ${[kind === "separate" ? "apart" : kind, smiles].filter(Boolean).join(" ")}`,
  ]);
}
