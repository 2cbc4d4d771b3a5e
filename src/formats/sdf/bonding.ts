// The connection table that a structure is written with: its own, as far as that holds, or else a Lewis structure.
import { pointAt } from "../../math/vec3.js";
import { neighboursOf } from "../../molecule/bonding.js";
import { type ElectronicState, formalCharges } from "../../molecule/electrons.js";
import { type LewisStructure, lewisStructure } from "../../molecule/lewis.js";
import type { Molecule } from "../../molecule/molecule.js";
import { isMetal, openValence, usualValence } from "../../molecule/valence.js";
import {
  IMPLIED_HYDROGENS,
  RADICAL_CODES,
  type Table,
  UNPAIRED,
  aromaticAtoms,
  bondOrderSums,
} from "./table.js";

const [SINGLET, DOUBLET, TRIPLET] = [1, 2, 3];

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

function columnOf({ columns, numbers }: Molecule, name: string): number[] {
  return Array.from(numbers, (_, atom) => Number(columns.get(name)?.values[atom] ?? 0));
}

/** Each atom's free valences, with its implied hydrogens counted as bonds. */
function freeValences({ numbers }: Molecule, structure: LewisStructure, hydrogens: number[]): number[] {
  const aromatic = aromaticAtoms(structure);
  return bondOrderSums(numbers.length, structure).map((orders, atom) => {
    const [number, charge, bonds] = [numbers[atom], structure.charges[atom], orders + hydrogens[atom]];
    if (isMetal(number)) return 0;
    return aromatic.has(atom)
      ? Math.max(0, Math.floor((usualValence(number, charge) ?? 0) - bonds))
      : openValence(number, charge, bonds);
  });
}

/** The structure's own bonds, if they came with it, a solver has not since changed one, and they fit its charge and spin. */
function bondingOf(
  molecule: Molecule,
  { charge, spin = 0 }: Partial<ElectronicState>,
  hydrogens: number[],
): LewisStructure {
  const { knownBonds: table, columns, entry, numbers } = molecule;
  const listed = table && Array.from(numbers, (_, atom) => table.neighbours(atom).sort((a, b) => a - b));
  // A PDB file lists only some of its bonds.
  if (
    !table ||
    !listed ||
    entry ||
    (columns.has("forces") && neighboursOf(molecule).join(";") !== listed.join(";"))
  )
    return lewisStructure(molecule, neighboursOf(molecule), charge ?? 0, spin);
  const own: LewisStructure = {
    bonds: table.orders.map((order, k) => [table.ends[2 * k], table.ends[2 * k + 1], order]),
    charges: formalCharges(molecule),
    dative: table.dative,
  };
  // LAMMPS's bonds, and those that were found from distances, are all single whatever their true order.
  const onlyConnections =
    table.orders.every((order) => order === 1) &&
    !columns.has(RADICAL_CODES) &&
    sum(freeValences(molecule, own, hydrogens)) > spin + 1;
  const otherCharge = charge !== undefined && charge !== sum(own.charges);
  return (onlyConnections || otherCharge) && !hydrogens.some(Boolean)
    ? lewisStructure(molecule, listed, charge ?? 0, spin)
    : own;
}

/** Each atom's radical code: the file's own if those give the spin; or else from the free valences, with what is left of the spin on metals. */
function radicalCodes(molecule: Molecule, free: number[], spin: number | undefined): number[] {
  const own = columnOf(molecule, RADICAL_CODES);
  const fitsValences = own.every(
    (code, atom) => isMetal(molecule.numbers[atom]) || Boolean(code) === Boolean(free[atom]),
  );
  if (own.some(Boolean) && fitsValences && sum(own.map((code) => UNPAIRED[code])) === (spin ?? 0)) return own;
  let left = (spin ?? 0) - free.filter((count) => count === 1).length;
  const take = (most: number) => {
    const count = Math.max(0, Math.min(most, left));
    left -= count;
    return count;
  };
  const codes = free.map((count) =>
    count === 1 ? DOUBLET : count !== 2 ? 0 : left >= 2 && take(2) ? TRIPLET : SINGLET,
  );
  return codes.map((code, atom) => (isMetal(molecule.numbers[atom]) ? [0, DOUBLET, TRIPLET][take(2)] : code));
}

export function tableOf(molecule: Molecule, state: Partial<ElectronicState>): Table {
  const { numbers, masses, positions, columns } = molecule;
  // A structure that has been computed is just the atoms that were computed.
  const hydrogens = columnOf(molecule, columns.has("forces") ? "" : IMPLIED_HYDROGENS);
  const structure = bondingOf(molecule, state, hydrogens);
  const [sums, free] = [
    bondOrderSums(numbers.length, structure),
    freeValences(molecule, structure, hydrogens),
  ];
  const radicals = radicalCodes(molecule, free, state.spin);
  const atoms = structure.charges.map((charge, atom) => {
    const [number, valence] = [numbers[atom], Math.ceil(sums[atom]) + hydrogens[atom]];
    // Without a valence, readers would fill such an atom up with hydrogens by rules of their own.
    const stated =
      isMetal(number) ||
      free[atom] > 1 ||
      (hydrogens[atom] > 0 && number > 10 && Number.isInteger(sums[atom]));
    return {
      ...{
        species: { number, mass: masses[atom] },
        position: pointAt(positions, atom),
        charge,
        radical: radicals[atom],
      },
      valence: stated ? Math.min(14, valence) : undefined,
    };
  });
  return { atoms, bonds: structure.bonds, dative: structure.dative };
}
