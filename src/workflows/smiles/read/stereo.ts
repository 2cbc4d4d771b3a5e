// The handedness of centres and the sides of double bonds, as a SMILES states them.
import { classesOf, ringSize, stepsFrom } from "../../../molecule/graph.js";
import { SMALLEST_TRANS_RING, type Side, type Stereo, graphOf } from "../side.js";
import type { Bonding } from "./bonding.js";
import { type WrittenSide, pointingAt, smilesError } from "./syntax.js";

/** A stated centre or double bond, with the atoms that it is at. */
interface Stated extends Stereo {
  site: number[];
}

/** +1 if an even number of swaps sorts the list, and otherwise −1. */
function parityOf(list: number[]): number {
  return list.reduce(
    (sign, value, k) => sign * (-1) ** list.slice(0, k).filter((one) => one > value).length,
    1,
  );
}

/** Whether an atom with three neighbours keeps its handedness. An amine does so only in a small ring or at a bridgehead. */
function isPyramidal({ atoms }: Side, neighbours: number[][], atom: number): boolean {
  if (atoms[atom].number !== 7) return [15, 16, 33, 34].includes(atoms[atom].number);
  const rings = neighbours[atom].map((other) => ringSize(neighbours, atom, other));
  return rings.includes(3) || !rings.includes(Infinity);
}

function statedCentres(
  smiles: string,
  written: WrittenSide,
  bonding: Bonding,
  side: Side,
  warnings: string[],
): Stated[] {
  const { neighbours } = graphOf(side);
  return written.atoms.flatMap(({ handedness, first, ringClosures, at, neighbours: order }, atom) => {
    if (!handedness) return [];
    const count = neighbours[atom].length;
    if (count !== 4 && !(count === 3 && isPyramidal(side, neighbours, atom))) {
      const cause = "this atom is no tetrahedral centre that keeps its handedness, so its @ is not used.";
      warnings.push(pointingAt(smiles, at, cause));
      return [];
    }
    // A hydrogen in the brackets comes right after the atom before them. The centre itself stands in for a lone pair.
    const implied = count === 3 ? [atom] : [];
    const hydrogens = neighbours[atom].filter((other) => !order.includes(other));
    // With three neighbours, RDKit puts any hydrogen and the lone pair last. But at an atom with one ring closure and no
    // double bond, it puts the lone pair one place earlier.
    const saturated = bonding.bondsAt(atom).every((bond) => bond.order === 1);
    const turned = order.length === 3 && count === 3 && ringClosures === 1 && saturated;
    const before = count === 3 ? order.length : Number(!first);
    const listed = [...order.slice(0, before), ...hydrogens, ...order.slice(before)];
    const sign = handedness * parityOf(listed) * (turned ? -1 : 1);
    return { kind: "centre", atoms: [...neighbours[atom], ...implied], sign, site: [atom] };
  });
}

function statedDoubleBonds(smiles: string, written: WrittenSide, bonding: Bonding, side: Side): Stated[] {
  const { neighbours } = graphOf(side);
  /** The first neighbour of one end of a double bond, and whether that lies above it (+1), below it (−1) or anywhere (0). */
  const referenceOf = (end: number, partner: number) => {
    const [reference, ...others] = neighbours[end].filter((atom) => atom !== partner);
    const heights = written.bonds
      .filter(({ from, to, mark }) => (from === end || to === end) && /[/\\]/.test(mark))
      .map(({ from, to, mark }) => parityOfFlags(mark === "\\", to === end, from + to - end !== reference));
    return {
      reference,
      height: others.length > 1 ? 0 : (heights[0] ?? 0),
      agreed: new Set(heights).size < 2,
    };
  };
  return bonding.bonds.flatMap(({ ends: [b, c], order, aromatic }) => {
    if (order !== 2 || aromatic || ringSize(neighbours, b, c) < SMALLEST_TRANS_RING) return [];
    const [near, far] = [referenceOf(b, c), referenceOf(c, b)];
    const sign = near.height * far.height;
    if (sign && !(near.agreed && far.agreed))
      throw smilesError(
        smiles,
        written.atoms[near.agreed ? c : b].at,
        "the marks / and \\ put both groups of this atom on one side of its double bond. Remove one.",
      );
    return sign ? { kind: "bond", atoms: [near.reference, b, c, far.reference], sign, site: [b, c] } : [];
  });
}

/** −1 for an odd number of true flags, and otherwise +1. */
function parityOfFlags(...flags: boolean[]): number {
  return (-1) ** flags.filter(Boolean).length;
}

/**
 * What a side states of its stereochemistry. A mark at an atom with two like groups means nothing and is dropped, unless
 * those groups hold marks too, as in cis-1,4-dimethylcyclohexane.
 * @param side Its first atoms are the written ones, in their order.
 */
export function statedStereo(
  smiles: string,
  written: WrittenSide,
  bonding: Bonding,
  side: Side,
  warnings: string[],
): Stereo[] {
  const { colours, neighbours } = graphOf(side);
  const classes = classesOf(
    Array.from(colours, (colour, atom) => colour + side.atoms[atom].charge / 256),
    neighbours,
  );
  const meansSomething = (one: Stated, all: Stated[]) =>
    one.site.every((end) => {
      const groups = neighbours[end].filter((atom) => !one.site.includes(atom));
      const alike = groups.filter((atom) =>
        groups.some((other) => other !== atom && classes[other] === classes[atom]),
      );
      return alike.every((atom) => {
        const reached = stepsFrom(neighbours, atom, (_, to) => to !== end);
        return all.some((other) => other !== one && reached.has(other.site[0]));
      });
    });
  let stated = [
    ...statedCentres(smiles, written, bonding, side, warnings),
    ...statedDoubleBonds(smiles, written, bonding, side),
  ];
  for (let before = Infinity; stated.length < before;) {
    before = stated.length;
    stated = stated.filter((one, _, all) => meansSomething(one, all));
  }
  return stated.map(({ kind, atoms, sign }) => ({ kind, atoms, sign }));
}
