import { Space } from "../coordinates/space.js";
import { solveCholesky } from "../wasm/dense.js";
import { LindhMatrix } from "../wasm/model-hessian.js";
import type { Vec } from "../wasm/vec.js";
import type { ModelHessian } from "./model-hessian.js";
import { factorModel } from "./preconditioner.js";

/** Gauss–Newton cycles that turn a step in the internal coordinates into a Cartesian one. */
const BACK_TRANSFORMATIONS = 3;

/**
 * Redundant internal coordinates of a molecule: the distances, angles and torsions of the model Hessian at one point,
 * the anchor, weighted by their stiffness, with the Cartesian coordinates as the softest. A point nearby is read as the
 * straight displacement from the anchor that would change them alike, so that the rest of a search need not know.
 * Its vectors are in the job's free coordinates, and frozen atoms stay where they are.
 */
export class InternalCoordinates {
  private readonly space: Space;
  private readonly matrix: LindhMatrix;
  private readonly anchor: Vec;
  /** All the positions at the anchor. */
  private readonly anchorPositions: Vec;
  private readonly factor: Vec;

  constructor(private readonly modelHessian: ModelHessian) {
    const { arena, dimension, template } = (this.space = modelHessian.space);
    this.matrix = new LindhMatrix(arena);
    [this.anchor, this.factor] = [arena.vector(dimension), arena.vector(dimension ** 2)];
    this.anchorPositions = arena.vector(template.positions.length);
  }

  takeAt(point: Vec): void {
    const { termsAt, softest } = this.modelHessian;
    this.matrix.set(termsAt(this.anchor.copy(point)).terms, softest);
    this.anchorPositions.copy(this.space.positionsAt(point));
    factorModel(this.factor, this.matrix, this.space);
  }

  /** The coordinates' values at a point, and Wilson's matrix B of their derivatives there. Both lie in new memory. */
  private at(point: Vec): { values: Vec; rows: LindhMatrix } {
    const { arena } = this.space;
    const [values, rows] = [arena.zeros(this.matrix.entries), new LindhMatrix(arena)];
    rows.moveFrom(this.matrix, this.anchorPositions, this.space.positionsAt(point), values);
    return { values, rows };
  }

  /** A displacement of the free coordinates as one of all the positions, in new memory. */
  private widened(x: Vec): Vec {
    const whole = this.space.arena.zeros(this.anchorPositions.length);
    this.space.selection.scatter(whole, x);
    return whole;
  }

  /** x += Bᵀ·values. */
  private addRows(x: Vec, rows: LindhMatrix, values: Vec): Vec {
    this.space.selection.gather(x, rows.addRows(this.widened(x), values));
    return x;
  }

  /** x = (softest·I + Bᵀ·B)⁻¹·x. */
  private solve(x: Vec, rows: LindhMatrix): Vec {
    const { arena } = this.space;
    return arena.scoped(() =>
      solveCholesky(x, factorModel(arena.vector(this.factor.length), rows, this.space)),
    );
  }

  /** Replaces a point by its displacement from the anchor, and the gradient there by that in the displacement. */
  straighten(x: Vec, gradient: Vec): void {
    const { matrix, anchor, factor } = this;
    this.space.arena.scoped(() => {
      const { values, rows } = this.at(x);
      solveCholesky(this.addRows(x.add(-1, anchor).scale(matrix.softest), matrix, values), factor);
      rows.valuesOf(values, this.widened(this.solve(gradient, rows)));
      this.addRows(gradient.scale(matrix.softest), matrix, values);
    });
  }

  /** Replaces a straight step from a point by the curved one that changes the internal coordinates as it would begin to. */
  bend(step: Vec, from: Vec): void {
    const [{ matrix }, { arena }] = [this, this.space];
    arena.scoped(() => {
      const target = this.at(from).values.add(
        1,
        matrix.valuesOf(arena.zeros(matrix.entries), this.widened(step)),
      );
      const [straight, x, correction] = [0, 1, 2].map(() =>
        arena.vector(step.length).combine(1, from, 1, step),
      );
      const reach = step.norm();
      for (let cycle = 0; cycle < BACK_TRANSFORMATIONS; cycle++) {
        const { values, rows } = this.at(x);
        correction.combine(matrix.softest, straight, -matrix.softest, x);
        this.solve(this.addRows(correction, rows, values.combine(1, target, -1, values)), rows);
        // Near a straight angle the coordinates are singular, and a correction may be wild.
        if (!(correction.norm() < reach)) break;
        x.add(1, correction);
        if (correction.norm() < 0.02 * reach) break;
      }
      step.combine(1, x, -1, from);
    });
  }
}
