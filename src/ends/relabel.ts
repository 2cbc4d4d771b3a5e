// Two files of one molecule may list its like atoms in any order. A path between them would then turn centres inside
// out, at over 100 kcal/mol each, only to exchange atoms that nobody can tell apart.
import { rmsd } from "../geometry/superpose.js";
import { invertedCentres, torsionsOf, turnBetween } from "../geometry/torsions.js";
import { hasChemicalBonds, neighboursOf } from "../molecule/bonding.js";
import type { Molecule } from "../molecule/molecule.js";
import { MASSES } from "../molecule/periodic-table.js";
import { selectAtoms } from "../molecule/select.js";
import { orderByBonds } from "./match-bonds.js";

/** Larger molecules are left as they are. */
const MAX_ATOMS = 300;
/** Ends that relabelling would bring this close, in Å, ask for the exchange itself. */
const SAME_SHAPE = 0.05;

/** `end`, with like atoms exchanged so that few centres invert. Atoms whose bonds change, and isotopes, keep their places. */
export function withLikeAtomsRelabelled(start: Molecule, end: Molecule, warnings: string[]): Molecule {
  if (start.atomCount > MAX_ATOMS || start.entry || ![start, end].every(hasChemicalBonds)) return end;
  const [before, after] = [start, end].map(neighboursOf);
  const reacts = before.map((list, atom) => `${list}` !== `${after[atom]}`);
  const flipsDoubleBond = () =>
    torsionsOf(start, before).some(
      (torsion) =>
        torsion.kind === "double" &&
        Math.abs(turnBetween(start.positions, end.positions, torsion)) > Math.PI / 2,
    );
  if (invertedCentres(start, end, 4).length === 0 && (reacts.includes(true) || !flipsDoubleBond()))
    return end;
  const colours = Array.from(start.numbers, (number, atom) => {
    const isIsotope = Math.abs(start.masses[atom] - MASSES[number]) > 0.5;
    return reacts[atom] ? -1 - atom : number + (isIsotope ? 128 * Math.round(start.masses[atom]) : 0);
  });
  const relabelled = selectAtoms(end, [
    orderByBonds(start, end, [...colours.keys()], [colours, colours]).order,
  ]);
  if (rmsd(start, relabelled) < SAME_SHAPE) return end;
  const left = invertedCentres(start, relabelled, 4).map((atom) => start.atomAt(atom));
  if (left.length > 0) {
    warnings.push(
      `${left.join(", ")} ${left.length > 1 ? "have" : "has"} the other handedness in ${end.name}, so the ends are different stereoisomers, and the path must invert that. Check that this is meant.`,
    );
  }
  return relabelled;
}
