import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

/** The block-tridiagonal Jacobian J of the equation of motion, in mass-weighted coordinates. */
export class BlockSystem {
  /** The Hessian at each inner node, for the caller to fill. */
  readonly hessians: Vec[];
  /** One over the square of the time step. */
  coupling = 0;
  private readonly band: number;

  constructor(
    private readonly arena: Arena,
    private readonly size: number,
    private readonly blocks: number,
  ) {
    this.hessians = arena.vector(blocks * size * size).rows(size * size);
    this.band = arena.reserve(8 * blocks * size * (2 * size + 1));
  }

  symmetrise(block: number): void {
    this.arena.kernels.symmetrise(this.hessians[block].pointer, this.size);
  }

  /** out = J·x. */
  apply(out: Vec, x: Vec): Vec {
    out.kernels.applyJacobian(
      out.pointer,
      x.pointer,
      this.hessians[0].pointer,
      this.coupling,
      this.size,
      this.blocks,
    );
    return out;
  }

  /** Factors J² + damping·I, and tells whether it could. */
  factor(damping: number): boolean {
    return Boolean(
      this.arena.kernels.factorSquare(
        this.band,
        this.hessians[0].pointer,
        this.coupling,
        damping,
        this.size,
        this.blocks,
      ),
    );
  }

  /** x = (J² + damping·I)⁻¹·x. */
  solve(x: Vec): Vec {
    x.kernels.solveSquare(x.pointer, this.band, this.size, this.blocks);
    return x;
  }
}
