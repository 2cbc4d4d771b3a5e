// The [1,5] shift of a hydrogen in (Z)-penta-1,3-diene, built from bond lengths and angles.
import { fromZMatrix } from "./z-matrix.js";

/** Atom 12 is the one that moves, from C0 to C4. Neither end is relaxed. */
export function pentadiene() {
  // prettier-ignore
  const skeleton = ([a, b, c, d], near, far) => [
    ["C"], ["C", 0, a], ["C", 1, b, 0, 127], ["C", 2, c, 1, 127, 0, near], ["C", 3, d, 2, 127, 1, far],
    ["H", 1, 1.09, 2, 117, 0, 180], ["H", 2, 1.09, 1, 117, 3, 180], ["H", 3, 1.09, 2, 117, 4, 180],
  ];
  // prettier-ignore
  return [
    [...skeleton([1.5, 1.34, 1.46, 1.34], 3, -35),
      ["H", 0, 1.09, 1, 110, 2, 160], ["H", 0, 1.09, 1, 110, 2, -80],
      ["H", 4, 1.08, 3, 121, 2, 180], ["H", 4, 1.08, 3, 121, 2, 0], ["H", 0, 1.09, 1, 112, 2, 40]],
    [...skeleton([1.34, 1.46, 1.34, 1.5], 35, -3),
      ["H", 0, 1.08, 1, 121, 2, 180], ["H", 0, 1.08, 1, 121, 2, 0],
      ["H", 4, 1.09, 3, 110, 2, -160], ["H", 4, 1.09, 3, 110, 2, 80], ["H", 4, 1.09, 3, 112, 2, -40]],
  ].map(fromZMatrix);
}
