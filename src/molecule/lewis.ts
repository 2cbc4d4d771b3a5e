// Bond orders and formal charges for a structure that has only its atoms and their connections.
import { length, minus, pointAt } from "../math/vec3.js";
import type { Molecule } from "./molecule.js";
import { COVALENT_RADII } from "./periodic-table.js";

/** The column of each atom's formal charge. */
export const FORMAL_CHARGES = "formal_charges";

/** The valence electrons of the non-metals, by atomic number. */
const ELECTRONS: Record<number, number> = {
  5: 3,
  6: 4,
  7: 5,
  8: 6,
  9: 7,
  14: 4,
  15: 5,
  16: 6,
  17: 7,
  33: 5,
  34: 6,
  35: 7,
  53: 7,
};

/** The bonds that give a non-metal its octet at this charge. */
export function usualValence(number: number, charge = 0): number | undefined {
  if (number === 1) return 1 - Math.abs(charge);
  return number in ELECTRONS ? 4 - Math.abs(ELECTRONS[number] - charge - 4) : undefined;
}

export interface LewisStructure {
  bonds: [first: number, second: number, order: number][];
  charges: number[];
}

/**
 * A Lewis structure, by pairing off free valences, the atom with the fewest choices first (Karp and Sipser's rule).
 * What is left over takes up the total charge, or stays a radical.
 */
export function lewisStructure(
  { numbers, positions }: Molecule,
  neighbours: number[][],
  total: number,
): LewisStructure {
  const charges = neighbours.map(() => 0);
  const free = neighbours.map((list, atom) => {
    const [number, valence] = [numbers[atom], usualValence(numbers[atom])];
    if (valence === undefined || number === 1) return Math.max(0, (valence ?? 0) - list.length);
    const oxygens = list.filter((other) => numbers[other] === 8 && neighbours[other].length === 1).length;
    // Past the second row, an atom takes double bonds to its oxygens, as in a sulfone.
    if (number > 10 && list.length > valence) return Math.min(oxygens, ELECTRONS[number] - list.length);
    const onium = list.length === valence + 1 || (number === 7 && list.length === 3 && oxygens >= 2);
    if (onium && number !== 6) charges[atom] = number === 5 ? -1 : 1;
    return Math.max(0, valence + Math.abs(charges[atom]) - list.length);
  });
  const orders = neighbours.map((list) => list.map(() => 1));
  const choices = (atom: number) =>
    free[atom] > 0 ? neighbours[atom].filter((other, k) => free[other] > 0 && orders[atom][k] < 3) : [];
  const stretch = (i: number, j: number) =>
    length(minus(pointAt(positions, i), pointAt(positions, j))) -
    COVALENT_RADII[numbers[i]] -
    COVALENT_RADII[numbers[j]];
  const forced = [...free.keys()].filter((atom) => choices(atom).length === 1);
  for (let next = 0; next < free.length;) {
    const atom = forced.pop() ?? next;
    const [partner] = choices(atom).sort((a, b) => stretch(atom, a) - stretch(atom, b));
    if (partner === undefined) {
      if (atom === next) next++;
      continue;
    }
    for (const [i, j] of [
      [atom, partner],
      [partner, atom],
    ]) {
      free[i]--;
      orders[i][neighbours[i].indexOf(j)]++;
    }
    forced.push(
      ...[atom, ...neighbours[atom], ...neighbours[partner]].filter((near) => choices(near).length === 1),
    );
  }
  let lacking = total - charges.reduce((sum, charge) => sum + charge, 0);
  const sign = Math.sign(lacking);
  const pull = (atom: number) => sign * (ELECTRONS[numbers[atom]] ?? 0);
  const open = [...free.keys()].filter(
    (atom) => free[atom] > 0 || (sign > 0 && usualValence(numbers[atom]) === undefined),
  );
  for (const atom of open.sort((a, b) => pull(a) - pull(b))) {
    if (lacking === 0) break;
    charges[atom] += sign;
    lacking -= sign;
  }
  const bonds = neighbours.flatMap((list, i) =>
    list.flatMap((j, k): LewisStructure["bonds"] => (j > i ? [[i, j, orders[i][k]]] : [])),
  );
  return { bonds, charges };
}
