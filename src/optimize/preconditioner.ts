import { Space } from "../coordinates/space.js";
import { length } from "../math/vec3.js";
import { cholesky, solveCholesky } from "../wasm/dense.js";
import { LindhMatrix } from "../wasm/model-hessian.js";
import type { Vec } from "../wasm/vec.js";
import { type ModelHessian, SMALL } from "./model-hessian.js";

/** Writes the Cholesky factor of a model Hessian in a space's coordinates, and returns it. */
export function factorModel(
  factor: Vec,
  matrix: LindhMatrix,
  { free, dimension, template }: Space,
  cellStiffness = 0,
): Vec {
  const columns = new Int32Array(template.positions.length).fill(-1);
  free.forEach((k, column) => (columns[k] = column));
  const { data } = factor.fill(0);
  for (let k = 0; k < dimension; k++)
    data[k * dimension + k] = k < free.length ? matrix.softest : cellStiffness;
  matrix.addTo(factor, columns);
  cholesky(factor, dimension);
  return factor;
}

/** A positive definite guess at the Hessian in a space's coordinates, from the geometry alone. */
export class Preconditioner {
  /** How many times it has been taken. */
  edition = 0;
  private readonly matrix: LindhMatrix;
  private readonly factor: Vec | undefined;
  private cellStiffness = 0;

  constructor(private readonly modelHessian: ModelHessian) {
    const { arena, dimension } = modelHessian.space;
    this.matrix = new LindhMatrix(arena);
    this.factor = dimension <= SMALL || modelHessian.curvilinear ? arena.vector(dimension ** 2) : undefined;
  }

  /** Whether solving is exact, and cheap enough to do many times a step. */
  get small(): boolean {
    return this.factor !== undefined;
  }

  /** @param restraint A stiffness to add to every coordinate, in eV/Å². */
  takeAt(point: Vec, restraint: number): void {
    const { space, termsAt } = this.modelHessian;
    const { terms, strain } = termsAt(point);
    const softest = restraint + this.modelHessian.softest;
    this.matrix.set(terms, softest);
    this.edition++;
    // The cell's stiffness is that of a uniform strain of all the stretches, along one of its six modes.
    this.cellStiffness =
      softest + strain / 6 / (space.motion?.affine ? space.strainLength : length(space.cellAt(point))) ** 2;
    if (this.factor) factorModel(this.factor, this.matrix, space, this.cellStiffness);
  }

  /** out = x, changed by `onAtoms` in all the Cartesian coordinates, and scaled by `onCell` in those of the cell. */
  private transform(out: Vec, x: Vec, onAtoms: (whole: Vec) => Vec, onCell: number): Vec {
    const { arena, selection, free } = this.modelHessian.space;
    arena.scoped(() => {
      const whole = arena.zeros(this.modelHessian.mask.length);
      selection.scatter(whole, x);
      selection.gather(out, onAtoms(whole));
    });
    out.part(free.length).scale(onCell, x.part(free.length));
    return out;
  }

  /** out = matrix·x. */
  apply(out: Vec, x: Vec): Vec {
    const { arena } = this.modelHessian.space;
    return this.transform(
      out,
      x,
      (whole) => this.matrix.apply(arena.vector(whole.length), whole),
      this.cellStiffness,
    );
  }

  /** x = matrix⁻¹·x. A large matrix is solved only until the residual has fallen to `accuracy` of its first size. */
  solve(x: Vec, accuracy: number): Vec {
    if (this.factor) return solveCholesky(x, this.factor);
    return this.transform(
      x,
      x,
      (whole) => this.matrix.solve(whole, this.modelHessian.mask, accuracy),
      1 / this.cellStiffness,
    );
  }
}
