import { knownOptions } from "../checks.js";
import type { Atom } from "../molecule/atom.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Residue } from "../molecule/residues.js";
import { type TemplateOptions, atomNamesOf, isHydrogen, nearestParent } from "./bonds.js";
import { standardAtomName } from "./names.js";
import { type ResidueTemplate, templateFinder } from "./templates.js";
import { checkMolecule } from "../molecule/check.js";

function nameHydrogens({ atoms }: Residue, template: ResidueTemplate | undefined): void {
  const known = template ? atomNamesOf(template) : new Set<string>();
  const heavy = atoms.filter((atom) => !isHydrogen(atom));
  const heavyNames = new Set(heavy.map(({ name }) => name));
  /** For each name, the alternate locations in which it is taken. */
  const taken = new Map<string, string[]>();
  const claim = (atom: Atom, name: string) => {
    const { altLoc } = atom.site;
    const others = taken.get(name) ?? [];
    if (name === "" || heavyNames.has(name) || others.some((other) => !other || !altLoc || other === altLoc))
      return false;
    taken.set(name, [...others, altLoc]);
    atom.name = name;
    return true;
  };
  const dictionaryNames = (atom: Atom) => {
    const parent = template && (atom.bondedAtoms[0] ?? nearestParent(atom, heavy));
    const parentName = parent && standardAtomName(parent.name, known);
    return (template?.bonds ?? [])
      .flatMap(([a, b]) => (a === parentName ? b : b === parentName ? a : []))
      .filter((name) => name.startsWith("H"));
  };
  let count = 0;
  // Names that are right already are claimed first, so that no hydrogen loses its own to another.
  const unnamed = atoms
    .filter(isHydrogen)
    .map((atom) => ({ atom, names: dictionaryNames(atom) }))
    .filter(({ atom, names }) => !(names.includes(atom.name) && claim(atom, atom.name)))
    .filter(({ atom, names }) => !names.some((name) => claim(atom, name)))
    .filter(({ atom }) => known.has(atom.name) || !claim(atom, atom.name));
  for (const { atom } of unnamed) {
    // A residue has only so many names, so a free one comes.
    do count++;
    while (known.has(`H${count}`) || !claim(atom, `H${count}`));
  }
}

/**
 * Gives each hydrogen a name that no other atom of its residue has: the dictionary's for a hydrogen on its parent atom,
 * or else its own, or else H1, H2, …. The two hydrogens of a CH₂ are not told apart by their chirality.
 */
export function assignUniqueHydrogenNames(molecule: Molecule, options: TemplateOptions = {}): void {
  knownOptions(options, "assignUniqueHydrogenNames", ["templates"]);
  const templateOf = templateFinder(options.templates);
  for (const residue of checkMolecule(molecule, "The molecule").residues)
    nameHydrogens(residue, templateOf(residue.name));
}
