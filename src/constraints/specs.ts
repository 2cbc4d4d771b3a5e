// The five kinds of constraint as plain JSON.
import { isList, show } from "../checks.js";
import { InputError } from "../errors.js";
import type { Vec3 } from "../math/vec3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { GeometryConstraint } from "./constraint.js";
import { FixedCoordinate, FixedPosition } from "./fixed.js";
import { AngleConstraint, DihedralConstraint, DistanceConstraint } from "./internal.js";

export interface ConstraintSpec {
  /** "distance", "angle", "dihedral", "position" or "coordinate". */
  kind: string;
  atoms: number[];
  /** In Å or radians. */
  value: number | Vec3;
  forceConstant?: number;
  /** The direction of a "coordinate". */
  vector?: Vec3;
}

/** Each kind, with the number of its atoms. */
function kinds() {
  return [
    [DistanceConstraint, 2],
    [AngleConstraint, 3],
    [DihedralConstraint, 4],
    [FixedPosition, 1],
    [FixedCoordinate, 1],
  ] as const;
}

/** Undefined for a user's own class, which is code. */
export function specOfConstraint(constraint: GeometryConstraint): ConstraintSpec | undefined {
  const { desc: kind, atoms, value, forceConstant, vector } = constraint as FixedCoordinate;
  const isPlain = constraint.builtIn && kinds().some(([Kind]) => constraint.constructor === Kind);
  return isPlain ? { kind, atoms: atoms.map(({ index }) => index), value, forceConstant, vector } : undefined;
}

/** @throws InputError if the spec is of no kind, or does not fit the molecule. */
export function constraintOfSpec(spec: ConstraintSpec, molecule: Molecule): GeometryConstraint {
  const { kind, atoms, value, forceConstant, vector } = spec ?? {};
  const [Kind] =
    kinds().find(([{ desc }, count]) => desc === kind && isList(atoms) && atoms.length === count) ?? [];
  if (!Kind || value === undefined) {
    throw new InputError(
      `The restraint ${show(JSON.stringify(spec))} needs a kind, its atoms and a value. The kinds, with their numbers of atoms, are ${kinds()
        .map(([{ desc }, count]) => `${desc} (${count})`)
        .join(", ")}.`,
    );
  }
  const leading = [
    ...atoms.map((index) => molecule.atomAt(index)),
    ...(Kind === FixedCoordinate ? [vector] : []),
  ];
  return Reflect.construct(Kind, [...leading, { value, forceConstant }]);
}
