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
  gradientOf,
  moleculeOf,
  valueOf,
} from "../geometry/measure.js";
import { setAngle, setDihedral, setDistance } from "../geometry/set.js";
import type { Atom } from "../molecule/atom.js";
import { type ConstraintOptions, type GeometryConstraint, onMolecule } from "./constraint.js";
import { AngleConstraint, DihedralConstraint, DistanceConstraint } from "./internal.js";

/** Sets the distance, angle or torsion of two, three or four atoms. */
export function setCoordinate([a, b, c, d]: readonly Atom[], value: number): void {
  if (d) setDihedral(a, b, c, d, value);
  else if (c) setAngle(a, b, c, value);
  else setDistance(a, b, value);
}

/** A live distance, angle or torsion, as the number of its atoms says. */
export class Monitor {
  readonly atoms: readonly Atom[];

  constructor(...atoms: Atom[]) {
    const wanted = (new.target as { NUM_ATOMS?: number }).NUM_ATOMS;
    if (wanted ? atoms.length !== wanted : atoms.length < 2 || atoms.length > 4) {
      throw new InputError(
        `This monitor needs ${wanted ?? "2, 3 or 4"} atoms, but it was given ${atoms.length}.`,
      );
    }
    moleculeOf(atoms);
    this.atoms = atoms;
  }

  /** In Å or radians. Assigning to it moves atoms, as the setter does. */
  get value(): number {
    return valueOf(this.atoms);
  }

  set value(value: number) {
    setCoordinate(this.atoms, value);
  }

  /** Laid out as the molecule's positions. */
  gradient(): Float64Array {
    return onMolecule(this.atoms, gradientOf(this.atoms));
  }

  /** Adds a constraint on this coordinate to the molecule, and returns it. */
  constrain(options?: ConstraintOptions): GeometryConstraint<number> {
    const [a, b, c, d] = this.atoms;
    const constraint = d
      ? new DihedralConstraint(a, b, c, d, options)
      : c
        ? new AngleConstraint(a, b, c, options)
        : new DistanceConstraint(a, b, options);
    a.molecule.constraints.push(constraint);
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
