import { knownOptions } from "../../checks.js";
import { InputError } from "../../errors.js";
import { pairPotential } from "../pair-potential.js";
import type { SyncPotential } from "../potential.js";

export interface BuckinghamOptions {
  /** The strength of the repulsion, in eV. */
  a: number;
  /** Its range, in Å. */
  rho: number;
  /** The strength of the dispersion, in eV·Å⁶. */
  c: number;
  /** In Å; the energy is shifted to zero there. Default: none, which a periodic structure does not allow. */
  cutoff?: number;
}

/** The distance of the energy's inner maximum, where r⁷·exp(−r/ρ) = 6ρC/A. That function peaks at 7ρ. */
function wallOf({ a, rho, c }: BuckinghamOptions): number {
  const repels = (r: number) => r ** 7 * Math.exp(-r / rho) > (6 * rho * c) / a;
  let [low, high] = [0, 7 * rho];
  if (!repels(high))
    throw new InputError(
      "With these a, rho and c the Buckingham potential attracts at every distance. Are they in eV and Å?",
    );
  for (let halvings = 0; halvings < 60; halvings++)
    [low, high] = repels((low + high) / 2) ? [low, (low + high) / 2] : [(low + high) / 2, high];
  return high;
}

/**
 * a·exp(−r/rho) − c/r⁶ between all atoms, whatever their elements. Inside its inner maximum that falls without bound,
 * so a pair so close is a PotentialError, from which a solver steps back.
 */
export function buckingham(options: BuckinghamOptions): SyncPotential {
  knownOptions(options, "The Buckingham potential", ["a", "rho", "c", "cutoff"]);
  const { a, rho, c, cutoff = Infinity } = options;
  return pairPotential({
    name: "buckingham",
    entry: "buckinghamEvaluate",
    values: { a, rho, c },
    cutoff,
    energyAt: (r) => a * Math.exp(-r / rho) - c / r ** 6,
    derived: () => [wallOf(options)],
    whyNotFinite:
      "Two atoms are inside the Buckingham potential's inner maximum, where it has no meaning. Move them apart.",
  });
}
