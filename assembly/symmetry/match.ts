import { component } from "../math/cell";
import { get, getInt, increase, setInt } from "../memory";

/**
 * Finds for each point times `matrix` the nearest point of its kind, and writes its index. False if one has none
 * within `reach`, or two share one. The points are sorted by `heights`, their projections on the unit vector `up`.
 * `taken` is scratch of `count` bytes.
 */
export function matchImages(
  out: usize,
  points: usize,
  kinds: usize,
  heights: usize,
  up: usize,
  matrix: usize,
  reach: f64,
  count: i32,
  taken: usize,
): bool {
  memory.fill(taken, 0, count);
  for (let i = 0; i < count; i++) {
    const x = component(get(points, 3 * i), get(points, 3 * i + 1), get(points, 3 * i + 2), matrix, 0);
    const y = component(get(points, 3 * i), get(points, 3 * i + 1), get(points, 3 * i + 2), matrix, 1);
    const z = component(get(points, 3 * i), get(points, 3 * i + 1), get(points, 3 * i + 2), matrix, 2);
    const height = x * get(up, 0) + y * get(up, 1) + z * get(up, 2);
    let above = 0;
    for (let end = count; above < end;) {
      const middle = (above + end) >> 1;
      if (get(heights, middle) < height) above = middle + 1;
      else end = middle;
    }
    // Going outwards in height, the search ends as soon as no nearer point can follow.
    let nearest = -1;
    let least = reach * reach;
    for (let below = above - 1; below >= 0 || above < count;) {
      const goUp =
        below < 0 || (above < count && get(heights, above) - height < height - get(heights, below));
      const j = goUp ? above++ : below--;
      const rise = get(heights, j) - height;
      if (rise * rise >= least) break;
      const dx = get(points, 3 * j) - x;
      const dy = get(points, 3 * j + 1) - y;
      const dz = get(points, 3 * j + 2) - z;
      const square = dx * dx + dy * dy + dz * dz;
      if (square < least && getInt(kinds, j) == getInt(kinds, i)) {
        least = square;
        nearest = j;
      }
    }
    if (nearest < 0 || load<u8>(taken + nearest)) return false;
    store<u8>(taken + nearest, 1);
    setInt(out, i, nearest);
  }
  return true;
}

/** out[i] += weight·points[indices[i]], for `count` points. */
export function addPermuted(out: usize, weight: f64, points: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 3; k++) increase(out, 3 * i + k, weight * get(points, 3 * getInt(indices, i) + k));
  }
}
