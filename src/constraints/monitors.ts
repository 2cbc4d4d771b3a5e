import { InputError } from "../errors.js";
import {
  type DihedralAtoms,
  angle,
  angleGradient,
  dihedral,
  dihedralAtoms,
  dihedralGradient,
  distance,
  distanceGradient,
  moleculeOf,
} from "../geometry/measure.js";
import { setAngle, setDihedral, setDistance } from "../geometry/set.js";
import type { Vec3 } from "../math/vec3.js";
import type { Atom } from "../molecule/atom.js";
import { type ConstraintOptions, type GeometryConstraint, onMolecule } from "./constraint.js";
import { AngleConstraint, DihedralConstraint, DistanceConstraint } from "./internal.js";

/** What a monitor's class may say of its quantity. Each function takes the atoms first. */
interface Kind {
  NUM_ATOMS?: number;
  GETTER?: (...atoms: Atom[]) => number;
  SETTER?: (...atomsAndValue: (Atom | number)[]) => void;
  GRAD?: (...atoms: Atom[]) => Vec3[];
  CONSTRAINT?: new (
    ...atomsAndOptions: (Atom | ConstraintOptions | undefined)[]
  ) => GeometryConstraint<number>;
}

/**
 * A live distance, angle or torsion, as the number of its atoms says. A subclass monitors another quantity through the
 * static members `NUM_ATOMS`, `GETTER`, `SETTER`, `GRAD` and `CONSTRAINT`.
 */
export class Monitor {
  readonly atoms: readonly Atom[];

  constructor(...atoms: Atom[]) {
    const { NUM_ATOMS: wanted, GETTER } = new.target as Kind;
    const [least, most] = wanted ? [wanted, wanted] : GETTER ? [1, Infinity] : [2, 4];
    if (atoms.length < least || atoms.length > most) {
      throw new InputError(
        `This monitor needs ${wanted ?? (GETTER ? "some" : "2, 3 or 4")} atoms, but it was given ${atoms.length}.`,
      );
    }
    moleculeOf(atoms);
    this.atoms = atoms;
  }

  /** The class's member; or, if it has no quantity of its own, that for a distance, angle or torsion. */
  private staticMember<Key extends keyof Kind>(key: Key): NonNullable<Kind[Key]> {
    const own = this.constructor as Kind;
    const plain = [DistanceMonitor, AngleMonitor, DihedralMonitor][this.atoms.length - 2] as Kind | undefined;
    const found = own[key] ?? (own.GETTER ? undefined : plain?.[key]);
    if (found) return found;
    throw new InputError(`${this.constructor.name} has no ${key}. Give it one, as a static member.`);
  }

  /** In Å or radians. Assigning to it moves atoms, as the setter does. */
  get value(): number {
    return this.staticMember("GETTER")(...this.atoms);
  }

  set value(value: number) {
    this.staticMember("SETTER")(...this.atoms, value);
  }

  /** Laid out as the molecule's positions. */
  gradient(): Float64Array {
    return onMolecule(this.atoms, this.staticMember("GRAD")(...this.atoms));
  }

  /** Adds a constraint on this coordinate to the molecule, and returns it. */
  constrain(options?: ConstraintOptions): GeometryConstraint<number> {
    const constraint = new (this.staticMember("CONSTRAINT"))(...this.atoms, options);
    this.atoms[0].molecule.constraints.push(constraint);
    return constraint;
  }
}

export class DistanceMonitor extends Monitor {
  static readonly NUM_ATOMS = 2;
  static readonly GETTER = distance;
  static readonly SETTER = setDistance;
  static readonly GRAD = distanceGradient;
  static readonly CONSTRAINT = DistanceConstraint;
}

export class AngleMonitor extends Monitor {
  static readonly NUM_ATOMS = 3;
  static readonly GETTER = angle;
  static readonly SETTER = setAngle;
  static readonly GRAD = angleGradient;
  static readonly CONSTRAINT = AngleConstraint;
}

export class DihedralMonitor extends Monitor {
  static readonly NUM_ATOMS = 4;
  static readonly GETTER = dihedral;
  static readonly SETTER = setDihedral;
  static readonly GRAD = dihedralGradient;
  static readonly CONSTRAINT = DihedralConstraint;

  /** It takes the atoms as `dihedral` does. */
  constructor(...atoms: DihedralAtoms) {
    super(...dihedralAtoms(atoms)[0]);
  }
}
