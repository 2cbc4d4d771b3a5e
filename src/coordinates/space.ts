import { boxOf } from "../molecule/cell.js";
import { determinant, inverse, product, transpose } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Arena } from "../wasm/arena.js";
import { Selection, longestVector, outerSum, transformPoints } from "../wasm/points.js";
import type { Vec } from "../wasm/vec.js";
import { ANSWER } from "./answer.js";

/** How the cell moves under a pressure. */
export interface CellMotion {
  /** In eV/Å³. */
  pressure: number;
  /** Of each cell component, in amu. */
  mass: number;
  /**
   * Whether the coordinates are those of the first cell, and a deformation that carries the atoms along. That is far
   * better conditioned for a search, but dynamics needs Cartesian positions, and so do frozen atoms.
   */
  affine: boolean;
}

/** The coordinates that a solver may change: the unfrozen ones, and under a pressure nine more for the cell. */
export class Space {
  readonly dimension: number;
  /** Where each of the leading coordinates is among the positions. */
  readonly free: Int32Array;
  /** One for each atom that is wholly frozen. */
  readonly still: Uint8Array;
  readonly mass: Vec;
  readonly inverseMass: Vec;
  /** The length of a point's answer, and the place of its guess's key, which is the end if there are no guesses. */
  readonly answerLength: number;
  readonly guessAt: number;
  /** Picks the leading coordinates out of all the positions. */
  readonly selection: Selection;
  private readonly positions: Vec;
  private readonly matrix: Vec;
  /** Whether no atom is frozen in part, so that the coordinates come in threes. */
  private readonly wholeAtoms: boolean;
  private readonly firstCell: ArrayLike<number>;
  /** In affine coordinates, the length that turns the deformation into a displacement (Sheppard et al., 2012). */
  readonly strainLength: number;

  constructor(
    readonly arena: Arena,
    readonly template: Molecule,
    readonly motion?: CellMotion,
    hasGuesses = false,
  ) {
    const { frozen, masses, atomCount } = template;
    const free = new Int32Array(frozen.length);
    let count = 0;
    for (let k = 0; k < frozen.length; k++) if (!frozen[k]) free[count++] = k;
    this.free = free.subarray(0, count);
    this.still = template.numbers.map(
      (_, atom) => frozen[3 * atom] && frozen[3 * atom + 1] && frozen[3 * atom + 2],
    );
    this.wholeAtoms =
      count + 3 * this.still.reduce((sum, flag) => sum + Number(flag > 0), 0) === frozen.length;
    this.firstCell = boxOf(template).basis;
    this.dimension = this.free.length + (motion ? 9 : 0);
    this.guessAt = ANSWER.forces + frozen.length;
    this.answerLength = this.guessAt + Number(hasGuesses);
    this.selection = new Selection(arena, this.free);
    const mass = new Float64Array(this.dimension).fill(motion?.mass ?? 0);
    this.free.forEach((k, i) => (mass[i] = masses[Math.floor(k / 3)]));
    this.mass = arena.copyOf(mass);
    this.inverseMass = arena.copyOf(mass.map((value) => 1 / value));
    this.positions = arena.copyOf(template.positions);
    this.matrix = arena.zeros(9);
    this.strainLength = motion
      ? Math.sqrt(atomCount) * Math.cbrt(Math.abs(determinant(this.firstCell)) / atomCount)
      : 0;
  }

  private deformationAt(point: Vec): Float64Array {
    return point.data.slice(this.free.length).map((value) => value / this.strainLength);
  }

  /** The cell at a point, completed to a basis along any open axes. */
  cellAt(point: Vec): ArrayLike<number> {
    if (!this.motion) return this.firstCell;
    return this.motion.affine
      ? product(this.firstCell, this.deformationAt(point))
      : point.data.slice(this.free.length);
  }

