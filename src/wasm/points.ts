// Kernels on lists of points, three doubles each.
import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

/** out = points · matrix. */
export function transformPoints(out: Vec, points: Vec, matrix: Vec): void {
  out.kernels.transformPoints(out.pointer, points.pointer, matrix.pointer, points.length / 3);
}

/** out = aᵀ·b, a 3×3 matrix. */
export function outerSum(out: Vec, a: Vec, b: Vec): Vec {
  out.kernels.outerSum(out.pointer, a.pointer, b.pointer, a.length / 3);
  return out;
}

/** The largest length of a point. */
export function longestVector(points: Vec): number {
  return points.kernels.longestVector(points.pointer, points.length / 3);
}

/** Some of the elements of longer vectors. */
export class Selection {
  private readonly indices: number;
  readonly length: number;

  constructor(arena: Arena, indices: ArrayLike<number>) {
    this.indices = arena.integers(indices);
    this.length = indices.length;
  }

  /** Writes factor × the selected elements of `whole` to the start of `part`. */
  gather(part: Vec, whole: Vec, factor = 1): void {
    part.kernels.gather(part.pointer, factor, whole.pointer, this.indices, this.length);
  }

  scatter(whole: Vec, part: Vec): void {
    part.kernels.scatter(whole.pointer, part.pointer, this.indices, this.length);
  }
}
