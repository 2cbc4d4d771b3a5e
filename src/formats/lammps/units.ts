import { units } from "../../molecule/units.js";
import type { Lines } from "../../text/lines.js";

/** Of one of LAMMPS's unit styles, in Å, amu and fs. A time is known only where the file names its style. */
export interface UnitStyle {
  length: number;
  mass: number;
  time?: number;
  /** In elementary charges, where it is not one. */
  charge?: number;
}

const GRAM = 6.02214076e23;
const COULOMB = 1 / 1.602176634e-19;
const STYLES = new Map<string, UnitStyle>([
  ["metal", { length: 1, mass: 1, time: 1000 }],
  ["real", { length: 1, mass: 1, time: 1 }],
  ["electron", { length: units.bohr, mass: 1, time: 1.03275 }],
  ["nano", { length: 10, mass: 1e-18 * GRAM, time: 1e6 }],
  ["micro", { length: 1e4, mass: 1e-12 * GRAM, time: 1e9, charge: 1e-12 * COULOMB }],
  ["si", { length: 1e10, mass: 1e3 * GRAM, time: 1e15, charge: COULOMB }],
  ["cgs", { length: 1e8, mass: GRAM, time: 1e15, charge: COULOMB / 2997924580 }],
]);

export function unitStyle(lines: Lines, name: string | undefined): UnitStyle {
  const style = STYLES.get(name?.toLowerCase() ?? "");
  if (name !== undefined && !style) lines.warn(`the units are ${name}, and the lengths are taken as Å.`);
  return style ?? { length: 1, mass: 1 };
}
