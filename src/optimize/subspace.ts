import { addRows, timesVector } from "../wasm/dense.js";
import type { Vec } from "../wasm/vec.js";
import { Preconditioner } from "./preconditioner.js";
import { rigidModes, rigidRows } from "./rigid-modes.js";
import type { ModelHessian } from "./model-hessian.js";

/**
 * A growing basis, orthonormal under the model Hessian P at one point. In its coordinates P is the identity, and all
 * that a search has learnt lies in a small matrix, however many atoms there are.
 */
export class Subspace {
  size = 0;
  readonly metric: Preconditioner;
  /** The basis vectors, and P times each. */
  private readonly vectors: Vec;
  private readonly images: Vec;
  private readonly rigidRows: Vec[];
  private rigid: Vec[] = [];
  private readonly work: Vec;
  private readonly weights: Vec;

  constructor(
    private readonly modelHessian: ModelHessian,
    readonly capacity: number,
  ) {
    const { arena, dimension } = modelHessian.space;
    [this.vectors, this.images] = [0, 1].map(() => arena.vector((capacity + 1) * dimension));
    this.rigidRows = rigidRows(modelHessian.space);
    this.work = arena.vector(dimension);
    this.weights = arena.vector(capacity);
    this.metric = new Preconditioner(modelHessian);
  }

  /** Empties the basis, and takes the model Hessian at this point. */
  reset(point: Vec, restraint = 0): void {
    const { space, invariant } = this.modelHessian;
    this.metric.takeAt(point, restraint);
    this.rigid = invariant ? rigidModes(this.rigidRows, space, point) : [];
    this.size = 0;
  }

  /** The most vectors that the basis can ever hold. */
  get freedom(): number {
    return this.work.length - this.rigid.length;
  }

  /** Adds what is new in a displacement, unless that is under `least` of it, and tells whether it did. */
  addDisplacement(displacement: Vec, least = 1e-5): boolean {
    const { size, work } = this;
    if (size >= Math.min(this.capacity, this.freedom)) return false;
    const [vector, image] = [this.vectors, this.images].map((rows) =>
      rows.part(size * work.length, work.length),
    );
    const weights = this.weights.part(0, size);
    vector.copy(displacement);
    let known = 0;
    // Gram–Schmidt runs twice, because one pass loses its orthogonality when little of the vector is new.
    for (let pass = 0; pass < 2; pass++) {
      vector.orthogonalise(this.rigid);
      addRows(vector, -1, this.vectors, timesVector(weights, this.images, vector));
      known += weights.dot(weights);
      if (pass === 0 && vector.dot(vector) <= (1e-3 * least) ** 2 * displacement.dot(displacement))
        return false;
    }
    const fresh = this.metric.apply(image, vector).dot(vector);
    if (!(fresh > least * least * known)) return false;
    vector.scale(1 / Math.sqrt(fresh));
    image.scale(1 / Math.sqrt(fresh));
    this.size++;
    return true;
  }

  /** Adds P⁻¹ times a gradient. Unless `precise`, a large system's is rough. */
  addGradient(gradient: Vec, precise = false): boolean {
    const rough = !precise && !this.metric.small;
    return this.addDisplacement(
      this.metric.solve(this.work.copy(gradient), rough ? 0.02 : 1e-6),
      rough ? 1e-2 : 1e-5,
    );
  }

  ofDisplacement(displacement: Vec): number[] {
    const { work } = this;
    work.copy(displacement);
    work.orthogonalise(this.rigid);
    return timesVector(this.weights.part(0, this.size), this.images, work).toList();
  }

  ofGradient(gradient: Vec): number[] {
    return timesVector(this.weights.part(0, this.size), this.vectors, gradient).toList();
  }

  /** The products of the basis vectors, with `weights` on the coordinates. */
  gram(weights?: Vec): number[][] {
    const { work } = this;
    return Array.from({ length: this.size }, (_, k) => {
      work.copy(this.vectors.part(k * work.length, work.length));
      return this.ofGradient(weights ? work.multiply(weights) : work);
    });
  }

  /** Writes the displacement that has these coordinates. */
  displacement(out: Vec, coordinates: number[]): Vec {
    return addRows(out.fill(0), 1, this.vectors, this.weights.part(0, coordinates.length).set(coordinates));
  }
}
