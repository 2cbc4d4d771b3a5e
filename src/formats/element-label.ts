import { SYMBOLS, atomicNumber, hydrogenIsotopeMass } from "../molecule/periodic-table.js";

export interface Species {
  number: number;
  /** Only for an isotope. */
  mass?: number;
}

/** The element of a symbol in any case, of an atomic number, or of a label such as C1 or Fe_pv. */
export function speciesOf(label: string): Species | undefined {
  if (/^\d+(\.0*)?$/.test(label)) return SYMBOLS[Number(label)] ? { number: Number(label) } : undefined;
  const letters = /^[A-Za-z]+/.exec(label)?.[0] ?? "";
  const number = atomicNumber(letters);
  if (number !== undefined) return { number };
  const mass = hydrogenIsotopeMass(letters);
  return mass === undefined ? undefined : { number: 1, mass };
}
