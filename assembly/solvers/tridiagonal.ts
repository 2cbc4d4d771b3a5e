import { addScaled, combine, scale } from "../math/vector";
import { bytes } from "../memory";

/** The reciprocal of pivot i of tridiag(−1, 2·cosh θ, −1), in closed form, so that none need be stored. */
function inversePivot(i: i32, theta: f64): f64 {
  if (theta == 0) return f64(i + 1) / f64(i + 2);
  return (Math.exp(-theta) * Math.expm1(-2 * theta * (i + 1))) / Math.expm1(-2 * theta * (i + 2));
}

/** Replaces `rows` vectors of `count` doubles by (Δ + shift·I)⁻¹ times them, where Δ = tridiag(−1, 2, −1). */
export function solveLaplacian(x: usize, rows: i32, count: i32, shift: f64): void {
  const row = bytes(count);
  const theta = shift > 0 ? Math.log(1 + shift / 2 + sqrt(shift + (shift * shift) / 4)) : 0;
  for (let i = 1; i < rows; i++) {
    const here = x + bytes(i * count);
    addScaled(here, inversePivot(i - 1, theta), here - row, count);
  }
  for (let i = rows - 1; i >= 0; i--) {
    const here = x + bytes(i * count);
    const factor = inversePivot(i, theta);
    if (i == rows - 1) scale(here, factor, here, count);
    else combine(here, factor, here, factor, here + row, count);
  }
}
