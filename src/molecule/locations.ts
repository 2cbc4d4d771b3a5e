// A crystallographer's alternate locations: two places for one atom, of which a real molecule has one.
import { checkMolecule } from "./check.js";
import type { Molecule } from "./molecule.js";
import { hasAlternates } from "./overlap.js";
import { selectAtoms } from "./select.js";

/** A copy in which each residue keeps only its most occupied location; or the molecule itself, if it has no choice. */
export function withOneLocation(molecule: Molecule): Molecule {
  const { sites, atomCount } = checkMolecule(molecule, "The structure");
  if (!sites || !hasAlternates(molecule)) return molecule;
  const { codes } = sites.altLoc;
  // Not by name, which alternates may differ in.
  const residueOf = (atom: number) =>
    `${sites.chain.codes[atom]} ${sites.residueNumber[atom]} ${sites.insertionCode.codes[atom]}`;
  const best = new Map<string, number>();
  for (let atom = 0; atom < atomCount; atom++) {
    if (!codes[atom]) continue;
    const rival = best.get(residueOf(atom));
    if (rival === undefined || sites.occupancy[atom] > sites.occupancy[rival])
      best.set(residueOf(atom), atom);
  }
  const kept = [...codes.keys()].filter(
    (atom) => !codes[atom] || codes[atom] === codes[best.get(residueOf(atom)) ?? atom],
  );
  const chosen = selectAtoms(molecule, [kept]);
  chosen.labelled.altLoc.codes.fill(0);
  return chosen;
}
