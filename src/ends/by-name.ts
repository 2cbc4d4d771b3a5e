// Two PDB or mmCIF entries may list the same atoms in different orders, so their atoms are paired by name.
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { SYMBOLS } from "../molecule/periodic-table.js";
import { selectAtoms } from "../molecule/select.js";

/** Each atom's residue, by its chain and number; or, if `byOrder`, by how many residues come before it. */
function residuesOf({ labelled: sites, numbers }: Molecule, byOrder: boolean): string[] {
  const ordinals = new Map<string, number>();
  return Array.from(numbers, (_, atom) => {
    const residue = `${sites.chain.get(atom)} ${sites.residueNumber[atom]}${sites.insertionCode.get(atom)}`;
    if (!ordinals.has(residue)) ordinals.set(residue, ordinals.size);
    return byOrder ? String(ordinals.get(residue)) : residue;
  });
}

/** A key for each atom. A name that several atoms of one residue share, such as a bare element, tells nothing: those atoms go by their order. */
function keysOf(molecule: Molecule, residues: string[]): string[] {
  const { name, altLoc } = molecule.labelled;
  // Older files put a hydrogen's last digit first, as in 1HB for HB1.
  const named = residues.map(
    (residue, atom) =>
      `${residue}:${name
        .get(atom)
        .replace(/^(\d)(.+)/, "$2$1")
        .replaceAll("*", "'")}:${altLoc.get(atom)}`,
  );
  const counts = new Map<string, number>();
  const count = (key: string) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key);
  named.forEach(count);
  const isBare = (atom: number) =>
    name.get(atom).toUpperCase() === SYMBOLS[molecule.numbers[atom]].toUpperCase();
  const withNames = new Set(residues.filter((_, atom) => !isBare(atom) && counts.get(named[atom]) === 1));
  return named.map((key, atom) =>
    counts.get(key) === 1 && withNames.has(residues[atom])
      ? key
      : `${residues[atom]}#${count(residues[atom])}`,
  );
}

/** For each atom of the start, the atom of the end that has its name, or −1. */
function partnersOf(start: Molecule, end: Molecule, byOrder: boolean): number[] {
  const [first, second] = [start, end].map((one) => keysOf(one, residuesOf(one, byOrder)));
  const places = new Map(second.map((key, atom) => [key, atom]));
  return first.map((key) => places.get(key) ?? -1);
}

function described({ labelled: sites }: Molecule, atom: number): string {
  const chain = sites.chain.get(atom);
  return `${sites.name.get(atom)} of ${sites.residueName.get(atom)} ${sites.residueNumber[atom]}${sites.insertionCode.get(atom)}${chain && ` in chain ${chain}`}`;
}

/**
 * `end` with its atoms in the order of `start`, if both come from files that name their atoms.
 * @param mayMatch Whether the atoms are matched by their places afterwards, so that names which do not agree are no obstacle.
 * @throws InputError that names the first atom without a partner.
 */
export function pairByName(start: Molecule, end: Molecule, mayMatch: boolean, warnings: string[]): Molecule {
  if (!start.entry || !end.entry || start.atomCount !== end.atomCount) return end;
  const lone = (partners: number[]) => [...partners.keys()].filter((atom) => partners[atom] < 0);
  // One file may have other chain letters or residue numbers.
  const [partners] = [false, true]
    .map((byOrder) => partnersOf(start, end, byOrder))
    .sort((a, b) => lone(a).length - lone(b).length);
  const taken = new Set(partners);
  const spare = [...partners.keys()].filter((atom) => !taken.has(atom));
  // An atom that moves to another site is renamed, as a histidine's proton is. One of each element leaves no doubt.
  for (const atom of lone(partners)) {
    const [other, ...more] = spare.filter((one) => end.numbers[one] === start.numbers[atom]);
    if (other === undefined || more.length > 0 || taken.has(other)) {
      if (mayMatch) return end;
      throw new InputError(
        `${start.name} has ${described(start, atom)}, but ${end.name} has no atom of that name; it has ${described(end, other ?? spare[0])}. Atoms are paired by name, so give both ends the same names, or pair like atoms by their places with \`matchAtoms\`.`,
      );
    }
    taken.add((partners[atom] = other));
    warnings.push(
      `${described(start, atom)} in ${start.name} is taken to be ${described(end, other)} in ${end.name}.`,
    );
  }
  return partners.every((other, atom) => other === atom) ? end : selectAtoms(end, [partners]);
}
