// A local curve has `total` points of `count` doubles each, ends included, and total − 2 shifts of count − 1.
import { bytes, get } from "../memory";
import { combineThree, scale } from "../math/vector";
import { segmentProduct } from "./norm";
import { rotateBack, rotateShift } from "./rotation";

/** Spaces points evenly from `start` to `end`, and adds R·(0, shift[i]) to inner point i. */
export function generatePoints(
  points: usize,
  shifts: usize,
  start: usize,
  end: usize,
  rotation: usize,
  denseRotation: bool,
  count: i32,
  total: i32,
): void {
  scale(points, 1, start, count);
  scale(points + bytes((total - 1) * count), 1, end, count);
  for (let i = 1; i < total - 1; i++) {
    const point = points + bytes(i * count);
    const fraction = (i as f64) / ((total - 1) as f64);
    rotateShift(point, shifts + bytes((i - 1) * (count - 1)), rotation, denseRotation, count);
    combineThree(point, 1, point, 1 - fraction, start, fraction, end, count);
  }
}

/**
 * Returns Σ ½(a[i] + a[i+1])·norm(q[i+1] − q[i]), and writes its gradient in the shifts.
 * `metric` holds a at every point and `slopes` its gradient there; `scratch` holds 3·count doubles.
 */
export function curveLength(
  gradient: usize,
  points: usize,
  metric: usize,
  slopes: usize,
  mass: usize,
  denseMass: bool,
  rotation: usize,
  denseRotation: bool,
  count: i32,
  total: i32,
  scratch: usize,
): f64 {
  const row = bytes(count);
  let before = scratch + row;
  let after = before + row;
  let sizeBefore: f64 = 0;
  let pullBefore: f64 = 0;
  let length: f64 = 0;
  for (let i = 0; i < total - 1; i++) {
    const point = points + bytes(i * count);
    const size = segmentProduct(after, point, point + row, mass, denseMass, count, scratch);
    const mean = 0.5 * (get(metric, i) + get(metric, i + 1));
    const pull = size > 0 ? mean / size : 0;
    length += mean * size;
    if (i > 0) {
      combineThree(
        scratch,
        0.5 * (sizeBefore + size),
        slopes + bytes(i * count),
        pullBefore,
        before,
        -pull,
        after,
        count,
      );
      rotateBack(gradient + bytes((i - 1) * (count - 1)), scratch, rotation, denseRotation, count);
    }
    const spare = before;
    before = after;
    after = spare;
    sizeBefore = size;
    pullBefore = pull;
  }
  return length;
}
