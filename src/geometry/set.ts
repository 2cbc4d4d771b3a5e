import { finite, knownOptions, positive } from "../checks.js";
import { InputError } from "../errors.js";
import type { Atom } from "../molecule/atom.js";
import { rowTimes } from "../math/mat3.js";
import { type Vec3, cross, dot, length, minus, normalTo, plus, pointAt, unit } from "../math/vec3.js";
import { type Fragment, fragmentBeyond } from "./fragment.js";
import { type DihedralAtoms, KINDS, dihedralAtoms, notDefined, valueOf } from "./measure.js";
import { rotationAbout, subAngles } from "./vectors.js";

export interface SetOptions {
  /**
   * Move the smaller side of the bond as a rigid body. Default true. In a ring, between atoms that are not bonded, or
   * if this is false, the two outer atoms share the change. Frozen atoms never move.
   */
  adjustmol?: boolean;
}

/** How a point moves to make `share` of the change: 1 on the last atom's side, and −1 on the first's. */
type Move = (share: number) => (point: Vec3) => Vec3;

/** The side of a coordinate that holds its last atom and none of the atoms that must stay, if the bonds allow one. */
function lastSide(atoms: readonly Atom[]): Fragment | undefined {
  const cut = atoms.length === 2 ? 0 : 1;
  const fragment = fragmentBeyond(atoms[cut], atoms[cut + 1], atoms);
  return fragment?.has(atoms[atoms.length - 1].index) && !fragment.has(atoms[0].index) ? fragment : undefined;
}

function change(atoms: readonly Atom[], options: SetOptions, move: Move): void {
  knownOptions(options, "A setter", ["adjustmol"]);
  const { positions, frozen } = atoms[0].molecule;
  const ends = [atoms, [...atoms].reverse()].map((chain, k) => ({
    chain,
    sign: k ? -1 : 1,
    outer: chain[chain.length - 1],
  }));
  const isFree = (index: number) => !pointAt(frozen, index).some(Boolean);
  const apply = (fragment: Fragment, share: number) => {
    const moved = move(share);
    for (const [index, position] of fragment) positions.set(moved(position), 3 * index);
  };
  // An atom on the axis of a torsion does not move, so it may be frozen.
  const onAxis = (index: number) =>
    atoms.length === 4 && (index === atoms[1].index || index === atoms[2].index);
  const sides =
    (options.adjustmol ?? true)
      ? ends.flatMap(({ chain, sign }) =>
          [lastSide(chain) ?? []].flat().map((fragment) => ({ fragment, sign })),
        )
      : [];
  for (const { fragment } of sides) for (const { index } of atoms) if (onAxis(index)) fragment.delete(index);
  const [side] = sides
    .filter(({ fragment }) => [...fragment.keys()].every(isFree))
    .sort((a, b) => a.fragment.size - b.fragment.size);
  if (side) return apply(side.fragment, side.sign);
  const movable = sides.length > 0 ? [] : ends.filter(({ outer }) => isFree(outer.index));
  if (movable.length === 0)
    throw new InputError(
      `The ${KINDS[atoms.length]} ${atoms.join("–")} cannot be set without moving frozen atoms. Free one side.`,
    );
  for (const { outer, sign } of movable)
    apply(new Map([[outer.index, outer.position]]), sign / movable.length);
}

function turning(centre: Vec3, axis: Vec3, turn: number): Move {
  return (share) => {
    const rotation = rotationAbout(axis, share * turn);
    return (point) => plus(centre, rowTimes(minus(point, centre), rotation));
  };
}

/** Sets a distance, in Å, by moving along the line between the atoms. @throws InputError if they are at one place. */
export function setDistance(a1: Atom, a2: Atom, newLength: number, options: SetOptions = {}): void {
  const now = valueOf([a1, a2]);
  if (now === 0) throw notDefined([a1, a2], "The direction of the");
  const stretch = positive(newLength, `The distance ${a1}–${a2}`) - now;
  const direction = unit(minus(a2.position, a1.position));
  change([a1, a2], options, (share) => (point) => plus(point, direction, share * stretch));
}

/** An angle in [0, π]. Anything else is most likely in degrees. */
export function checkAngle(theta: number, atoms: readonly Atom[]): number {
  if (typeof theta === "number" && theta >= 0 && theta <= Math.PI) return theta;
  throw new InputError(
    `The angle ${atoms.join("–")} must lie between 0 and π radians, but it is ${theta}. For degrees, multiply by units.degree.`,
  );
}

/** Sets the angle at a2, in radians, by turning in the plane of the atoms; from a straight line, in any plane. */
export function setAngle(a1: Atom, a2: Atom, a3: Atom, theta: number, options: SetOptions = {}): void {
  const atoms = [a1, a2, a3];
  const turn = -valueOf(atoms) + checkAngle(theta, atoms);
  const [u, v] = [a1, a3].map((atom) => unit(minus(atom.position, a2.position)));
  const normal = cross(u, v);
  // Near a straight line, rounding tilts the normal out of its right angle to the bonds.
  const axis = length(normal) > 1e-14 ? unit(plus(normal, u, -dot(normal, u))) : normalTo(u);
  change(atoms, options, turning(a2.position, axis, turn));
}

/**
 * Sets a torsion, in radians, by turning about its central bond. It takes the atoms as `dihedral` does.
 * @throws InputError if three consecutive atoms lie on a line.
 */
export function setDihedral(...args: [...DihedralAtoms, theta: number, options?: SetOptions]): void {
  const [atoms, [theta, options = {}]] = dihedralAtoms(args);
  const turn = subAngles(finite(theta, `The dihedral ${atoms.join("–")}`), valueOf(atoms));
  change(
    atoms,
    options as SetOptions,
    turning(atoms[1].position, unit(minus(atoms[2].position, atoms[1].position)), turn),
  );
}
