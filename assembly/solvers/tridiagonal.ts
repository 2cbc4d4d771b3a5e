import { bytes } from "../memory";
import { addScaled, combine, scale } from "../math/vector";

/** Replaces `rows` vectors of `count` doubles by Δ⁻¹ times them, where Δ = tridiag(−1, 2, −1). */
export function solveLaplacian(x: usize, rows: i32, count: i32): void {
  const row = bytes(count);
  // The pivots of Δ are (i + 2)/(i + 1), so none is stored.
  for (let i = 1; i < rows; i++) {
    const here = x + bytes(i * count);
    addScaled(here, f64(i) / f64(i + 1), here - row, count);
  }
  for (let i = rows - 1; i >= 0; i--) {
    const here = x + bytes(i * count);
    const inversePivot = f64(i + 1) / f64(i + 2);
    if (i == rows - 1) scale(here, inversePivot, here, count);
    else combine(here, inversePivot, here, inversePivot, here + row, count);
  }
}
