import { transformed } from "../geometry/superpose.js";
import { inverse, product } from "../math/mat3.js";
import { length, minus, plus, pointAt } from "../math/vec3.js";
import { bondsGained, hasChemicalBonds, neighboursOf } from "../molecule/bonding.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import { cheapestAssignment } from "../wasm/dense.js";
import type { Ends } from "./join.js";

/** Only atoms that move further than this, in Å, are suspected; and no more than this many. */
const FAR = 1;
const MAX_SUSPECTS = 200;
/** The hint is given if another order leaves less than this share of the squared displacements. */
const MUCH_SHORTER = 0.4;

/** A warning if like atoms seem to be listed in another order in the end than in the start. */
export function swapWarnings([start, end]: Ends): string[] {
  const { numbers, positions } = start;
  const shiftOf = nearestImageShift(boxOf(start));
  const carried = transformed(end.positions, product(inverse(boxOf(end).basis), boxOf(start).basis));
  const square = (i: number, j: number) => {
    const move = minus(pointAt(carried, j), pointAt(positions, i));
    return length(plus(move, shiftOf(move))) ** 2;
  };
  const far = (k: number) => Math.abs(carried[k] - positions[k]) > FAR / 2;
  const suspects: number[] = [];
  for (let i = 0; i < numbers.length; i++)
    if ((far(3 * i) || far(3 * i + 1) || far(3 * i + 2)) && square(i, i) > FAR ** 2) suspects.push(i);
  if (suspects.length < 2 || suspects.length > MAX_SUSPECTS) return [];
  const costs = suspects.flatMap((i) =>
    suspects.map((j) => (numbers[i] === numbers[j] ? square(i, j) : 1e9)),
  );
  const owners = cheapestAssignment(Float64Array.from(costs)).map((row) => suspects[row]);
  const [given, least] = [suspects, owners].map((from) =>
    from.reduce((sum, i, k) => sum + square(i, suspects[k]), 0),
  );
  if (least >= MUCH_SHORTER * given) return [];
  if (hasChemicalBonds(start)) {
    const [before, after] = [start, end].map(neighboursOf);
    const named = (j: number) => owners[suspects.indexOf(j)] ?? j;
    const renamed: number[][] = [];
    after.forEach((list, j) => (renamed[named(j)] = list.map(named)));
    if (bondsGained(before, renamed).length > bondsGained(before, after).length) return [];
  }
  const swapped = suspects.filter((j, k) => owners[k] !== j).map((j) => start.atomAt(j));
  return [
    `${swapped.slice(0, 6).join(", ")}${swapped.length > 6 ? " and others" : ""} trade places between the ends, which makes the path far longer. If they are only listed in another order, use \`matchAtoms\`.`,
  ];
}
