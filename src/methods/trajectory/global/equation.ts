import type { Vec } from "../../../wasm/vec.js";
import type { Curve } from "../../../coordinates/curve.js";
import { type Target, isClamped, residualOf, settle } from "../timing.js";

/** The equation of motion on one curve, with its residual in mass-weighted coordinates. */
export class Equation {
  /** 1/sqrt(mass) for every inner coordinate. */
  readonly weights: Vec;
  readonly residual: Vec;
  step = 0;
  energy = 0;
  /** The largest component of the plain residual, in eV/Å. */
  largest = Infinity;

  constructor(
    readonly curve: Curve,
    readonly target: Target,
  ) {
    const { arena, inverseMass, dimension } = curve.space;
    [this.weights, this.residual] = [arena.vector(curve.inner.length), arena.vector(curve.inner.length)];
    const roots = inverseMass.data.map(Math.sqrt);
    for (const row of this.weights.rows(dimension)) row.set(roots);
  }

  /** Whether every node lies below the total energy. */
  get allowed(): boolean {
    return !isClamped(this.energy, this.curve.energies.data[this.curve.highest]);
  }

  /** Reads the evaluated curve, and returns the square of the residual. */
  update(): number {
    ({ step: this.step, energy: this.energy } = settle(this.curve, this.target));
    this.largest = residualOf(
      this.residual,
      this.curve,
      new Float64Array(this.curve.nodes - 1).fill(this.step),
    ).maxAbs();
    return this.residual.multiply(this.weights).dot(this.residual);
  }
}

/** A linear model of an equation near its curve. Steps are in mass-weighted coordinates. */
export interface Linearisation {
  /** @param trusted Whether the last step did what the model expected, so that little need be measured again. */
  prepare(trusted: boolean): Promise<void>;
  /** Writes the step that minimises |residual|² + damping·|step|², and returns the |residual|² that it expects. */
  solve(step: Vec, damping: number): number;
  /** Rewrites the last step to allow for the bend that the residual `reached` by it has shown. */
  correct(step: Vec, reached: Vec): void;
}
