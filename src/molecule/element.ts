import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { COVALENT_RADII, MASSES, SYMBOLS, atomicNumber } from "./periodic-table.js";

export interface Element {
  symbol: string;
  atomicNumber: number;
  /** The standard atomic weight, in amu. */
  mass: number;
  /** In Å. */
  covalentRadius: number;
}

/**
 * The element with this symbol, in any letter case, or this atomic number.
 * @throws InputError if there is none.
 */
export function element(key: string | number): Element {
  const number = typeof key === "string" ? atomicNumber(key) : key;
  if (number === undefined || SYMBOLS[number] === undefined) {
    throw new InputError(`${show(key)} is no element. Use a symbol such as "Cu", or its atomic number.`);
  }
  return {
    symbol: SYMBOLS[number],
    atomicNumber: number,
    mass: MASSES[number],
    covalentRadius: COVALENT_RADII[number],
  };
}
