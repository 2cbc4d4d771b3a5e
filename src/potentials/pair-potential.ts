import { positive } from "../checks.js";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import type { ForceFieldSetup } from "../wasm/force-field.js";
import { builtIn } from "./built-in.js";
import { openForceField } from "./force-field.js";
import type { SyncPotential } from "./potential.js";

/** Without a cutoff, the time of a call grows as the square of the atoms. */
const MAX_ATOMS_UNCUT = 50_000;

interface PairForm {
  name: string;
  entry: ForceFieldSetup["entry"];
  /** Positive numbers, named as the options are. The kernel gets them in this order, then the shift, then `derived`. */
  values: Record<string, number>;
  cutoff: number;
  energyAt(r: number): number;
  derived?(): number[];
  /** What it means if the kernel answers with NaN. */
  whyNotFinite?: string;
}

/** One function of the distance between all atoms, shifted to zero at the cutoff. */
export function pairPotential({
  name,
  entry,
  values,
  cutoff,
  energyAt,
  derived,
  whyNotFinite,
}: PairForm): SyncPotential {
  for (const [key, value] of Object.entries(values)) positive(value, key);
  if (cutoff !== Infinity) positive(cutoff, "cutoff");
  const parameters = [...Object.values(values), energyAt(cutoff), ...(derived?.() ?? [])];
  const fit = ({ atomCount }: Molecule) => {
    if (cutoff === Infinity && atomCount > MAX_ATOMS_UNCUT) {
      throw new InputError(
        `Without a cutoff the limit is ${MAX_ATOMS_UNCUT} atoms, and there are ${atomCount}. Give a cutoff.`,
      );
    }
    return { entry, cutoff, parameters, types: new Uint8Array(atomCount), typeCount: 1, whyNotFinite };
  };
  return builtIn({ name, settings: { ...values, cutoff }, fit, open: openForceField });
}
