import { determinant, inverse, product, transpose } from "../molecule/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Arena } from "../wasm/arena.js";
import { Selection, outerSum, transformPoints } from "../wasm/points.js";
import type { Vec } from "../wasm/vec.js";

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

/** A potential's answer is stored as the energy, nine elements of stress, and the forces on all atoms. */
export const STRESS_AT = 1;
export const FORCES_AT = 10;

/** The coordinates that a solver may change: the unfrozen ones, and under a pressure nine more for the cell. */
export class Space {
  readonly dimension: number;
  /** Where each of the leading coordinates is among the positions. */
  readonly free: Int32Array;
  readonly mass: Vec;
  readonly inverseMass: Vec;
  readonly answerLength: number;
  /** Picks the leading coordinates out of all the positions. */
  readonly selection: Selection;
  private readonly positions: Vec;
  private readonly matrix: Vec;
  /** In affine coordinates, the length that turns the deformation into a displacement (Sheppard et al., 2012). */
  readonly strainLength: number;

  constructor(
    readonly arena: Arena,
    readonly template: Molecule,
    readonly motion?: CellMotion,
  ) {
    const { frozen, masses, atomCount } = template;
    this.free = new Int32Array(frozen.length).map((_, k) => k).filter((k) => !frozen[k]);
    this.dimension = this.free.length + (motion ? 9 : 0);
    this.answerLength = FORCES_AT + frozen.length;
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

  private get firstCell(): Float64Array {
    return this.template.cell as Float64Array;
  }

  private deformationAt(point: Vec): Float64Array {
    return point.data.slice(this.free.length).map((value) => value / this.strainLength);
  }

  /** The cell at a point of a space with a `motion`. */
  cellAt(point: Vec): ArrayLike<number> {
    return this.motion?.affine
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
    const forces = answer.part(FORCES_AT);
    this.atomicGradient(gradient, point, forces, -1);
    if (!this.motion) return answer.data[0];
    const { pressure, affine } = this.motion;
    const cell = this.cellAt(point);
    const volume = Math.abs(determinant(cell));
    const virial = answer.data
      .slice(STRESS_AT, FORCES_AT)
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
    return answer.data[0] + pressure * volume;
  }

  /** The largest length that a gradient or a step has on one atom, or on one row of the cell. */
  largest(gradient: Vec): number {
    const { data } = gradient;
    let largest = 0;
    for (let i = 0, owner = -1, square = 0; i < data.length; i++) {
      const next =
        i < this.free.length ? Math.floor(this.free[i] / 3) : -2 - Math.floor((i - this.free.length) / 3);
      square = (next === owner ? square : 0) + data[i] * data[i];
      owner = next;
      if (square > largest) largest = square;
    }
    return Math.sqrt(largest);
  }

  /** Values of the leading coordinates, laid out as positions, with zeros for the frozen ones. */
  spread(values: ArrayLike<number>): Float64Array {
    const all = new Float64Array(this.positions.length);
    this.free.forEach((k, i) => (all[k] = values[i]));
    return all;
  }
}
