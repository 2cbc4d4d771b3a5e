// Force calls on many points, spread over a pool.
import type { Point } from "../../coordinates/point.js";
import type { Outcome, TaskName } from "./messages.js";
import type { Pool } from "./pool.js";

/** The most doubles in one reply. Larger ones would each be given fresh pages by the system, which is slow. */
const SLICE = 60_000;

type Guesses = (Float64Array | undefined)[];

interface Reply {
  answers: Float64Array;
  guesses: Guesses;
}

/** Takes the coordinates of some points, each with its starting guess and its node, and gives their answers and new guesses. */
export const EVALUATE: TaskName<
  { coordinates: Float64Array; guesses: Guesses; nodes: (number | undefined)[] },
  Reply
> = "evaluate";

/** Fills the answers of some points, and returns their new guesses. Of several failures, it throws the first point's. */
export async function spreadOver(
  pool: Pool,
  points: readonly Point[],
  starts: Guesses,
  blame: (index: number) => number | undefined,
): Promise<Guesses> {
  const { dimension, answerLength } = points[0].space;
  const width = answerLength + (starts[0]?.length ?? 0);
  const guesses: Guesses = [];
  const failures = new Map<number, unknown>();
  let next = 0;
  const takeSlices = async () => {
    while (next < points.length && failures.size === 0) {
      // Slices shrink towards the end, so that the threads finish together.
      const first = next;
      next += Math.ceil(Math.min(SLICE / width, (points.length - first) / (1.5 * pool.size)));
      const slice = points.slice(first, next);
      const coordinates = new Float64Array(slice.length * dimension);
      slice.forEach(({ x }, k) => coordinates.set(x.data, k * dimension));
      try {
        const input = {
          coordinates,
          guesses: starts.slice(first, next),
          nodes: slice.map((_, k) => blame(first + k)),
        };
        const { output } = (await pool.run(EVALUATE, input, Infinity, [coordinates.buffer])) as Required<
          Outcome<Reply>
        >;
        slice.forEach(({ answer }, k) => {
          answer.set(output.answers.subarray(k * answerLength, (k + 1) * answerLength));
          guesses[first + k] = output.guesses[k];
        });
      } catch (reason) {
        failures.set(first, reason);
      }
    }
  };
  await Promise.all(Array.from({ length: pool.size }, takeSlices));
  if (failures.size > 0) throw pool.failure ?? failures.get(Math.min(...failures.keys()));
  return guesses;
}
