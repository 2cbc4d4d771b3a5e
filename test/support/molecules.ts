// Molecules that the tests and benchmarks build for themselves. None is relaxed.
import { fromZMatrix } from "../../examples/z-matrix.js";

/** Formyl-(Ala)ₙ-amide as an α-helix: 6 + 10n atoms. */
export function alanineHelix(residues) {
  const rows = [["H"], ["C", 0, 1.1], ["N", 1, 1.34, 0, 113], ["O", 1, 1.22, 2, 124, 0, 180]];
  let [before, carbon, nitrogen] = [0, 1, 2];
  const place = (...row) => rows.push(row) - 1;
  for (let k = 0; k < residues; k++) {
    place("H", nitrogen, 1.01, carbon, 119, before, 0);
    const alpha = place("C", nitrogen, 1.45, carbon, 122, before, 180);
    const next = place("C", alpha, 1.52, nitrogen, 111, carbon, -60);
    place("H", alpha, 1.09, nitrogen, 109, carbon, 58);
    const beta = place("C", alpha, 1.53, nitrogen, 110, carbon, 178);
    for (const turn of [60, 180, 300]) place("H", beta, 1.09, alpha, 110, nitrogen, turn);
    place("O", next, 1.22, alpha, 121, nitrogen, 135);
    [before, carbon, nitrogen] = [alpha, next, place("N", next, 1.34, alpha, 116, nitrogen, -45)];
  }
  for (const turn of [0, 180]) place("H", nitrogen, 1.01, carbon, 120, before, turn);
  return fromZMatrix(rows);
}

export function ethanol() {
  // prettier-ignore
  return fromZMatrix([
    ["C"], ["C", 0, 1.52], ["O", 1, 1.42, 0, 108], ["H", 2, 0.96, 1, 108, 0, 180],
    ["H", 1, 1.1, 0, 110, 2, 120], ["H", 1, 1.1, 0, 110, 2, 240],
    ["H", 0, 1.09, 1, 110, 2, 60], ["H", 0, 1.09, 1, 110, 2, 180], ["H", 0, 1.09, 1, 110, 2, 300],
  ]);
}

export function caffeine() {
  // prettier-ignore
  const rows = [
    ["N"], ["C", 0, 1.4], ["N", 1, 1.39, 0, 117], ["C", 2, 1.37, 1, 119.5, 0, 0], ["C", 3, 1.38, 2, 122, 1, 0],
    ["C", 0, 1.41, 1, 127, 2, 0], ["N", 4, 1.38, 3, 105, 2, 180], ["C", 6, 1.35, 4, 106, 3, 0],
    ["N", 3, 1.35, 4, 112, 6, 0], ["O", 1, 1.22, 0, 121, 2, 180], ["O", 5, 1.22, 0, 122, 1, 180],
    ["C", 0, 1.46, 1, 116, 2, 180], ["C", 2, 1.46, 1, 119, 0, 180], ["C", 6, 1.45, 4, 126, 3, 180],
    ["H", 7, 1.08, 6, 122, 4, 180],
  ];
  for (const [carbon, nitrogen, beside] of [
    [11, 0, 1],
    [12, 2, 3],
    [13, 6, 7],
  ])
    for (const turn of [0, 120, 240]) rows.push(["H", carbon, 1.09, nitrogen, 109.5, beside, turn]);
  return fromZMatrix(rows);
}
