import { InputError } from "../errors.js";
import { centreOf, correlationOf, fitOnto, shifted, transformed } from "../geometry/superpose.js";
import { hasChemicalBonds } from "../molecule/bonding.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import { determinant, inverse, product, transpose } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { perceiveBonds } from "../molecule/perceive.js";
import { selectAtoms } from "../molecule/select.js";
import { dot, minus, plus, pointAt } from "../math/vec3.js";
import { cheapestAssignment, symmetricEigen } from "../wasm/dense.js";
import { findPairs } from "../wasm/neighbours.js";
import { orderByBonds } from "./match-bonds.js";

/** What keeping one bond is worth, in Å² of displacement. */
const BOND_WORTH = 4;
/** In a fixed frame, atoms of one element that are this close in the two ends, in Å, are the same atom. */
const IN_PLACE = 0.3;
const MAX_OPEN = 3000;
const MAX_ROUNDS = 12;

/** The 24 rotations that take the principal axes of `points` onto those of `target`, both centred. */
function axisRotations(points: Float64Array, target: Float64Array): number[][] {
  const [from, to] = [points, target].map((set) => symmetricEigen(correlationOf(set, set)).vectors);
  const orders = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  const swaps = orders.flatMap((order) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((signs) =>
      order.flatMap((axis, row) => [0, 1, 2].map((k) => (k !== axis ? 0 : (signs >> row) & 1 ? -1 : 1))),
    ),
  );
  return swaps
    .map((swap) => product(transpose(from), product(swap, to)))
    .filter((rotation) => determinant(rotation) > 0);
}

/** The pairs of atoms that have hardly moved: for each atom of the start, its partner or −1. */
function unmoved(start: Molecule, positions: Float64Array, numbers: Uint8Array): number[] {
  const count = start.atomCount;
  const both = new Float64Array(6 * count);
  both.set(start.positions);
  both.set(positions, 3 * count);
  const pairs = findPairs(both, new Float64Array(2 * count).fill(IN_PLACE / 2), boxOf(start));
  const partners = new Array<number>(count).fill(-1);
  const used = new Set<number>();
  for (let at = 0; at < pairs.length; at += 5) {
    const [i, j] = [pairs[at], pairs[at + 1] - count];
    if (i < count && j >= 0 && start.numbers[i] === numbers[j] && partners[i] < 0 && !used.has(j))
      used.add((partners[i] = j));
  }
  return partners;
}

/** Pairs like atoms so as to keep many bonds and move them little. If `free`, the end may also be turned. */
function orderByShape(start: Molecule, end: Molecule, free: boolean): number[] {
  const carried = end.pbc.includes(true)
    ? transformed(end.positions, product(inverse(boxOf(end).basis), boxOf(start).basis))
    : end.positions;
  const fixed = free ? new Array<number>(start.atomCount).fill(-1) : unmoved(start, carried, end.numbers);
  const taken = new Set(fixed);
  const groups = [...new Set(start.numbers)]
    .sort((a, b) => b - a)
    .map((number) => ({
      rows: fixed.flatMap((partner, i) => (partner < 0 && start.numbers[i] === number ? i : [])),
      columns: fixed.flatMap((_, j) => (!taken.has(j) && end.numbers[j] === number ? j : [])),
    }));
  const open = Math.max(...groups.map(({ rows }) => rows.length));
  if (open > MAX_OPEN)
    throw new InputError(
      `Matching would have to pair ${open} displaced atoms of one element, and the limit is ${MAX_OPEN}. List the atoms in one order instead.`,
    );
  const [before, after] = [start, end].map((molecule) => perceiveBonds(molecule));
  const shiftOf = nearestImageShift(boxOf(start));
  // In a solid the atoms that stay put already say which is which; bonds would favour one long jump over a relay.
  const worth = free ? BOND_WORTH : 0;

  const cost = (i: number, j: number, positions: Float64Array, partners: number[], share: number) => {
    const move = minus(pointAt(positions, j), pointAt(start.positions, i));
    const nearest = plus(move, shiftOf(move));
    const kept = worth
      ? before.neighbours(i).filter((other) => partners[other] >= 0 && after.find(j, partners[other]) >= 0)
          .length
      : 0;
    return dot(nearest, nearest) - share * worth * kept;
  };

  let best = { total: Infinity, partners: fixed };
  const centre = centreOf(start.positions);
  const centred = shifted(carried, centreOf(carried), -1);
  const rotations = free && open <= 400 ? axisRotations(centred, shifted(start.positions, centre, -1)) : [];
  for (let positions of [
    free ? shifted(centred, centre) : carried,
    ...rotations.map((rotation) => shifted(transformed(centred, rotation), centre)),
  ]) {
    const partners = [...fixed];
    for (let round = 0, last = ""; round < (free ? MAX_ROUNDS : 1) && last !== String(partners); round++) {
      last = String(partners);
      for (const { rows, columns } of groups) {
        const costs = new Float64Array(rows.length ** 2).map((_, k) =>
          cost(rows[Math.floor(k / rows.length)], columns[k % rows.length], positions, partners, 1),
        );
        cheapestAssignment(costs).forEach((row, column) => (partners[rows[row]] = columns[column]));
      }
      if (free) {
        const fitted = fitOnto(
          Float64Array.from(partners.flatMap((j) => pointAt(positions, j))),
          start.positions,
        ).positions;
        positions = new Float64Array(fitted.length);
        partners.forEach((j, i) => positions.set(pointAt(fitted, i), 3 * j));
      }
      const total = partners.reduce((sum, j, i) => sum + cost(i, j, positions, partners, 0.5), 0);
      if (total < best.total) best = { total, partners: [...partners] };
    }
  }
  return best.partners;
}

/** Larger molecules are matched by their shape alone. */
const MAX_MAPPED = 1000;

/** `end` with its atoms in the order of `start`, which must hold the same ones. Free molecules change the fewest bonds. */
export function matchAtoms(start: Molecule, end: Molecule, free: boolean, warnings: string[] = []): Molecule {
  const byShape = orderByShape(start, end, free);
  const molecules = free && start.atomCount <= MAX_MAPPED && [start, end].every(hasChemicalBonds);
  const { order, proven } = molecules ? orderByBonds(start, end, byShape) : { order: byShape, proven: true };
  if (!proven)
    warnings.push(
      "Matching the atoms reached its limit of time, so more bonds may change than must. List the atoms in one order instead.",
    );
  return selectAtoms(end, [order]);
}
