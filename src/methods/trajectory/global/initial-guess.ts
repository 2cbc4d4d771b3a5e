// Starting curves for the root finder.
import type { Curve } from "../../../coordinates/curve.js";
import { lengthsOf } from "../timing.js";

/** Each segment of a guess is timed in this many pieces. */
const PIECES = 12;

/** The weights of four consecutive values in the Catmull–Rom cubic between the middle two. */
function cubicWeights(t: number): number[] {
  return [t * ((2 - t) * t - 1), t * t * (3 * t - 5) + 2, t * ((4 - 3 * t) * t + 1), t * t * (t - 1)].map(
    (twice) => twice / 2,
  );
}

/** The nodes and weights that give a smooth curve's value at a fractional node. Past an end it goes on straight. */
function stencil(at: number, nodes: number): [node: number, weight: number][] {
  const first = Math.min(nodes - 2, Math.floor(at));
  const [a, b, c, d] = cubicWeights(at - first);
  const before: [number, number][] =
    first > 0
      ? [[first - 1, a]]
      : [
          [0, 2 * a],
          [1, -a],
        ];
  const after: [number, number][] =
    first < nodes - 2
      ? [[first + 2, d]]
      : [
          [first + 1, 2 * d],
          [first, -d],
        ];
  return [...before, [first, b], [first + 1, c], ...after];
}

/** Puts a curve's inner points on another curve, at the fractional nodes that `placeOf` gives for a share of the way. */
export function trace(
  curve: Curve,
  source: Curve,
  placeOf = (share: number) => share * (source.nodes - 1),
): void {
  for (let node = 1; node < curve.nodes - 1; node++) {
    curve.point[node].fill(0);
    for (const [from, weight] of stencil(placeOf(node / (curve.nodes - 1)), source.nodes))
      curve.point[node].add(weight, source.point[from]);
  }
}

/** An evaluated path, timed by the motion of a particle that slides along it. */
export class InitialGuess {
  readonly top: number;
  private readonly pieces: { length: number; potential: number }[];

  constructor(readonly path: Curve) {
    const energies = path.energies.toList();
    const lengths = lengthsOf(path);
    this.top = Math.max(...energies);
    this.pieces = Array.from({ length: PIECES * lengths.length }, (_, k) => ({
      length: lengths[Math.floor(k / PIECES)] / PIECES,
      potential: Math.min(
        this.top,
        stencil((k + 0.5) / PIECES, path.nodes).reduce(
          (sum, [node, weight]) => sum + weight * energies[node],
          0,
        ),
      ),
    }));
  }

  /** The time at the end of each piece, at an energy above the top. */
  private clock(energy: number): number[] {
    let time = 0;
    return this.pieces.map(
      ({ length, potential }) => (time += length / Math.sqrt(2 * Math.max(energy - potential, 1e-12))),
    );
  }

  durationAt(energy: number): number {
    return this.clock(energy)[this.pieces.length - 1];
  }

  /** Fills a curve with the particle's places at equal times, for a slide of this duration. */
  fill(curve: Curve, duration: number): void {
    let [low, high] = [1e-9, 1e12];
    for (let count = 0; count < 50; count++) {
      const excess = Math.sqrt(low * high);
      [low, high] = this.durationAt(this.top + excess) > duration ? [excess, high] : [low, excess];
    }
    const times = [0, ...this.clock(this.top + high)];
    trace(curve, this.path, (share) => {
      const time = share * times[times.length - 1];
      const piece = times.findIndex((reached) => reached > time) - 1;
      return (piece + (time - times[piece]) / (times[piece + 1] - times[piece])) / PIECES;
    });
  }
}
