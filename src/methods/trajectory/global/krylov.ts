import { added, inner } from "../../../math/small-algebra.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import { addRows, cholesky, solveCholesky, timesVector } from "../../../wasm/dense.js";
import type { Vec } from "../../../wasm/vec.js";
import { differenceFor } from "./direct.js";
import type { Equation, Linearisation } from "./equation.js";
import { type Inverse, preconditionerFor } from "./modal.js";
import { GLOBAL_SEARCH } from "./tuning.js";

const MAX_VECTORS = 240;
/** The most doubles that the basis may take. */
const MAX_STORAGE = 3e7;

/** GMRES on differences of the residual: one sweep of force calls a direction, and no Hessian a node. It suits many atoms. */
export class KrylovModel implements Linearisation {
  private readonly basis: Vec;
  private readonly rows: Vec[];
  private readonly work: Vec;
  private readonly weights: Vec;
  /** The Jacobian times each preconditioned direction, in the basis. */
  private columns: number[][] = [];
  /** The preconditioned directions, and their products with those before them. */
  private readonly directions: Vec;
  private products: number[][] = [];
  private precondition: Inverse | undefined;
  private size = 0;
  /** What the last step left: the factor of its normal matrix, the residual that it corrected, and the residual that it predicted. */
  private factor: Float64Array = new Float64Array(0);
  private aim: number[] = [];
  private expected: number[] = [];

  /** @param probe An equation on a spare curve with the same ends. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly equation: Equation,
    private readonly probe: Equation,
    private readonly frequency: number,
  ) {
    const { length } = equation.residual;
    const { arena } = evaluator.space;
    const count = Math.max(8, Math.min(MAX_VECTORS, length, Math.floor(MAX_STORAGE / length)));
    this.basis = arena.vector((count + 1) * length);
    this.directions = arena.vector(count * length);
    this.rows = this.basis.rows(length);
    [this.work, this.weights] = [arena.vector(length), arena.vector(count + 1)];
  }

  async prepare(): Promise<void> {
    const { equation, probe, rows, work } = this;
    this.size = equation.residual.norm();
    [this.columns, this.products] = [[], []];
    this.precondition ??= await preconditionerFor(this.evaluator, equation, this.frequency);
    rows[0].scale(1 / this.size, equation.residual);
    // This vector is at right angles to all the columns, and its first element is the residual that they leave.
    const normal = [1];
    for (let k = 1; k < rows.length && inner(normal, normal) < GLOBAL_SEARCH.forcing ** -2; k++) {
      const direction = this.precondition(
        this.directions.part((k - 1) * work.length, work.length).copy(rows[k - 1]),
      );
      this.products.push(timesVector(this.weights.part(0, k), this.directions, direction).toList());
      const length = differenceFor(this.evaluator) / work.multiply(equation.weights, direction).maxAbs();
      probe.curve.inner.combine(1, equation.curve.inner, length, work);
      await this.evaluator.evaluate(probe.curve);
      probe.update();
      const next = rows[k].combine(1 / length, probe.residual, -1 / length, equation.residual);
      const column = timesVector(this.weights.part(0, k), this.basis, next).toList();
      const fresh = addRows(next, -1, this.basis, this.weights.part(0, k)).norm() || 1e-100;
      next.scale(1 / fresh);
      normal.push(-inner(normal, column) / fresh);
      this.columns.push([...column, fresh]);
    }
  }

  solve(step: Vec, damping: number): number {
    const { columns, products } = this;
    const { arena } = this.evaluator.space;
    const factored = arena.scoped(() => {
      const factor = arena.copyOf(
        columns.flatMap((a, i) =>
          columns.map((b, j) => (j > i ? 0 : inner(a, b) + damping * products[i][j])),
        ),
      );
      return cholesky(factor, columns.length) && (this.factor = factor.toArray());
    });
    return factored ? this.cancel(step, [this.size, ...columns.map(() => 0)]) : NaN;
  }

  correct(step: Vec, reached: Vec): void {
    const inBasis = timesVector(this.weights.part(0, this.aim.length), this.basis, reached).toList();
    this.cancel(step, added(added(this.aim, 1, inBasis), -1, this.expected));
  }

  /** Writes the damped step against a residual in the basis, and returns the square of what should be left. */
  private cancel(step: Vec, aim: number[]): number {
    const { columns } = this;
    const { arena } = this.evaluator.space;
    return arena.scoped(() => {
      const weights = solveCholesky(
        arena.copyOf(columns.map((column) => -inner(column, aim))),
        arena.copyOf(this.factor),
      );
      addRows(step.fill(0), 1, this.directions, weights);
      this.aim = aim;
      this.expected = weights.toList().reduce((left, weight, k) => added(left, weight, columns[k]), aim);
      return inner(this.expected, this.expected);
    });
  }
}
