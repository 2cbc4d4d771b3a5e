/**
 * A cubic through points with given slopes, limited as by Fritsch and Carlson (SIAM J. Numer. Anal. 17, 238), so that
 * it shows no peak or dip that the computed points do not. A slope that is not given comes from the neighbours.
 */
export class Spline {
  private readonly slopes: number[];

  constructor(
    private readonly x: number[],
    private readonly y: number[],
    given?: number[],
  ) {
    const secant = (k: number) => (y[k + 1] - y[k]) / (x[k + 1] - x[k]) || 0;
    this.slopes = x.map((_, k) => {
      const [before, after] = [secant(Math.max(0, k - 1)), secant(Math.min(x.length - 2, k))];
      const slope = given?.[k] ?? (before + after) / 2;
      return before * after > 0 && slope * after > 0
        ? Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(before), 3 * Math.abs(after))
        : 0;
    });
  }

  /** Bézier's four points of the piece after a point. */
  private piece(k: number): number[][] {
    const { x, y, slopes } = this;
    const next = Math.min(k + 1, x.length - 1);
    const third = (x[next] - x[k]) / 3;
    return [
      [x[k], y[k]],
      [x[k] + third, y[k] + third * slopes[k]],
      [x[next] - third, y[next] - third * slopes[next]],
      [x[next], y[next]],
    ];
  }

  /** The point at an index that need not be whole. */
  at(index: number): number[] {
    const t = index % 1;
    const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
    const points = this.piece(Math.floor(index));
    return [0, 1].map((axis) => points.reduce((sum, point, k) => sum + weights[k] * point[axis], 0));
  }

  /** As an SVG path, on a chart's scales. */
  path({ x, y }: { x(value: number): number; y(value: number): number }): string {
    const pixels = (points: number[][]) => points.map((point) => `${x(point[0])} ${y(point[1])}`).join(" ");
    return `M${pixels([this.at(0)])}${this.x
      .slice(1)
      .map((_, k) => `C${pixels(this.piece(k).slice(1))}`)
      .join("")}`;
  }
}
