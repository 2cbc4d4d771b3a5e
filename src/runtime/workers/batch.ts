// Force calls on many points, spread over a pool.
import type { Point } from "../../coordinates/point.js";
import type { TaskName } from "./messages.js";
import type { Pool } from "./pool.js";

/** The most doubles in one reply. Larger ones would each be given fresh pages by the system, which is slow. */
const SLICE = 60_000;

/** Each point's coordinates and then its guess, and its node. The output is their answers. */
export const EVALUATE: TaskName<{ questions: Float64Array; nodes: (number | undefined)[] }, Float64Array> =
  "evaluate";

/** Fills the answers of some points. Of several failures, it throws the first point's. */
export async function spreadOver(
  pool: Pool,
  points: readonly Point[],
  blame: (index: number) => number | undefined,
): Promise<void> {
  const { dimension, answerLength, guessAt } = points[0].space;
  const width = dimension + answerLength - guessAt;
  const failures = new Map<number, unknown>();
  let next = 0;
  const takeSlices = async () => {
    while (next < points.length && failures.size === 0) {
      // Slices shrink towards the end, so that the threads finish together.
      const first = next;
      next += Math.ceil(Math.min(SLICE / answerLength, (points.length - first) / (1.5 * pool.size)));
      const slice = points.slice(first, next);
      const questions = new Float64Array(slice.length * width);
      slice.forEach(({ x, answer }, k) => {
        questions.set(x.data, k * width);
        questions.set(answer.data.subarray(guessAt), k * width + dimension);
      });
      try {
        const nodes = slice.map((_, k) => blame(first + k));
        const answers = (await pool.run(EVALUATE, { questions, nodes }, Infinity, [questions.buffer]))
          .output as Float64Array;
        slice.forEach(({ answer }, k) =>
          answer.set(answers.subarray(k * answerLength, (k + 1) * answerLength)),
        );
      } catch (reason) {
        failures.set(first, reason);
      }
    }
  };
  await Promise.all(Array.from({ length: pool.size }, takeSlices));
  if (failures.size > 0) throw pool.failure ?? failures.get(Math.min(...failures.keys()));
}
