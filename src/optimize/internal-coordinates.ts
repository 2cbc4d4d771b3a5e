import { cholesky, solveCholesky } from "../wasm/dense.js";
import { LindhMatrix } from "../wasm/model-hessian.js";
import type { Vec } from "../wasm/vec.js";
import type { ModelHessian } from "./model-hessian.js";

/** Gauss–Newton cycles that turn a step in the internal coordinates into a Cartesian one. */
const BACK_TRANSFORMATIONS = 3;

/**
 * Redundant internal coordinates of a free molecule: the distances, angles and torsions of the model Hessian at one
 * point, the anchor, weighted by their stiffness, with the Cartesian coordinates as the softest. A point nearby is read
 * as the straight displacement from the anchor that would change them alike, so that the rest of a search need not know.
 */
export class InternalCoordinates {
  private readonly matrix: LindhMatrix;
  private readonly anchor: Vec;
  private readonly factor: Vec;
  private readonly columns: Int32Array;

  constructor(private readonly modelHessian: ModelHessian) {
    const { arena, dimension, free } = modelHessian.space;
    this.matrix = new LindhMatrix(arena);
    [this.anchor, this.factor] = [arena.vector(dimension), arena.vector(dimension ** 2)];
    this.columns = free;
  }

  takeAt(point: Vec): void {
    const { termsAt, softest } = this.modelHessian;
    this.matrix.set(termsAt(this.anchor.copy(point)).terms, softest);
    this.factorInto(this.factor, this.matrix);
  }

  private factorInto(factor: Vec, matrix: LindhMatrix): Vec {
    const size = this.anchor.length;
    const { data } = factor.fill(0);
    for (let k = 0; k < size; k++) data[k * size + k] = matrix.softest;
    matrix.addTo(factor, this.columns);
    cholesky(factor, size);
    return factor;
  }

  /** The coordinates at a point, with their rows and those rows' matrix. All lie in new memory. */
  private at(point: Vec): { values: Vec; rows: LindhMatrix } {
    const { arena } = this.modelHessian.space;
    const [values, rows] = [arena.zeros(this.matrix.entries), new LindhMatrix(arena)];
    rows.moveFrom(this.matrix, this.anchor, point, values);
    return { values, rows };
  }

  /** Replaces a point by its displacement from the anchor, and the gradient there by that in the displacement. */
  straighten(x: Vec, gradient: Vec): void {
    const { matrix, anchor, factor } = this;
    const { arena } = this.modelHessian.space;
    arena.scoped(() => {
      const { values, rows } = this.at(x);
      solveCholesky(matrix.addRows(x.add(-1, anchor).scale(matrix.softest), values), factor);
      rows.valuesOf(values, solveCholesky(gradient, this.factorInto(arena.vector(factor.length), rows)));
      matrix.addRows(gradient.scale(matrix.softest), values);
    });
  }

  /** Replaces a straight step from a point by the curved one that changes the internal coordinates as it would begin to. */
  bend(step: Vec, from: Vec): void {
    const { matrix, factor } = this;
    const { arena } = this.modelHessian.space;
    arena.scoped(() => {
      const target = this.at(from).values.add(1, matrix.valuesOf(arena.zeros(matrix.entries), step));
      const [straight, x, correction] = [0, 1, 2].map(() =>
        arena.vector(step.length).combine(1, from, 1, step),
      );
      const reach = step.norm();
      for (let cycle = 0; cycle < BACK_TRANSFORMATIONS; cycle++) {
        const { values, rows } = this.at(x);
        rows.addRows(
          correction.combine(matrix.softest, straight, -matrix.softest, x),
          values.combine(1, target, -1, values),
        );
        solveCholesky(correction, this.factorInto(arena.vector(factor.length), rows));
        // Near a straight angle the coordinates are singular, and a correction may be wild.
        if (!(correction.norm() < reach)) break;
        x.add(1, correction);
        if (correction.norm() < 0.02 * reach) break;
      }
      step.combine(1, x, -1, from);
    });
  }
}
