import { rounded } from "../checks.js";
import { Point } from "../coordinates/point.js";
import { noise } from "../math/random.js";
import type { Evaluator } from "../runtime/evaluator.js";

/** Too short for a smooth force to bend over, and long enough to change how an outside program rounds. In Å. */
const DISPLACEMENT = 1e-4;
/** The second difference of independent errors is √6 times as large as each. */
const AMPLIFICATION = /* @__PURE__ */ Math.sqrt(6);
/** A tolerance can be met if it is this many times the noise. */
const MARGIN = 3;

/** The largest error of a force on an atom near a point, in eV/Å, from the second difference over two more calls. */
export async function measureNoise(evaluator: Evaluator, at: Point): Promise<number> {
  const { space } = evaluator;
  const [direction, pair] = [
    space.arena.copyOf(noise(space.dimension, 2)),
    [new Point(space), new Point(space)],
  ];
  await evaluator.evaluateAll(
    pair.map((point, side) => point.stepFrom(at, side ? DISPLACEMENT : -DISPLACEMENT, direction)),
  );
  return (
    space.largest(direction.combine(1, pair[0].gradient, 1, pair[1].gradient).add(-2, at.gradient)) /
    AMPLIFICATION
  );
}

export function hinders(level: number, tolerance: number): boolean {
  return MARGIN * level > tolerance;
}

export function noiseAdvice(level: number, reached: number): string {
  const least = Math.max(MARGIN * level, reached);
  const unit = 10 ** Math.floor(Math.log10(least));
  return `The forces carry noise of about ${rounded(level, 1)} eV/Å, and the best point, which is kept, has a force of ${rounded(reached, 2)} eV/Å. Give \`tolerance\` ${rounded(unit * Math.ceil(least / unit), 2)} or more, or converge the potential more tightly.`;
}
