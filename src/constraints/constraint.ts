import { knownOptions, positive } from "../checks.js";
import { InputError } from "../errors.js";
import { moleculeOf } from "../geometry/measure.js";
import type { Vec3 } from "../math/vec3.js";
import { Atom } from "../molecule/atom.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";

declare module "../molecule/molecule.js" {
  interface Attachments {
    constraint: GeometryConstraint;
  }
}

/** In Å. */
export const DIST_TOLERANCE = 1e-6;
/** 1000 kcal/mol/Å², in eV/Å². */
export const DIST_FORCE_CONSTANT = /* @__PURE__ */ (() => 1000 * units.kcalPerMol)();
/** 1e-4 degrees, in radians. */
export const ANGLE_TOLERANCE = /* @__PURE__ */ (() => 1e-4 * units.degree)();
/** 1500 kcal/mol/rad², in eV/rad². */
export const ANGLE_FORCE_CONSTANT = /* @__PURE__ */ (() => 1500 * units.kcalPerMol)();

export interface ConstraintOptions<Value = number> {
  /** What to hold the quantity at. Default: what it is now. */
  value?: Value;
  /** The error that counts as satisfied. */
  tolerance?: number;
  /** For use as a restraint, in eV over the square of the quantity's unit. */
  forceConstant?: number;
}

/** One vector for each of some atoms, laid out as their molecule's positions. */
export function onMolecule(atoms: readonly Atom[], vectors: readonly Vec3[]): Float64Array {
  const all = new Float64Array(atoms[0].molecule.positions.length);
  atoms.forEach((atom, k) => all.set(vectors[k], 3 * atom.index));
  return all;
}

/** Runs `work` with some atoms at other places, and puts them back. */
export function withAtomsAt<T>(atoms: readonly Atom[], places: readonly Vec3[], work: () => T): T {
  const { positions } = atoms[0].molecule;
  const before = atoms.map(({ position }) => position);
  const put = (at: readonly Vec3[]) => atoms.forEach(({ index }, k) => positions.set(at[k], 3 * index));
  put(places);
  try {
    return work();
  } finally {
    put(before);
  }
}

/**
 * A quantity of some atoms, to be held at a value. It takes effect once it is in `molecule.constraints`, or is passed
 * to `withRestraints`. A subclass of your own gives `current` and `atomgrad`, and serves both ways.
 */
export class GeometryConstraint<Value extends number | Vec3 = number | Vec3> {
  /** What messages call this kind. */
  static readonly desc: string = "base constraint";
  /** The degrees of freedom that this kind takes away. */
  static readonly dof: number = 1;

  readonly atoms: readonly Atom[];
  tolerance: number;
  forceConstant: number;
  protected target: Value | undefined;
  /** Where the atoms were at construction. A subclass has no fields yet then, so its value is measured later. */
  private firstPlaces: Vec3[] | undefined;

  constructor(atoms: readonly Atom[], options: ConstraintOptions<Value> = {}) {
    if (!Array.isArray(atoms) || atoms.length === 0)
      throw new InputError("A constraint needs an array of atoms.");
    moleculeOf(atoms);
    knownOptions(options, "A constraint", ["value", "tolerance", "forceConstant"]);
    this.atoms = atoms;
    this.target = options.value;
    this.firstPlaces =
      options.value === undefined && !this.builtIn ? atoms.map(({ position }) => position) : undefined;
    this.tolerance = positive(options.tolerance ?? DIST_TOLERANCE, "The tolerance");
    this.forceConstant = positive(options.forceConstant ?? DIST_FORCE_CONSTANT, "The force constant");
  }

  /** @internal Whether it measures as one of the five kinds does, which the kernels know. */
  get builtIn(): boolean {
    return false;
  }

  /** @internal Whether it measures by the methods of `kind`. */
  protected measuresAs(kind: GeometryConstraint): boolean {
    return this.current === kind.current && this.error === kind.error && this.atomgrad === kind.atomgrad;
  }

  /** What the quantity is held at. */
  get value(): Value {
    const { atoms, firstPlaces } = this;
    return (this.target ??= firstPlaces
      ? withAtomsAt(atoms, firstPlaces, () => this.current())
      : this.current());
  }

  set value(value: Value) {
    this.target = value;
  }

  get desc(): string {
    return (this.constructor as typeof GeometryConstraint).desc;
  }

  get dof(): number {
    return (this.constructor as typeof GeometryConstraint).dof;
  }

  current(): Value {
    throw new InputError(
      "GeometryConstraint itself measures nothing. Use one of its five kinds, or give a subclass current and atomgrad.",
    );
  }

  /** The gradient of the quantity, one vector for each of the constraint's atoms. */
  atomgrad(): Vec3[] {
    throw new InputError(`The ${this} has no gradient. Give its class an atomgrad method.`);
  }

  /** `current()` less `value`. */
  error(): number {
    return (this.current() as number) - (this.value as number);
  }

  satisfied(): boolean {
    return Math.abs(this.error()) <= this.tolerance;
  }

  /** The gradient of the quantity, laid out as the molecule's positions. */
  gradient(): Float64Array {
    return onMolecule(this.atoms, this.atomgrad());
  }

  /** ½·forceConstant·error², in eV. */
  restraintPenalty(): number {
    return 0.5 * this.forceConstant * this.error() ** 2;
  }

  /** The force of that penalty in eV/Å, laid out as the molecule's positions. */
  restraintPenaltyForce(): Float64Array {
    const pull = -this.forceConstant * this.error();
    return pull === 0
      ? onMolecule(
          this.atoms,
          this.atoms.map(() => [0, 0, 0]),
        )
      : this.gradient().map((value) => pull * value);
  }

  /** @internal The same constraint on the same atoms of another molecule. */
  copyFor(molecule: Molecule): this {
    const atoms = this.atoms.map(({ index }) => molecule.atomAt(index));
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this)), this, {
      atoms,
      target: this.value,
    });
    if (this.builtIn) return copy;
    // A subclass may keep atoms in fields of its own.
    const source = this.atoms[0].molecule;
    const moved = (field: unknown): unknown => {
      if (Array.isArray(field)) return field.map(moved);
      if (field instanceof Atom && field.molecule === source) return molecule.atomAt(field.index);
      return field === source ? molecule : field;
    };
    for (const [key, field] of Object.entries(copy)) copy[key] = moved(field);
    return copy;
  }

  toString(): string {
    return `${this.desc} ${this.atoms.join("–")}`;
  }
}
