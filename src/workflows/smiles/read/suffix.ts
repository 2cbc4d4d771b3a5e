// ChemAxon's extension of SMILES (CXSMILES): the fields between two bars, after a space. Atoms and bonds count from 0,
// through the whole reaction.
import { InputError } from "../../../errors.js";
import type { WrittenSide } from "./syntax.js";

/** For ^1 to ^7: a monovalent radical; a divalent one, unspecified, singlet or triplet; a trivalent one, unspecified, doublet or quartet. */
const RADICALS = [
  [1, 1],
  [2, 2],
  [2, 0],
  [2, 2],
  [3, 3],
  [3, 1],
  [3, 3],
];

/** Fields that change no molecule: the grouping of fragments, and the note that centres are as written. */
const HARMLESS = /^(f|a):/;

/**
 * Applies the radicals and the coordinate bonds of a suffix to the sides.
 * @returns The fields that were not read.
 */
export function applySuffix(suffix: string, sides: WrittenSide[]): string[] {
  const atoms = sides.flatMap((side) => side.atoms);
  const bonds = sides.flatMap((side) => side.bonds.map((bond) => ({ bond, side })));
  const fields = suffix.match(/\([^)]*\)|\$[^$]*\$|[^,](?:[^,]|,(?=\d))*/g) ?? [];
  return fields.filter((field) => {
    const [, key, list = ""] = /^(\^[1-7]|C):([\d.,]+)$/.exec(field.trim()) ?? [];
    for (const [atom, index] of key ? list.split(",").map((entry) => entry.split(".").map(Number)) : []) {
      const { bond, side } = bonds[index] ?? {};
      const end = bond ? [bond.from, bond.to].findIndex((one) => side.atoms[one] === atoms[atom]) : -1;
      if (!atoms[atom] || (key === "C" && end < 0))
        throw new InputError(
          `The CXSMILES field ${field} names an atom or a bond that the reaction lacks. Correct it; they count from 0, through both sides.`,
        );
      if (key === "C") bond.mark = end === 0 ? "->" : "<-";
      else {
        const [electrons, unpaired] = RADICALS[Number(key[1]) - 1];
        atoms[atom].radical = { electrons, unpaired };
      }
    }
    return !key && !HARMLESS.test(field);
  });
}
