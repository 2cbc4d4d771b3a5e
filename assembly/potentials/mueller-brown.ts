// Müller and Brown, Theor. Chim. Acta 53, 75 (1979): Σ A·exp(a·dx² + b·dx·dy + c·dy²).
import { expLanes } from "../math/exp";
import { get, increase, set } from "../memory";

// prettier-ignore
const TERMS = memory.data<f64>([
  // A, a, b, c, x₀, y₀
  -200, -1, 0, -10, 1, 0,
  -100, -1, 0, -10, 0, 0.5,
  -170, -6.5, 11, -6.5, -0.5, 1.5,
  15, 0.7, 0.6, 0.7, -1, 1,
]);

/** Writes the two components of the force at (x, y), and returns the energy. */
export function muellerBrown(force: usize, x: f64, y: f64): f64 {
  let energy: f64 = 0;
  set(force, 0, 0);
  set(force, 1, 0);
  for (let term = TERMS; term < TERMS + 192; term += 48) {
    const dx = x - get(term, 4);
    const dy = y - get(term, 5);
    const value =
      get(term, 0) *
      f64x2.extract_lane(
        expLanes(f64x2.splat(get(term, 1) * dx * dx + get(term, 2) * dx * dy + get(term, 3) * dy * dy)),
        0,
      );
    energy += value;
    increase(force, 0, -value * (2 * get(term, 1) * dx + get(term, 2) * dy));
    increase(force, 1, -value * (get(term, 2) * dx + 2 * get(term, 3) * dy));
  }
  return energy;
}
