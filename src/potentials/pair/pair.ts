import { knownOptions } from "../../checks.js";
import { pairPotential } from "../pair-potential.js";
import type { SyncPotential } from "../potential.js";

export interface LennardJonesOptions {
  /** The depth of the well, in eV. Default 1. */
  epsilon?: number;
  /** Where the energy is zero, in Å. Default 1. */
  sigma?: number;
  /** In Å; the energy is shifted to zero there. Default: none, which a periodic structure does not allow. */
  cutoff?: number;
}

export interface MorseOptions {
  /** The depth of the well, in eV. */
  depth: number;
  /** In 1/Å. */
  alpha: number;
  /** The distance of the minimum, in Å. */
  r0: number;
  /** In Å; the energy is shifted to zero there. Default: none, which a periodic structure does not allow. */
  cutoff?: number;
}

/** 4ε·((σ/r)¹² − (σ/r)⁶) between all atoms, whatever their elements. */
export function lennardJones(options: LennardJonesOptions = {}): SyncPotential {
  knownOptions(options, "The Lennard-Jones potential", ["epsilon", "sigma", "cutoff"]);
  const { epsilon = 1, sigma = 1, cutoff = Infinity } = options;
  return pairPotential({
    name: "lj",
    entry: "lennardJonesEvaluate",
    values: { epsilon, sigma },
    cutoff,
    energyAt: (r) => 4 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6),
  });
}

/** depth·(e² − 2e), with e = exp(−alpha·(r − r0)), between all atoms, whatever their elements. */
export function morse(options: MorseOptions): SyncPotential {
  knownOptions(options, "The Morse potential", ["depth", "alpha", "r0", "cutoff"]);
  const { depth, alpha, r0, cutoff = Infinity } = options;
  return pairPotential({
    name: "morse",
    entry: "morseEvaluate",
    values: { depth, alpha, r0 },
    cutoff,
    energyAt(r) {
      const e = Math.exp(-alpha * (r - r0));
      return depth * e * (e - 2);
    },
  });
}
