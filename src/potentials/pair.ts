import { knownOptions, positive } from "../checks.js";
import { InputError } from "../errors.js";
import { builtIn } from "./built-in.js";
import type { SyncPotential } from "./potential.js";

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

/** Without a cutoff, the time of a call grows as the square of the atoms. */
const MAX_ATOMS_UNCUT = 50_000;

function pairPotential(
  kind: "lj" | "morse",
  values: Record<string, number>,
  cutoff: number,
  energyAt: (r: number) => number,
): SyncPotential {
  for (const [name, value] of Object.entries(values)) positive(value, name);
  if (cutoff !== Infinity) positive(cutoff, "cutoff");
  const parameters = [...Object.values(values), energyAt(cutoff)];
  return builtIn({ kind, options: { ...values, cutoff } }, ({ atomCount }) => {
    if (cutoff === Infinity && atomCount > MAX_ATOMS_UNCUT) {
      throw new InputError(
        `Without a cutoff the limit is ${MAX_ATOMS_UNCUT} atoms, and there are ${atomCount}. Give a cutoff.`,
      );
    }
    return { kind, cutoff, parameters, types: new Uint8Array(atomCount), typeCount: 1 };
  });
}

/** 4ε·((σ/r)¹² − (σ/r)⁶) between all atoms, whatever their elements. */
export function lennardJones(options: LennardJonesOptions = {}): SyncPotential {
  knownOptions(options, "The Lennard-Jones potential", ["epsilon", "sigma", "cutoff"]);
  const { epsilon = 1, sigma = 1, cutoff = Infinity } = options;
  return pairPotential(
    "lj",
    { epsilon, sigma },
    cutoff,
    (r) => 4 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6),
  );
}

/** depth·(e² − 2e), with e = exp(−alpha·(r − r0)), between all atoms, whatever their elements. */
export function morse(options: MorseOptions): SyncPotential {
  knownOptions(options, "The Morse potential", ["depth", "alpha", "r0", "cutoff"]);
  const { depth, alpha, r0, cutoff = Infinity } = options;
  return pairPotential("morse", { depth, alpha, r0 }, cutoff, (r) => {
    const e = Math.exp(-alpha * (r - r0));
    return depth * e * (e - 2);
  });
}
