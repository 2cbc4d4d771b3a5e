import { show } from "../../checks.js";
import { templateName } from "../../biopolymers/names.js";
import { InputError } from "../../errors.js";
import { atomicNumber } from "../../molecule/periodic-table.js";
import { type Species, speciesOf } from "../element-label.js";

/** CHARMM's names for ions. */
const IONS: Record<string, string> = {
  SOD: "Na",
  POT: "K",
  CLA: "Cl",
  CAL: "Ca",
  CES: "Cs",
  LIT: "Li",
  RUB: "Rb",
  BAR: "Ba",
  CAD: "Cd",
  IOD: "I",
};
/** The massless sites of water models, lone pairs and dummies. */
const VIRTUAL = /^(MW|EP|LP|DUM|OM$)/;
/** Pairs of letters that no one uses to name a lighter atom, wherever they stand in the field. */
const PLAINLY_HEAVY = /^(CL|BR|ZN|MG|MN|FE)$/;

const lettersOf = (name: string) => /[A-Z]+/.exec(name.toUpperCase())?.[0] ?? "";

/**
 * The atomic number that a name's letters spell, or else that of its first letter. A name alone cannot tell an alpha
 * carbon from calcium: this gives calcium for "CA", whereas the PDB reader also looks at the columns and the residue.
 * @throws InputError if neither is an element.
 */
export function guessAtnumFromName(name: string): number {
  const letters = lettersOf(String(name));
  const number = atomicNumber(letters) || atomicNumber(letters.slice(0, 1));
  if (!number)
    throw new InputError(
      `No element can be guessed from the name ${show(name)}. Start it with an element's symbol.`,
    );
  return number;
}

/** The element of an atom whose record gives none. `field` is columns 13–16, in which a symbol ends at column 14. */
export function inferSpecies(field: string, residue: string): Species | undefined {
  const letters = lettersOf(field);
  if (VIRTUAL.test(letters)) return { number: 0 };
  // A small second letter is how a symbol is written, wherever it stands.
  const spelt = /^\s*([A-Z][a-z])(?![a-z])/.exec(field)?.[1];
  if (spelt && !templateName(residue) && speciesOf(spelt)) return speciesOf(spelt);
  if (templateName(residue)) return speciesOf(letters === "SE" ? letters : letters.slice(0, 1));
  const ion =
    letters === lettersOf(residue) || /^IONS?$/.test(residue)
      ? speciesOf(IONS[letters] ?? letters)
      : undefined;
  // A name of four characters starts in column 13 whatever its element.
  const aligned = /^[A-Z]{2}/i.test(field) && (field.trim().length < 4 || !/^[HCNOSP]/.test(letters));
  const pair = aligned || PLAINLY_HEAVY.test(letters) ? speciesOf(letters.slice(0, 2)) : undefined;
  return ion ?? pair ?? speciesOf(letters.slice(0, 1));
}