  /** All the Cartesian positions at a point, in a vector that the next call overwrites. */
  positionsAt(point: Vec): Vec {
    this.selection.scatter(this.positions, point);
    if (this.motion?.affine)
      transformPoints(this.positions, this.positions, this.matrix.set(this.deformationAt(point)));
    return this.positions;
  }

  /** Writes a structure's coordinates to `point`. */
  encode(point: Vec, { positions, cell }: Molecule): Vec {
    return this.arena.scoped(() => {
      const all = this.arena.copyOf(positions);
      if (this.motion?.affine) {
        const deformation = product(inverse(this.firstCell), cell as Float64Array);
        transformPoints(all, all, this.matrix.set(inverse(deformation)));
        point.data.set(
          deformation.map((value) => value * this.strainLength),
          this.free.length,
        );
      } else if (this.motion) point.data.set(cell as Float64Array, this.free.length);
      this.selection.gather(point, all);
      return point;
    });
  }

  /** The structure at a point: a copy of the template, or `into`, moved there. */
  decode(point: Vec, into = this.template.copy()): Molecule {
    into.positions.set(this.positionsAt(point).data);
    if (this.motion) into.cell?.set(this.cellAt(point));
    return into;
  }

  /** Writes to the leading coordinates of `gradient` what factor × a gradient in all the positions means for them. */
  atomicGradient(gradient: Vec, point: Vec, cartesian: Vec, factor = 1): void {
    this.selection.gather(gradient, cartesian, factor);
    if (!this.motion?.affine) return;
    const atomic = gradient.part(0, this.free.length);
    transformPoints(atomic, atomic, this.matrix.set(transpose(this.deformationAt(point))));
  }

  /** Writes the gradient at a point from the potential's answer there, and returns the energy, or the enthalpy. */
  reduce(gradient: Vec, point: Vec, answer: Vec): number {
    const forces = answer.part(ANSWER.forces, this.positions.length);
    this.atomicGradient(gradient, point, forces, -1);
    if (!this.motion) return answer.data[ANSWER.energy];
    const { pressure, affine } = this.motion;
    const cell = this.cellAt(point);
    const volume = Math.abs(determinant(cell));
    const virial = answer.data
      .slice(ANSWER.stress, ANSWER.forces)
      .map((stress, k) => volume * (stress + (k % 4 ? 0 : pressure)));
    if (affine) {
      const deformation = this.deformationAt(point);
      gradient.data.set(
        product(transpose(inverse(deformation)), virial).map((value) => value / this.strainLength),
        this.free.length,
      );
    } else {
      // Ω·C⁻ᵀ·(σ + P·I) + sᵀ·F, where the scaled positions are s = r·C⁻¹.
      const moment = outerSum(this.matrix, this.positionsAt(point), forces).data;
      gradient.data.set(
        product(
          transpose(inverse(cell)),
          virial.map((value, k) => value + moment[k]),
        ),
        this.free.length,
      );
    }
    return answer.data[ANSWER.energy] + pressure * volume;
  }

  /** The largest length that a gradient or a step has on one atom, or on one row of the cell. */
  largest(gradient: Vec): number {
    if (this.wholeAtoms) return longestVector(gradient);
    return this.arena.scoped(() => {
      const whole = this.arena.zeros(this.positions.length);
      this.selection.scatter(whole, gradient);
      return Math.max(longestVector(whole), longestVector(gradient.part(this.free.length)));
    });
  }

  /** The furthest that an atom, or a row of the cell, lies from its place at another point, in Å. */
  separation(a: Vec, b: Vec): number {
    return this.arena.scoped(() => this.largest(this.arena.vector(this.dimension).combine(1, b, -1, a)));
  }

  /** Values of the leading coordinates, laid out as positions, with zeros for the frozen ones. */
  spread(values: Float64Array): Float64Array {
    if (this.free.length === this.positions.length) return values.slice(0, this.free.length);
    const all = new Float64Array(this.positions.length);
    for (let i = 0; i < this.free.length; i++) all[this.free[i]] = values[i];
    return all;
  }
}
