import { addRows, cholesky, solveCholesky, timesVector } from "../../wasm/dense.js";
import { solveLaplacian } from "../../wasm/motion.js";
import type { Vec } from "../../wasm/vec.js";
import { inner } from "../barrier/small-algebra.js";
import type { Sampler } from "../sampler.js";
import { DIFFERENCE } from "./direct.js";
import type { Equation, Linearisation } from "./equation.js";

const MAX_VECTORS = 240;
/** The most doubles that the basis may take. */
const MAX_STORAGE = 6e7;
/** The basis is large enough once it can cut the residual to this share. */
const FORCING = 0.02;

/** GMRES on differences of the residual: one sweep of force calls a direction, and no Hessian. It suits many atoms. */
export class KrylovModel implements Linearisation {
  private readonly basis: Vec;
  private readonly rows: Vec[];
  private readonly work: Vec;
  private readonly weights: Vec;
  /** The Jacobian times each preconditioned direction, in the basis. */
  private columns: number[][] = [];
  private size = 0;

  /** @param probe An equation on a spare curve with the same ends. */
  constructor(
    private readonly sampler: Sampler,
    private readonly equation: Equation,
    private readonly probe: Equation,
    private readonly frequency: number,
  ) {
    const { length } = equation.residual;
    const { arena } = sampler.space;
    const count = Math.max(8, Math.min(MAX_VECTORS, length, Math.floor(MAX_STORAGE / length)));
    this.basis = arena.vector((count + 1) * length);
    this.rows = this.basis.rows(length);
    [this.work, this.weights] = [arena.vector(length), arena.vector(count + 1)];
  }

  /** Multiplies by the inverse of Δ/h² + ω², with ω half the fastest frequency, times that ω². */
  private precondition(x: Vec): Vec {
    const shift = ((this.frequency * this.equation.step) / 2) ** 2 + (Math.PI / this.equation.curve.nodes) ** 2;
    return solveLaplacian(x, this.sampler.space.dimension, shift).scale(shift);
  }

  async prepare(): Promise<void> {
    const { equation, probe, rows, work } = this;
    this.size = equation.residual.norm();
    this.columns = [];
    rows[0].scale(1 / this.size, equation.residual);
    // This vector is at right angles to all the columns, and its first element is the residual that they leave.
    const normal = [1];
    for (let k = 1; k < rows.length && inner(normal, normal) < FORCING ** -2; k++) {
      const length = DIFFERENCE / this.precondition(work.copy(rows[k - 1])).multiply(equation.weights).maxAbs();
      probe.curve.inner.combine(1, equation.curve.inner, length, work);
      await this.sampler.evaluate(probe.curve);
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
    const { columns, size } = this;
    const { arena } = this.sampler.space;
    return arena.scoped(() => {
      const factor = arena.copyOf(columns.flatMap((a, i) => columns.map((b, j) => (j > i ? 0 : inner(a, b) + (i === j ? damping : 0)))));
      if (!cholesky(factor, columns.length)) return NaN;
      const weights = solveCholesky(arena.copyOf(columns.map(([first]) => -size * first)), factor);
      this.precondition(addRows(step.fill(0), 1, this.basis, weights));
      const left = [size, ...columns.map(() => 0)];
      weights.toList().forEach((weight, k) => columns[k].forEach((value, i) => (left[i] += weight * value)));
      return inner(left, left);
    });
  }
}
