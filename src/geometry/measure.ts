import { knownOptions, show } from "../checks.js";
import { InputError } from "../errors.js";
import type { Atom } from "../molecule/atom.js";
import type { Bond } from "../molecule/bonds.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import { rowsOfThree } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { type Vec3, minus, plus } from "../math/vec3.js";
import { measurePoints } from "../wasm/measure.js";

export interface MeasureOptions {
  /** In a periodic structure, take each atom at its image nearest to the one before it. Default false. */
  nearestImage?: boolean;
}

/** What a coordinate of so many atoms is called. */
export const KINDS = ["", "coordinate", "distance", "angle", "dihedral"];

function isAtom(value: unknown): value is Atom {
  return typeof (value as Atom | undefined)?.index === "number" && "molecule" in (value as Atom);
}

/** The molecule that these different atoms all belong to. */
export function moleculeOf(atoms: readonly Atom[]): Molecule {
  for (let k = 0; k < atoms.length; k++) {
    const atom = atoms[k];
    if (!isAtom(atom))
      throw new InputError(
        `Argument ${k + 1} must be an atom, such as molecule.atoms[0], but it is ${show(atom)}.`,
      );
    if (atom.molecule !== atoms[0].molecule) {
      throw new InputError(
        `${atoms[0]} and ${atom} belong to different molecules. Take all the atoms from one.`,
      );
    }
    if (atoms.indexOf(atom) < k)
      throw new InputError(`${atom} appears twice in ${atoms.join("–")}. Give different atoms.`);
  }
  return atoms[0].molecule;
}

/** Moves each point to its image nearest to the point before it. */
export function chained(points: Vec3[], shiftOf: (separation: Vec3) => Vec3): Vec3[] {
  for (let k = 1; k < points.length; k++)
    points[k] = plus(points[k], shiftOf(minus(points[k], points[k - 1])));
  return points;
}

/** The error for a coordinate, or a gradient, that its atoms' positions do not define. */
export function notDefined(atoms: readonly Atom[], what = "The"): InputError {
  const points = atoms.map((atom) => atom.position);
  const broken = atoms.find((_, k) => !points[k].every(Number.isFinite));
  const together = atoms.findIndex((_, k) => k > 0 && !minus(points[k], points[k - 1]).some(Boolean));
  const sine = (from: number) => Math.sin(measurePoints(points.slice(from, from + 3)).value);
  const inLine = () => (atoms.length === 4 && sine(1) < sine(0) ? atoms.slice(1) : atoms.slice(0, 3));
  const cause = broken
    ? `the position of ${broken} is not finite`
    : together > 0
      ? `${atoms[together - 1]} and ${atoms[together]} are at the same place`
      : `${inLine().join(", ")} are collinear, on one line`;
  return new InputError(
    `${what} ${KINDS[atoms.length]} ${atoms.join("–")} is not defined: ${cause}. Choose other atoms, or move one.`,
  );
}

function measured(atoms: readonly Atom[], options: MeasureOptions) {
  const molecule = moleculeOf(atoms);
  knownOptions(options, KINDS[atoms.length], ["nearestImage"]);
  const points = atoms.map((atom) => atom.position);
  const result = measurePoints(
    options.nearestImage ? chained(points, nearestImageShift(boxOf(molecule))) : points,
  );
  if (!Number.isFinite(result.value)) throw notDefined(atoms);
  return result;
}

/** The distance, angle or torsion of two, three or four atoms. */
export function valueOf(atoms: readonly Atom[], options: MeasureOptions = {}): number {
  return measured(atoms, options).value;
}

export function gradientOf(atoms: readonly Atom[], options: MeasureOptions = {}): Vec3[] {
  const { gradient } = measured(atoms, options);
  if (Number.isNaN(gradient[0])) throw notDefined(atoms, "The gradient of the");
  return rowsOfThree(gradient);
}

/** The neighbour of `centre`, other than `partner`, with the highest atomic number and then the lowest index. */
function outerAtom(centre: Atom, partner: Atom, taken?: Atom): Atom {
  const [outer] = centre.bondedAtoms
    .filter((atom) => atom !== partner && atom !== taken)
    .sort((a, b) => b.atomicNumber - a.atomicNumber || a.index - b.index);
  if (outer) return outer;
  throw new InputError(
    `${centre} has no other neighbour, so the bond ${centre}–${partner} has no dihedral. Name all four atoms.`,
  );
}

/** The four atoms that a dihedral's leading arguments mean (a bond, two atoms, or four), and the other arguments. */
export function dihedralAtoms(args: readonly unknown[]): [atoms: Atom[], rest: unknown[]] {
  const bond = args[0] as Bond | undefined;
  if (isAtom(bond?.a1)) return dihedralAtoms([bond.a1, bond.a2, ...args.slice(1)]);
  const count = isAtom(args[2]) ? 4 : 2;
  const atoms = Array.from({ length: count }, (_, k) => args[k] as Atom);
  moleculeOf(atoms);
  if (count === 4) return [atoms, args.slice(4)];
  const first = outerAtom(atoms[0], atoms[1]);
  return [[first, ...atoms, outerAtom(atoms[1], atoms[0], first)], args.slice(2)];
}

/** In Å. @throws InputError for atoms of different molecules. */
export function distance(a1: Atom, a2: Atom, options?: MeasureOptions): number {
  return valueOf([a1, a2], options);
}

/** The angle at a2, in radians in [0, π]. @throws InputError if a2 is where another atom is. */
export function angle(a1: Atom, a2: Atom, a3: Atom, options?: MeasureOptions): number {
  return valueOf([a1, a2, a3], options);
}

/** A torsion's atoms: all four, the middle two, or their bond. */
export type DihedralAtoms = [a1: Atom, a2: Atom, a3: Atom, a4: Atom] | [a2: Atom, a3: Atom] | [bond: Bond];

/**
 * The torsion about a2–a3, in radians in [0, 2π), with the IUPAC sign. An outer atom that is left out is the
 * neighbour with the highest atomic number, and then the lowest index.
 * @throws InputError if three consecutive atoms lie on a line.
 */
export function dihedral(...args: [...DihedralAtoms, options?: MeasureOptions]): number {
  const [atoms, [options]] = dihedralAtoms(args);
  return valueOf(atoms, options as MeasureOptions);
}

/** The gradient of `distance`, one vector for each atom. @throws InputError if the atoms are at one place. */
export function distanceGradient(a1: Atom, a2: Atom, options?: MeasureOptions): Vec3[] {
  return gradientOf([a1, a2], options);
}

/** The gradient of `angle` in 1/Å, one vector for each atom. @throws InputError if the atoms lie on a line. */
export function angleGradient(a1: Atom, a2: Atom, a3: Atom, options?: MeasureOptions): Vec3[] {
  return gradientOf([a1, a2, a3], options);
}

/** The gradient of `dihedral` in 1/Å, one vector for each of the four atoms. */
export function dihedralGradient(...args: [...DihedralAtoms, options?: MeasureOptions]): Vec3[] {
  const [atoms, [options]] = dihedralAtoms(args);
  return gradientOf(atoms, options as MeasureOptions);
}
