import { rounded, show } from "../checks.js";
import { InputError } from "../errors.js";
import { units } from "../molecule/units.js";
import { withDecimals } from "./numbers.js";

export const ENERGY_UNITS = ["eV", "kcal/mol", "kJ/mol"] as const;
export type EnergyUnit = (typeof ENERGY_UNITS)[number];

/** Shows energies, which are in eV, in some unit. */
export class EnergyFormat {
  /** One of the unit, in eV. */
  readonly size: number;

  /** @throws InputError for an unknown unit. */
  constructor(readonly unit: EnergyUnit = "eV") {
    const size = new Map([
      ["eV", 1],
      ["kcal/mol", units.kcalPerMol],
      ["kJ/mol", units.kJPerMol],
    ]).get(unit);
    if (!size)
      throw new InputError(`The units must be "eV", "kcal/mol" or "kJ/mol", but they are ${show(unit)}.`);
    this.size = size;
  }

  /** With the decimals that an energy in eV would have, or two fewer in a smaller unit. */
  fixed(energy: number, decimals = 4): string {
    return `${withDecimals(energy / this.size, this.size === 1 ? decimals : decimals - 2)} ${this.unit}`;
  }

  significant(energy: number, digits: number): string {
    return `${rounded(energy / this.size, digits)} ${this.unit}`;
  }
}
