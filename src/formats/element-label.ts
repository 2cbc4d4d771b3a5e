import { show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { MAX_ATOMS, Molecule, type MoleculeInit } from "../molecule/molecule.js";
import { MASSES, SYMBOLS, atomicNumber, hydrogenIsotopeMass } from "../molecule/periodic-table.js";
import type { ReadOptions } from "../text/decode.js";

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

/** Atoms as a reader gathers them. */
export class Elements {
  readonly numbers: Uint8Array;
  private built = 0;
  private readonly masses = new Map<number, number>();

  constructor(count: number) {
    this.numbers = new Uint8Array(wholeNumber(count, "The number of atoms", 1, MAX_ATOMS));
  }

  static of(species: readonly Species[]): Elements {
    const elements = new Elements(species.length);
    species.forEach((one, atom) => elements.set(atom, one));
    return elements;
  }

  set(atom: number, { number, mass }: Species): void {
    this.numbers[atom] = number;
    if (mass) this.masses.set(atom, mass);
  }

  /** The molecule, which takes over the array of positions. */
  build({ positions, cell, pbc, bonds, name }: MoleculeInit): Molecule {
    const numbers = this.built++ > 0 ? this.numbers.slice() : this.numbers;
    const molecule = new Molecule({ numbers, positions, cell, pbc, bonds, name }, true);
    for (const [atom, mass] of this.masses) molecule.masses[atom] = mass;
    return molecule;
  }
}

/** What to tell someone whose file has only numbered types. */
export const NAME_THE_TYPES = "Give the element of each type, in order, with `elements`, as in Cu,Al.";

/** The option `elements`, checked. */
export function givenSpecies({ elements }: ReadOptions): Species[] | undefined {
  if (elements === undefined) return undefined;
  const species = Array.isArray(elements) ? elements.map((label) => speciesOf(String(label))) : [undefined];
  if (species.includes(undefined))
    throw new InputError(
      `\`elements\` must list element symbols, such as Cu and Al, but it is ${show(String(elements))}.`,
    );
  return species as Species[];
}

/** The element whose standard weight this is, within the rounding of force fields. United atoms such as CH₂ have none. */
export function speciesOfMass(mass: number): Species | undefined {
  const tolerance = Number.isInteger(mass) ? 0.1 : Math.max(0.015, 3e-4 * mass);
  const near = MASSES.flatMap((weight, number) =>
    number > 0 && Math.abs(weight - mass) < tolerance ? [number] : [],
  );
  if (near.length === 1) return { number: near[0] };
  return ["D", "T"].map(speciesOf).find((isotope) => Math.abs((isotope?.mass ?? 0) - mass) < 0.015);
}

/** No isotope lies further from its element's standard weight than this many amu, or this share if that is more. */
const ISOTOPE_REACH = { amu: 3.1, share: 0.08 };
/** A mass this close to a standard weight, in amu, is that element's. Carbon-14 misses nitrogen's by twice as much. */
const SAME_WEIGHT = 0.002;

/** Whether a mass can be that of an isotope of an element. */
export function massSuits(number: number, mass: number): boolean {
  const offset = Math.abs(mass - MASSES[number]);
  if (number === 0 || offset < SAME_WEIGHT) return true;
  const another = !Number.isInteger(mass) && MASSES.some((weight) => Math.abs(weight - mass) < SAME_WEIGHT);
  return !another && offset < Math.max(ISOTOPE_REACH.amu, ISOTOPE_REACH.share * MASSES[number]);
}

/** Warns of the first atom whose mass does not suit its element. */
export function warnOfMasses({ numbers, masses }: Molecule, warn: (doubt: string) => void): void {
  const suited: number[] = [];
  for (let atom = 0; atom < numbers.length; atom++) {
    const [number, mass] = [numbers[atom], masses[atom]];
    if (suited[number] === mass || massSuits(number, mass)) suited[number] = mass;
    else
      return warn(
        `atom ${atom} is labelled ${SYMBOLS[number]}, but has the mass ${mass}, which is not that element's. It is read as ${SYMBOLS[number]} with that mass; check both.`,
      );
  }
}

/** Of a mass number, which for all but hydrogen is within 0.2% of the mass. */
export function isotope(number: number, massNumber: number): Species {
  const named = number === 1 ? hydrogenIsotopeMass("..DT"[massNumber] ?? "") : undefined;
  return { number, mass: named ?? (number === 1 && massNumber === 1 ? 1.00782503 : massNumber) };
}
