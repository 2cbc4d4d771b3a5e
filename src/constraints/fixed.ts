import { doubles, finite } from "../checks.js";
import { InputError } from "../errors.js";
import { normalized } from "../geometry/vectors.js";
import type { Atom } from "../molecule/atom.js";
import { type Vec3, dot, length, minus, pointAt, unit } from "../math/vec3.js";
import { type ConstraintOptions, GeometryConstraint } from "./constraint.js";

/** Holds an atom in a plane: its position along a direction, in Å, is the value. */
export class FixedCoordinate extends GeometryConstraint<number> {
  static override readonly desc: string = "coordinate";

  /** The unit direction. */
  readonly vector: Vec3;

  /** @throws InputError if the direction is zero. */
  constructor(atom: Atom, vector: ArrayLike<number>, options: ConstraintOptions = {}) {
    super([atom], options);
    this.vector = normalized(doubles(vector, `The direction for ${atom}`, 3)) as Vec3;
    if (length(this.vector) === 0)
      throw new InputError(`The direction along which to fix ${atom} is zero. Give one, such as [0, 0, 1].`);
    if (this.builtIn) finite(this.value, `The value of the ${this}`);
  }

  /** @internal */
  override get builtIn(): boolean {
    return this.measuresAs(FixedCoordinate.prototype);
  }

  override current(): number {
    return dot(this.atoms[0].position, this.vector);
  }

  override atomgrad(): Vec3[] {
    return [[...this.vector]];
  }
}

/** Holds an atom at a point. SHAKE treats it as three fixed coordinates, whose gradients are regular. */
export class FixedPosition extends GeometryConstraint<Vec3> {
  static override readonly desc: string = "position";
  static override readonly dof: number = 3;

  constructor(atom: Atom, options: ConstraintOptions<ArrayLike<number>> = {}) {
    super([atom], options as ConstraintOptions<Vec3>);
    if (this.builtIn) this.value = pointAt(doubles(this.value, `The value of the ${this}`, 3), 0);
  }

  /** @internal */
  override get builtIn(): boolean {
    return this.measuresAs(FixedPosition.prototype);
  }

  override current(): Vec3 {
    return this.atoms[0].position;
  }

  /** The distance from the point, in Å. */
  override error(): number {
    return length(minus(this.current(), this.value));
  }

  /** The unit vector from the point to the atom; if the atom is at the point, the one along (1, 1, 1). */
  override atomgrad(): Vec3[] {
    return [unit(this.error() > 0 ? minus(this.current(), this.value) : [1, 1, 1])];
  }
}
