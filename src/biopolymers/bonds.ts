import { knownOptions } from "../checks.js";
import type { Atom } from "../molecule/atom.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Residue } from "../molecule/residues.js";
import { coexist, findLinks, separation } from "./links.js";
import { standardAtomName } from "./names.js";
import { type ResidueTemplate, templateFinder } from "./templates.js";
import { checkMolecule } from "../molecule/check.js";

export interface TemplateOptions {
  /** Templates for ligands and other residues, from `readResidueTemplates`. They override the standard ones. */
  templates?: readonly ResidueTemplate[];
}

/** The longest bond to a hydrogen, in Å; that to sulfur is 1.34. */
const LONGEST_TO_HYDROGEN = 1.5;

export const isHydrogen = (atom: Atom) => atom.atomicNumber === 1;

export function atomNamesOf({ bonds }: ResidueTemplate): Set<string> {
  return new Set(bonds.flatMap(([a, b]) => [a, b]));
}

/** The nearest heavy atom among `atoms` that a hydrogen is close enough to be bonded to. */
export function nearestParent(hydrogen: Atom, atoms: readonly Atom[]): Atom | undefined {
  const near = atoms.filter(
    (atom) =>
      atom.atomicNumber > 1 && coexist(atom, hydrogen) && separation(atom, hydrogen) < LONGEST_TO_HYDROGEN,
  );
  return near.sort((a, b) => separation(a, hydrogen) - separation(b, hydrogen))[0];
}

/** The dictionary's histidine has its double bond at ND1, which is wrong when only ND1 carries a hydrogen. */
function correctHistidine(residue: Residue): void {
  const [delta, carbon, epsilon] = ["ND1", "CE1", "NE2"].map((name) => residue.atom(name));
  if (!carbon || !delta?.bondedAtoms.some(isHydrogen) || !epsilon || epsilon.bondedAtoms.some(isHydrogen))
    return;
  residue.molecule.addBond(delta, carbon, 1);
  residue.molecule.addBond(epsilon, carbon, 2);
}

export function bondByTemplate(residue: Residue, template: ResidueTemplate): void {
  const { atoms, molecule } = residue;
  const known = atomNamesOf(template);
  const named = new Map<string, Atom[]>();
  for (const atom of atoms) {
    const name = standardAtomName(atom.name, known);
    named.set(name, [...(named.get(name) ?? []), atom]);
  }
  // Programs disagree on the names of hydrogens, so a name counts only where the geometry does not say otherwise.
  const misnamed = (hydrogen: Atom, parent: Atom) =>
    isHydrogen(hydrogen) &&
    separation(hydrogen, parent) > LONGEST_TO_HYDROGEN &&
    !!nearestParent(hydrogen, atoms);
  for (const [first, second, order] of template.bonds) {
    for (const a of named.get(first) ?? []) {
      for (const b of named.get(second) ?? [])
        if (a !== b && coexist(a, b) && !misnamed(a, b) && !misnamed(b, a)) molecule.addBond(a, b, order);
    }
  }
  for (const hydrogen of atoms.filter((atom) => isHydrogen(atom) && atom.bondedAtoms.length === 0)) {
    const parent = nearestParent(hydrogen, atoms);
    if (parent) molecule.addBond(parent, hydrogen);
  }
  if (template.name === "HIS") correctHistidine(residue);
}

/**
 * Adds the bonds, with their orders, of the standard amino acids, nucleotides and water, and the peptide,
 * phosphodiester and disulfide bonds that the geometry shows. Returns the residues that it has no template for,
 * which keep the bonds that they had.
 */
export function assignBiopolymerBonds(molecule: Molecule, options: TemplateOptions = {}): Residue[] {
  knownOptions(options, "assignBiopolymerBonds", ["templates"]);
  const { residues } = checkMolecule(molecule, "The molecule");
  const templateOf = templateFinder(options.templates);
  for (const residue of residues) {
    const template = templateOf(residue.name);
    if (template) bondByTemplate(residue, template);
  }
  for (const [a, b] of findLinks(residues.filter(({ name }) => templateOf(name)))) molecule.addBond(a, b);
  return residues.filter(({ name }) => !templateOf(name));
}
