// A second, tiny module, so that a bundle which only measures need not carry every kernel.
import { coordinate } from "./constraints/coordinate";

const ATOMS = memory.data<i32>([0, 1, 2, 3]);
const SHARED = memory.data(192, 8);

/** The address of four points, which the host writes, and then of their gradient. */
export function sharedPoints(): usize {
  return SHARED;
}

export function measurePoints(count: i32): f64 {
  return coordinate(SHARED + 96, SHARED, ATOMS, count);
}
