// The torsions and the centres that tell two conformers of a molecule apart.
import { cross, dot, length, minus, plus, pointAt, times, unit } from "../math/vec3.js";
import { isMultipleBond, neighboursOf } from "../molecule/bonding.js";
import { ringSize, stepsFrom } from "../molecule/graph.js";
import type { Molecule } from "../molecule/molecule.js";

/** A bond angle whose sine is below this is too straight to define a torsion. */
const LEAST_SINE = 0.25;
/** A centre has a clear handedness if the triple product of the unit vectors along three bonds is past this. */
const PYRAMIDAL = 0.3;

export interface Torsion {
  /** a–b–c–d, about b–c. The outer atoms are the heaviest that there are. */
  atoms: number[];
  /** A "rotor" has three like terminal atoms at one end, as a methyl group has. */
  kind: "single" | "double" | "ring" | "rotor";
}

/** The three like terminal atoms at an atom that has just one other neighbour, if it is such a rotor. */
export function rotorAt(
  { numbers, masses }: Molecule,
  neighbours: number[][],
  atom: number,
): number[] | undefined {
  const ends = neighbours[atom].filter((other) => neighbours[other].length === 1);
  const alike = ends.every((end) => numbers[end] === numbers[ends[0]] && masses[end] === masses[ends[0]]);
  return neighbours[atom].length === 4 && ends.length === 3 && alike ? ends : undefined;
}

/** One torsion for each bond that has one. */
export function torsionsOf(molecule: Molecule, neighbours = neighboursOf(molecule)): Torsion[] {
  const { positions, numbers } = molecule;
  const towards = (from: number, to: number) => unit(minus(pointAt(positions, to), pointAt(positions, from)));
  const outer = (atom: number, partner: number) =>
    neighbours[atom]
      .filter((other) => length(cross(towards(atom, other), towards(atom, partner))) > LEAST_SINE)
      .sort((p, q) => numbers[q] - numbers[p])[0];
  const kindOf = (b: number, c: number) => {
    if (ringSize(neighbours, b, c) < Infinity) return "ring";
    if ([b, c].some((atom) => rotorAt(molecule, neighbours, atom))) return "rotor";
    return [b, c].every((atom) => neighbours[atom].length < 4) && isMultipleBond(molecule, [b, c])
      ? "double"
      : "single";
  };
  return neighbours.flatMap((list, b) =>
    list.flatMap((c): Torsion[] => {
      const [a, d] = c > b ? [outer(b, c), outer(c, b)] : [];
      return a === undefined || d === undefined || a === d
        ? []
        : [{ atoms: [a, b, c, d], kind: kindOf(b, c) }];
    }),
  );
}

/** In radians, from −π to π. */
export function angleOf(positions: Float64Array, { atoms }: Torsion): number {
  const [u, v, w] = [0, 1, 2].map((k) =>
    minus(pointAt(positions, atoms[k + 1]), pointAt(positions, atoms[k])),
  );
  return Math.atan2(length(v) * dot(u, cross(v, w)), dot(cross(u, v), cross(v, w)));
}

/** The shorter turn from a torsion's angle in one structure to that in another. */
export function turnBetween(from: Float64Array, to: Float64Array, torsion: Torsion): number {
  const turn = angleOf(to, torsion) - angleOf(from, torsion);
  return turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
}

/** The positions with a torsion raised by an angle. Its bond must be in no ring. */
export function twisted(
  positions: Float64Array,
  neighbours: number[][],
  { atoms: [, b, c] }: Torsion,
  angle: number,
): Float64Array {
  const [origin, out] = [pointAt(positions, c), positions.slice()];
  const axis = unit(minus(origin, pointAt(positions, b)));
  for (const atom of stepsFrom(neighbours, c, (_, to) => to !== b).keys()) {
    const arm = minus(pointAt(positions, atom), origin);
    const along = times(axis, dot(axis, arm));
    const across = plus(times(minus(arm, along), Math.cos(angle)), cross(axis, arm), Math.sin(angle));
    out.set(plus(origin, plus(along, across)), 3 * atom);
  }
  return out;
}

/** The atoms that have the same `count` neighbours in two structures, and are turned inside out between them. */
export function invertedCentres(start: Molecule, end: Molecule, count: 3 | 4): number[] {
  const [before, after] = [start, end].map(neighboursOf);
  const volume = ({ positions }: Molecule, atom: number) => {
    const [a, b, c, d = [0, 0, 0]] = before[atom].map((other) =>
      unit(minus(pointAt(positions, other), pointAt(positions, atom))),
    );
    return dot(minus(a, d), cross(minus(b, d), minus(c, d)));
  };
  return [...before.keys()].filter((atom) => {
    if (before[atom].length !== count || `${before[atom]}` !== `${after[atom]}`) return false;
    const [was, is] = [volume(start, atom), volume(end, atom)];
    return was * is < 0 && Math.min(Math.abs(was), Math.abs(is)) > PYRAMIDAL;
  });
}
