// R = σ·(v·vᵀ − I), with σ the sign of v[0], is symmetric and orthonormal, and its first column is the unit
// tangent. A `rotation` is the reflector v or, if `dense`, any count × count matrix by rows.
import { bytes, get, increase, set } from "../memory";
import { addScaled, combine, dot, scale } from "../math/vector";

function signOf(reflector: usize): f64 {
  return get(reflector, 0) < 0 ? -1 : 1;
}

/** Writes the reflector for the line from `start` to `end`, and returns its length. Equal ends give 0. */
export function makeReflector(reflector: usize, start: usize, end: usize, count: i32): f64 {
  combine(reflector, 1, end, -1, start, count);
  const distance = sqrt(dot(reflector, reflector, count));
  if (!(distance > 0)) return 0;
  const first = abs(get(reflector, 0)) / distance;
  // Add the first axis with the tangent's own sign, or the two cancel.
  increase(reflector, 0, signOf(reflector) * distance);
  scale(reflector, 1 / (distance * sqrt(1 + first)), reflector, count);
  return distance;
}

/** Writes R as a matrix. */
export function rotationMatrix(matrix: usize, reflector: usize, count: i32): void {
  const sign = signOf(reflector);
  for (let i = 0; i < count; i++) {
    const row = matrix + bytes(i * count);
    scale(row, sign * get(reflector, i), reflector, count);
    increase(row, i, -sign);
  }
}

/** out = R·(0, shift), where `shift` holds count − 1 doubles. */
export function rotateShift(out: usize, shift: usize, rotation: usize, dense: bool, count: i32): void {
  if (dense) {
    for (let i = 0; i < count; i++) set(out, i, dot(rotation + bytes(i * count + 1), shift, count - 1));
    return;
  }
  const sign = signOf(rotation);
  const along = sign * dot(rotation + 8, shift, count - 1);
  set(out, 0, along * get(rotation, 0));
  combine(out + 8, along, rotation + 8, -sign, shift, count - 1);
}

/** shift = Rᵀ·vector without its first element. */
export function rotateBack(shift: usize, vector: usize, rotation: usize, dense: bool, count: i32): void {
  if (dense) {
    scale(shift, get(vector, 0), rotation + 8, count - 1);
    for (let i = 1; i < count; i++)
      addScaled(shift, get(vector, i), rotation + bytes(i * count + 1), count - 1);
    return;
  }
  const sign = signOf(rotation);
  combine(shift, sign * dot(rotation, vector, count), rotation + 8, -sign, vector + 8, count - 1);
}
