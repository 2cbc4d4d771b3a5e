import { addRows, symmetricEigen, timesVector } from "../../../wasm/dense.js";
import { solveLaplacian } from "../../../wasm/motion.js";
import type { Vec } from "../../../wasm/vec.js";
import { Curve } from "../../../coordinates/curve.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import { weightedHessian } from "./direct.js";
import type { Equation } from "./equation.js";

/** Up to this many coordinates, one Hessian can be stored and diagonalised in seconds. */
const MAX_MODES = 1200;

export type Inverse = (x: Vec) => Vec;

/**
 * An approximate inverse of the Jacobian. Most atoms of a large system only vibrate, and what slows GMRES is their many
 * near-resonances. One mean Hessian has those too, and sines in time and its own modes in space make it diagonal.
 */
export async function preconditionerFor(
  evaluator: Evaluator,
  equation: Equation,
  frequency: number,
): Promise<Inverse> {
  const { curve } = equation;
  const { space, nodes } = curve;
  const { arena, dimension } = space;
  if (dimension > MAX_MODES || nodes > MAX_MODES)
    return (x) => solveLaplacian(arena, x, dimension, ((frequency * equation.step) / 2) ** 2);

  const modes = arena.zeros(dimension * dimension);
  const top = arena.top;
  const probes = new Curve(space, dimension);
  for (const share of [1, 3, 5])
    modes.add(
      1 / 3,
      await weightedHessian(evaluator, equation, probes, Math.round((share * (nodes - 1)) / 6)),
    );
  arena.top = top;
  const { values, vectors } = symmetricEigen(
    modes.data.map(
      (value, k, all) => (value + all[(k % dimension) * dimension + Math.floor(k / dimension)]) / 2,
    ),
  );
  modes.set(vectors);
  const count = nodes - 2;
  const angle = (k: number) => (Math.PI * (k + 1)) / (count + 1);
  const sines = arena
    .copyOf(
      Array.from(
        { length: count * count },
        (_, k) => Math.sqrt(2 / (count + 1)) * Math.sin(angle(k % count) * (Math.floor(k / count) + 1)),
      ),
    )
    .rows(count);
  const [waves, amplitudes] = [arena.vector(count * dimension), arena.vector(dimension)];
  const rows = waves.rows(dimension);
  return (x) => {
    const stiffness = (k: number) => ((2 * Math.sin(angle(k) / 2)) / equation.step) ** 2;
    const floor = (0.1 * stiffness(0)) ** 2;
    rows.forEach((row, k) => {
      const { data } = timesVector(amplitudes, modes, addRows(row.fill(0), 1, x, sines[k]));
      const own = stiffness(k);
      values.forEach((value, mode) => (data[mode] *= (own - value) / ((own - value) ** 2 + floor)));
      addRows(row.fill(0), 1, modes, amplitudes);
    });
    x.rows(dimension).forEach((row, k) => addRows(row.fill(0), 1, waves, sines[k]));
    return x;
  };
}
