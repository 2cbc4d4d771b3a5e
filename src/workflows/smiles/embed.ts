// Distance geometry: coordinates that meet some bounds. They start at random in four dimensions, where groups can pass
// through each other, and are then pressed flat (Havel, Prog. Biophys. Mol. Biol. 56, 43).
import { rowsOfThree } from "../../math/mat3.js";
import { length, minus } from "../../math/vec3.js";
import { noise } from "../../math/random.js";
import { withArena } from "../../wasm/arena.js";
import { Lbfgs } from "../../wasm/lbfgs.js";
import { type Bound, costOfBounds } from "../../wasm/bounds.js";

export interface Embedding {
  positions: Float64Array;
  /** What the bounds cost there. */
  strain: number;
}

const MAX_STEPS = 300;
/** The penalty on the fourth coordinate in each stage, which rises until the structure is three-dimensional. */
const PRESSING = [0.002, 0.1, 3];

function minimised(bounds: Bound[], start: Float64Array, stages: number[], maxStep: number): Embedding {
  return withArena((arena) => {
    const solver = new Lbfgs(arena, arena.copyOf(start));
    const cost = costOfBounds(arena, bounds);
    for (const pressing of stages) {
      solver.start({ tolerance: pressing === stages.at(-1) ? 2e-3 : 2e-2, maxStep });
      for (let step = 0; step < MAX_STEPS; step++)
        if (solver.step(cost(solver.gradient, solver.x, pressing)) !== "evaluate") break;
      solver.rewind();
    }
    return { positions: solver.x.data.filter((_, k) => k % 4 < 3), strain: solver.value };
  });
}

export function embed(bounds: Bound[], atoms: number, seed: number): Embedding {
  return minimised(
    bounds,
    noise(4 * atoms, seed).map((value) => 1.5 * Math.cbrt(atoms) * value),
    PRESSING,
    1,
  );
}

/** The nearest structure that meets other bounds. With a seed, it may leave three dimensions, as to turn a double bond. */
export function settle(bounds: Bound[], positions: Float64Array, seed?: number): Embedding {
  const start = noise((4 * positions.length) / 3, seed ?? 0).map((chance, k) =>
    k % 4 < 3 ? positions[k - (k >> 2)] : seed === undefined ? 0 : chance,
  );
  return minimised(bounds, start, seed === undefined ? [0] : PRESSING, 0.15);
}

/** Two embeddings are one conformation, or mirror images, if their sorted distances agree within this on average, in Å. */
const SAME_SHAPE = 0.015;

function sortedDistances(positions: Float64Array): Float64Array {
  const points = rowsOfThree(positions);
  return Float64Array.from(
    points.flatMap((point, i) => points.slice(0, i).map((other) => length(minus(point, other)))),
  ).sort();
}

/** The least strained of each conformation, by rising strain. */
export function distinct<T extends Embedding>(found: T[]): T[] {
  const shapes: Float64Array[] = [];
  return [...found]
    .sort((a, b) => a.strain - b.strain)
    .filter(({ positions }) => {
      const shape = sortedDistances(positions);
      const same = (known: Float64Array) =>
        known.reduce((sum, value, k) => sum + Math.abs(value - shape[k]), 0) <= SAME_SHAPE * shape.length;
      return !shapes.some(same) && shapes.push(shape);
    });
}
