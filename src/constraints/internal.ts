import { finite, positive } from "../checks.js";
import {
  angleGradient,
  dihedralGradient,
  distanceGradient,
  gradientOf,
  valueOf,
} from "../geometry/measure.js";
import { checkAngle } from "../geometry/set.js";
import { subAngles } from "../geometry/vectors.js";
import type { Atom } from "../molecule/atom.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Vec3 } from "../math/vec3.js";
import {
  ANGLE_FORCE_CONSTANT,
  ANGLE_TOLERANCE,
  type ConstraintOptions,
  GeometryConstraint,
} from "./constraint.js";

/** A constraint on a distance, an angle or a torsion, as the number of its atoms says. */
export abstract class InternalConstraint extends GeometryConstraint<number> {
  constructor(atoms: readonly Atom[], options: ConstraintOptions = {}) {
    super(atoms, options);
    if (atoms.length > 2) {
      this.tolerance = options.tolerance ?? ANGLE_TOLERANCE;
      this.forceConstant = options.forceConstant ?? ANGLE_FORCE_CONSTANT;
    }
    if (this.builtIn) this.value = options.value ?? this.current();
  }

  /** @internal */
  override get builtIn(): boolean {
    return this.measuresAs(InternalConstraint.prototype);
  }

  override get value(): number {
    return this.target ?? super.value;
  }

  override set value(value: number) {
    const { atoms } = this;
    this.target = !this.builtIn
      ? value
      : atoms.length === 3
        ? checkAngle(value, atoms)
        : (atoms.length === 2 ? positive : finite)(value, `The value of the ${this}`);
  }

  override current(): number {
    return valueOf(this.atoms);
  }

  override atomgrad(): Vec3[] {
    return gradientOf(this.atoms);
  }

  /** `current()` less `value`; for an angle or torsion, wrapped into [−π, π). */
  override error(): number {
    return this.atoms.length === 2 ? super.error() : subAngles(this.current(), this.value);
  }
}

/** Holds a distance, in Å. */
export class DistanceConstraint extends InternalConstraint {
  static override readonly desc: string = "distance";

  static readonly atomgrad = distanceGradient;

  // SHAKE reads these for every bond at every step, and going through `atoms` would cost it three more cache misses.
  /** @internal */
  owner: Molecule;
  /** @internal */
  readonly first: number;
  /** @internal */
  readonly second: number;

  constructor(atom1: Atom, atom2: Atom, options?: ConstraintOptions) {
    super([atom1, atom2], options);
    this.owner = atom1.molecule;
    this.first = atom1.index;
    this.second = atom2.index;
  }

  /** @internal */
  override copyFor(molecule: Molecule): this {
    return Object.assign(super.copyFor(molecule), { owner: molecule });
  }
}

/** Holds the angle at `atom2`, in radians. */
export class AngleConstraint extends InternalConstraint {
  static override readonly desc: string = "angle";

  static readonly atomgrad = angleGradient;

  constructor(atom1: Atom, atom2: Atom, atom3: Atom, options?: ConstraintOptions) {
    super([atom1, atom2, atom3], options);
  }
}

/** Holds a torsion, in radians. */
export class DihedralConstraint extends InternalConstraint {
  static override readonly desc: string = "dihedral";

  static readonly atomgrad = dihedralGradient;

  constructor(atom1: Atom, atom2: Atom, atom3: Atom, atom4: Atom, options?: ConstraintOptions) {
    super([atom1, atom2, atom3, atom4], options);
  }
}
