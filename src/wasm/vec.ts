import type { Exports } from "../generated/kernels-exports.js";

/** Doubles in an arena. Methods that change the vector return it; their arguments have its length. */
export class Vec {
  private view: Float64Array | undefined;

  constructor(
    readonly kernels: Exports,
    readonly pointer: number,
    readonly length: number,
  ) {}

  /** The elements. Growing the arena empties the view, so never hold one across an allocation. */
  get data(): Float64Array {
    if (this.view?.length !== this.length) {
      this.view = new Float64Array(this.kernels.memory.buffer, this.pointer, this.length);
    }
    return this.view;
  }

  /** A part that shares this vector's memory. */
  part(from: number, length = this.length - from): Vec {
    return new Vec(this.kernels, this.pointer + 8 * from, length);
  }

  /** The consecutive parts of `width` elements. */
  rows(width: number): Vec[] {
    return Array.from({ length: this.length / width }, (_, i) => this.part(i * width, width));
  }

  /** A copy that JavaScript owns. */
  toArray(): Float64Array {
    return this.data.slice();
  }

  /** A plain copy, which for a few elements is far cheaper to make than a typed one. */
  toList(): number[] {
    const { data } = this;
    const list = [];
    for (let i = 0; i < data.length; i++) list.push(data[i]);
    return list;
  }

  set(values: ArrayLike<number>): this {
    this.data.set(values);
    return this;
  }

  fill(value: number): this {
    this.data.fill(value);
    return this;
  }

  copy(x: Vec): this {
    this.kernels.copy(this.pointer, x.pointer, this.length);
    return this;
  }

  /** this = a·x. */
  scale(a: number, x: Vec = this): this {
    this.kernels.scale(this.pointer, a, x.pointer, this.length);
    return this;
  }

  /** this = a·x + b·y. */
  combine(a: number, x: Vec, b: number, y: Vec): this {
    this.kernels.combine(this.pointer, a, x.pointer, b, y.pointer, this.length);
    return this;
  }

  /** this += a·x. */
  add(a: number, x: Vec): this {
    return this.combine(1, this, a, x);
  }

  /** this[i] = weights[i]·x[i]. */
  multiply(weights: Vec, x: Vec = this): this {
    this.kernels.multiply(this.pointer, weights.pointer, x.pointer, this.length);
    return this;
  }

  /** Takes away its part along each of some orthonormal vectors. */
  orthogonalise(basis: readonly Vec[]): this {
    for (const unit of basis) this.add(-unit.dot(this), unit);
    return this;
  }

  dot(x: Vec): number {
    return this.kernels.dot(this.pointer, x.pointer, this.length);
  }

  norm(): number {
    return Math.sqrt(this.dot(this));
  }

  /** The largest size of an element, or NaN if there is one. */
  maxAbs(): number {
    return this.kernels.maxAbs(this.pointer, this.length);
  }
}
