// What makes two minima one chemical species: the same bonds between the same atoms, and the same stereochemistry.
import { cross, dot, length, minus, pointAt, unit } from "../math/vec3.js";
import { isMolecular } from "./cell.js";
import { classesOf } from "./graph.js";
import type { Molecule } from "./molecule.js";
import { perceiveBonds } from "./perceive.js";
import { COVALENT_RADII } from "./periodic-table.js";

/** No atom of a molecule has more bonds. */
const MAX_VALENCE = 8;
/** H, B to F, Si to Cl, Ge to Br, Te and I. A structure without any is a metal or a noble gas. */
const NON_METALS = [1, 5, 6, 7, 8, 9, 14, 15, 16, 17, 32, 33, 34, 35, 52, 53];
/** A bond is double or triple if it is this much shorter than its atoms' covalent distance, in Å. */
const DOUBLE_BOND = 0.15;
/** A handedness or a side counts if the triple product or the cosine of unit vectors is past this. */
const CLEAR = 0.3;

export type Pair = [first: number, second: number];

export function distanceIn({ positions }: { positions: ArrayLike<number> }, [i, j]: Pair): number {
  return length(minus(pointAt(positions, i), pointAt(positions, j)));
}

export function isMultipleBond(molecule: Molecule, [i, j]: Pair): boolean {
  const { numbers } = molecule;
  return distanceIn(molecule, [i, j]) < COVALENT_RADII[numbers[i]] + COVALENT_RADII[numbers[j]] - DOUBLE_BOND;
}

/** Each atom's neighbours, in rising order. */
export function neighboursOf(molecule: Molecule): number[][] {
  const table = perceiveBonds(molecule);
  return Array.from(molecule.numbers, (_, atom) => table.neighbours(atom).sort((a, b) => a - b));
}

/** Whether it is made of molecules, whose bonds tell species apart, and not a solid or a cluster. */
export function hasChemicalBonds(molecule: Molecule): boolean {
  return (
    isMolecular(molecule) &&
    molecule.numbers.some((number) => NON_METALS.includes(number)) &&
    neighboursOf(molecule).every((list) => list.length <= MAX_VALENCE)
  );
}

/** The bonds of the second that the first lacks. */
export function bondsGained(before: number[][], after: number[][]): Pair[] {
  return after.flatMap((list, i) =>
    list.filter((j) => j > i && !before[i].includes(j)).map((j): Pair => [i, j]),
  );
}

/** The sense, +1 or −1, of each true stereocentre and double bond that has a clear one. */
function sensesOf(molecule: Molecule, neighbours: number[][]): Map<string, number> {
  const { numbers, positions } = molecule;
  const classes = classesOf(numbers, neighbours);
  const differ = (atoms: number[]) => new Set(atoms.map((atom) => classes[atom])).size === atoms.length;
  const between = (i: number, j: number) => minus(pointAt(positions, j), pointAt(positions, i));
  const senses = new Map<string, number>();
  const note = (key: string, value: number) => Math.abs(value) > CLEAR && senses.set(key, Math.sign(value));
  neighbours.forEach((list, i) => {
    if (list.length === 4 && differ(list)) {
      const [a, b, c] = list.slice(1).map((other) => unit(between(list[0], other)));
      note(`${i}`, dot(a, cross(b, c)));
    }
    for (const j of numbers[i] === 6 && list.length === 3 ? list : []) {
      const axis = between(i, j);
      const [near, far] = [list.filter((k) => k !== j), neighbours[j].filter((k) => k !== i)];
      const double = far.length === 8 - numbers[j] && isMultipleBond(molecule, [i, j]);
      if (double && far.length > 0 && far.length < 3 && differ(near) && differ(far))
        note(`${i}=${j}`, dot(unit(cross(axis, between(i, near[0]))), unit(cross(axis, between(j, far[0])))));
    }
  });
  return senses;
}

export function sameSpecies(a: Molecule, b: Molecule): boolean {
  const [first, second] = [a, b].map(neighboursOf);
  if (first.join(";") !== second.join(";")) return false;
  const senses = sensesOf(a, first);
  return [...sensesOf(b, second)].every(([key, sense]) => senses.get(key) !== -sense);
}
