import { length } from "../../molecule/vec3.js";
import { cholesky, solveCholesky } from "../../wasm/dense.js";
import { SpringMatrix, stretchConstant } from "../../wasm/springs.js";
import type { Vec } from "../../wasm/vec.js";
import type { Terrain } from "./terrain.js";

/** Every coordinate gets this share of a typical stretch, for the motions that no spring resists. */
const SOFTEST = 0.004;
/** Up to this many coordinates, factoring the whole matrix is cheaper than conjugate gradients. */
const SMALL = 240;

/** A positive definite guess at the Hessian in a space's coordinates, from the geometry alone. */
export class ModelHessian {
  /** How many times it has been taken. */
  edition = 0;
  private readonly springs: SpringMatrix;
  private readonly factor: Vec | undefined;
  private cellStiffness = 0;

  constructor(private readonly terrain: Terrain) {
    const { arena, dimension } = terrain.space;
    this.springs = new SpringMatrix(arena);
    this.factor = dimension <= SMALL ? arena.vector(dimension ** 2) : undefined;
  }

  /** Whether solving is exact, and cheap enough to do many times a step. */
  get small(): boolean {
    return this.factor !== undefined;
  }

  /** @param tether A stiffness to add to every coordinate, in eV/Å². */
  takeAt(point: Vec, tether: number): void {
    const { space, springsAt, meanRadius } = this.terrain;
    const { network, strain } = springsAt(point);
    const softest = tether + SOFTEST * stretchConstant(space.arena, 2 * meanRadius);
    this.springs.set(network, softest);
    this.edition++;
    // The cell's stiffness is that of a uniform strain of all the springs, along one of its six modes.
    this.cellStiffness =
      softest + strain / 6 / (space.motion?.affine ? space.strainLength : length(space.cellAt(point))) ** 2;
    if (this.factor) this.factorInto(this.factor);
  }

  private factorInto(factor: Vec): void {
    const { free, dimension } = this.terrain.space;
    const columns = new Int32Array(this.terrain.mask.length).fill(-1);
    free.forEach((k, column) => (columns[k] = column));
    const { data } = factor.fill(0);
    for (let k = 0; k < dimension; k++)
      data[k * dimension + k] = k < free.length ? this.springs.softest : this.cellStiffness;
    this.springs.addTo(factor, columns);
    cholesky(factor, dimension);
  }

  /** out = x, changed by `onAtoms` in all the Cartesian coordinates, and scaled by `onCell` in those of the cell. */
  private transform(out: Vec, x: Vec, onAtoms: (whole: Vec) => Vec, onCell: number): Vec {
    const { arena, selection, free } = this.terrain.space;
    arena.scoped(() => {
      const whole = arena.zeros(this.terrain.mask.length);
      selection.scatter(whole, x);
      selection.gather(out, onAtoms(whole));
    });
    out.part(free.length).scale(onCell, x.part(free.length));
    return out;
  }

  /** out = matrix·x. */
  apply(out: Vec, x: Vec): Vec {
    const { arena } = this.terrain.space;
    return this.transform(
      out,
      x,
      (whole) => this.springs.apply(arena.vector(whole.length), whole),
      this.cellStiffness,
    );
  }

  /** x = matrix⁻¹·x. A large matrix is solved only until the residual has fallen to `accuracy` of its first size. */
  solve(x: Vec, accuracy: number): Vec {
    if (this.factor) return solveCholesky(x, this.factor);
    return this.transform(
      x,
      x,
      (whole) => this.springs.solve(whole, this.terrain.mask, accuracy),
      1 / this.cellStiffness,
    );
  }
}
