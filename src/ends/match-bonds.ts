// Matching the atoms of two molecules by their bonds, with geometry to settle what the bonds leave open.
import { fitOnto } from "../geometry/superpose.js";
import { cross, dot, length, minus, pointAt } from "../math/vec3.js";
import { neighboursOf } from "../molecule/bonding.js";
import type { Molecule } from "../molecule/molecule.js";
import { cheapestAssignment } from "../wasm/dense.js";
import { type Graph, type Partners, mapAtoms } from "./atom-mapping.js";

/** More than any squared distance, in Å². */
const BOND_COST = 1e6;
/** What turning a centre inside out counts for, in Å². */
const INVERSION = 30;
/** This many of the nearest pairings get their hydrogens placed. */
const SHORTLIST = 100;

/** Fills in the plain hydrogens, so that the fewest change their bonds, and among those at the least `cost`. */
export function withHydrogens(
  first: Graph,
  second: Graph,
  skeleton: Partners,
  cost: (i: number, j: number) => number,
): Partners {
  const partners = [...skeleton];
  const [rows, columns] = [first, second].map(({ colours, neighbours }) =>
    [...neighbours.keys()].filter((atom) => colours[atom] === 1),
  );
  const kept = (i: number, j: number) =>
    first.neighbours[i].filter((k) => second.neighbours[j].includes(partners[k])).length;
  const inPair = ({ colours, neighbours }: Graph, atom: number) => colours[neighbours[atom][0]] === 1;
  const worth = (i: number, j: number) => (inPair(first, i) && inPair(second, j) ? 0.5 : kept(i, j));
  const costs = Float64Array.from(
    rows.flatMap((i) => columns.map((j) => cost(i, j) - BOND_COST * worth(i, j))),
  );
  if (rows.length > 0)
    cheapestAssignment(costs).forEach((row, column) => (partners[rows[row]] = columns[column]));
  // An H₂ that is there on both sides stays together.
  for (const i of rows.filter((i) => inPair(first, i))) {
    if (!inPair(second, partners[i])) continue;
    const [mate, wanted] = [first.neighbours[i][0], second.neighbours[partners[i]][0]];
    partners[partners.indexOf(wanted)] = partners[mate];
    partners[mate] = wanted;
  }
  return partners;
}

/** Swaps two hydrogens wherever their order alone would turn a centre inside out, or twist a =CH₂. Returns how many centres still invert. */
function keepHandedness(
  start: Molecule,
  end: Molecule,
  [before, after]: number[][][],
  colours: ArrayLike<number>,
  partners: Partners,
): number {
  const kept = (i: number) => before[i].filter((k) => after[partners[i]].includes(partners[k]));
  return before.filter((list, i) => {
    const hydrogens = list.filter((k) => colours[k] === 1);
    if (kept(i).length !== list.length || after[partners[i]].length !== list.length) return false;
    const stem = list.find((k) => !hydrogens.includes(k)) ?? i;
    const far = kept(stem).find((k) => k !== i);
    const atoms =
      list.length === 4
        ? list
        : list.length === 3 && hydrogens.length === 2 && far !== undefined
          ? [stem, i, far, hydrogens[0]]
          : [];
    const sense = ({ positions }: Molecule, indices: number[]) => {
      const [u, v, w] = [1, 2, 3].map((k) =>
        minus(pointAt(positions, indices[k]), pointAt(positions, indices[0])),
      );
      return list.length === 4 ? dot(u, cross(v, w)) : dot(cross(u, v), cross(u, w));
    };
    if (
      atoms.length === 0 ||
      sense(start, atoms) *
        sense(
          end,
          atoms.map((k) => partners[k]),
        ) >=
        0
    )
      return false;
    const [p, q] = hydrogens;
    if (q !== undefined) [partners[p], partners[q]] = [partners[q], partners[p]];
    return q === undefined;
  }).length;
}

/**
 * The order of the end's atoms that changes the fewest bonds, and among those is the nearest in shape.
 * @param known An order from elsewhere, which competes.
 * @param colours For each end, what its atoms must agree in to stand for each other. 1 is a plain hydrogen.
 */
export function orderByBonds(
  start: Molecule,
  end: Molecule,
  known: number[],
  colours: ArrayLike<number>[] = [start.numbers, end.numbers],
): { order: number[]; proven: boolean } {
  const lists = [start, end].map(neighboursOf);
  const [first, second] = lists.map((neighbours, k) => ({ colours: colours[k], neighbours }));
  const { found, proven } = mapAtoms(first, second);
  /** The end, fitted onto the start by the atoms that have partners, and their squared distances. */
  const fit = (partners: Partners) => {
    const paired = [...partners.keys()].filter((i) => partners[i] >= 0);
    const [target, weights] = [
      new Float64Array(start.positions.length),
      new Float64Array(partners.length).fill(1e-9),
    ];
    for (const i of paired) {
      weights[partners[i]] = 1;
      target.set(pointAt(start.positions, i), 3 * partners[i]);
    }
    const { positions } = fitOnto(end.positions, target, weights);
    const square = (i: number, j: number) =>
      length(minus(pointAt(start.positions, i), pointAt(positions, j))) ** 2;
    return { partners, square, total: paired.reduce((sum, i) => sum + square(i, partners[i]), 0) };
  };
  const whole = found
    .map(({ partners }) => fit(partners))
    .sort((p, q) => p.total - q.total)
    .slice(0, SHORTLIST)
    .map(({ partners, square }) => withHydrogens(first, second, partners, square));
  const scored = [known, ...whole].map((partners) => {
    const inverted = keepHandedness(start, end, lists, colours[0], partners);
    const broken = lists[0].reduce(
      (sum, list, i) => sum + list.filter((k) => !lists[1][partners[i]].includes(partners[k])).length,
      0,
    );
    return { partners, score: BOND_COST * broken + INVERSION * inverted + fit(partners).total };
  });
  return { proven, order: scored.reduce((best, one) => (one.score < best.score ? one : best)).partners };
}
