import type { Arena } from "./arena.js";
import { longestVector, outerSum, transformPoints } from "./points.js";
import type { Vec } from "./vec.js";

/** A direction along which no symmetric structure is likely to have many atoms at one height. */
const UP = [0.36, -0.48, 0.8];

/** Points of several kinds, about the origin, for testing what maps them onto themselves. Matrices act on rows. */
export class PointSet {
  /** The index that each point had when it was given. The set holds them in another order. */
  readonly order: number[];
  readonly points: Vec;
  private readonly images: Vec;
  private readonly moved: Vec;
  private readonly matrix: Vec;
  private readonly fixed: [kinds: number, heights: number, up: number];
  private readonly indices: number;

  constructor(
    private readonly arena: Arena,
    points: ArrayLike<number>,
    kinds: ArrayLike<number>,
  ) {
    const heights = Array.from(
      kinds,
      (_, i) => UP[0] * points[3 * i] + UP[1] * points[3 * i + 1] + UP[2] * points[3 * i + 2],
    );
    this.order = heights.map((_, i) => i).sort((a, b) => heights[a] - heights[b]);
    this.points = arena.copyOf(
      this.order.flatMap((i) => [points[3 * i], points[3 * i + 1], points[3 * i + 2]]),
    );
    [this.images, this.moved, this.matrix] = [points.length, points.length, 9].map((length) =>
      arena.vector(length),
    );
    this.fixed = [
      arena.integers(this.order.map((i) => kinds[i])),
      arena.copyOf(this.order.map((i) => heights[i])).pointer,
      arena.copyOf(UP).pointer,
    ];
    this.indices = arena.integers(this.order);
  }

  /** The point that each one lands nearest to, if all land within `reach` of different ones of their own kind. */
  match(matrix: ArrayLike<number>, reach: number): Int32Array | undefined {
    const { arena, indices, order } = this;
    const found = arena.kernels.matchImages(
      indices,
      this.points.pointer,
      ...this.fixed,
      this.matrix.set(matrix).pointer,
      reach,
      order.length,
      this.moved.pointer,
    );
    return found ? arena.integerView(indices, order.length).slice() : undefined;
  }

  private imagesUnder(permutation: Int32Array): Vec {
    this.arena.integerView(this.indices, permutation.length).set(permutation);
    this.arena.kernels.addPermuted(
      this.images.fill(0).pointer,
      1,
      this.points.pointer,
      this.indices,
      permutation.length,
    );
    return this.images;
  }

  /** Σ point ⊗ image. */
  correlation(permutation: Int32Array): number[] {
    return outerSum(this.matrix, this.points, this.imagesUnder(permutation)).toList();
  }

  /** The furthest that a point times `matrix` lies from its image. */
  deviation(matrix: ArrayLike<number>, permutation: Int32Array): number {
    transformPoints(this.moved, this.points, this.matrix.set(matrix));
    return longestVector(this.moved.add(-1, this.imagesUnder(permutation)));
  }

  /** Moves each point to the mean of its images carried back, and returns the largest change. It spoils `match`. */
  average(operations: readonly { back: ArrayLike<number>; permutation: Int32Array }[]): number {
    return this.arena.scoped(() => {
      const mean = this.arena.zeros(this.points.length);
      for (const { back, permutation } of operations) {
        transformPoints(this.moved, this.imagesUnder(permutation), this.matrix.set(back));
        mean.add(1 / operations.length, this.moved);
      }
      const change = this.moved.combine(1, mean, -1, this.points).maxAbs();
      this.points.copy(mean);
      return change;
    });
  }

  /** The points in the order in which they were given. */
  inGivenOrder(): Float64Array {
    const out = new Float64Array(this.points.length);
    this.points.data.forEach((value, k) => (out[3 * this.order[Math.floor(k / 3)] + (k % 3)] = value));
    return out;
  }
}
