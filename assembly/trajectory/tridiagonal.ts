import { addScaled, combine, scale } from "../math/vector";
import { bytes, get, set } from "../memory";

/**
 * Replaces `rows` vectors of `count` doubles by (Δ + shift·I)⁻¹ times them, where Δ = tridiag(−1, 2, −1).
 * `scratch` holds `rows` doubles.
 */
export function solveLaplacian(x: usize, rows: i32, count: i32, shift: f64, scratch: usize): void {
  const row = bytes(count);
  const inversePivots = scratch;
  for (let i = 0; i < rows; i++) {
    const here = x + bytes(i * count);
    const above = i > 0 ? get(inversePivots, i - 1) : 0;
    set(inversePivots, i, 1 / (2 + shift - above));
    if (i > 0) addScaled(here, above, here - row, count);
  }
  for (let i = rows - 1; i >= 0; i--) {
    const here = x + bytes(i * count);
    const factor = get(inversePivots, i);
    if (i == rows - 1) scale(here, factor, here, count);
    else combine(here, factor, here, factor, here + row, count);
  }
}
