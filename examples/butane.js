// Butane, built from bond lengths and angles.
import { Molecule } from "birkhoff";
import { TETRAHEDRAL, attach } from "./z-matrix.js";

const CC = 1.53;
const CH = 1.09;

/** Staggered butane with this C–C–C–C torsion: 180 degrees is anti, and 60 gauche. */
export function butane(torsion) {
  const [c1, c2] = [
    [0, 0, 0],
    [CC, 0, 0],
  ];
  const c0 = [CC * Math.cos(TETRAHEDRAL), CC * Math.sin(TETRAHEDRAL), 0];
  const c3 = attach(c0, c1, c2, CC, torsion);
  const hydrogens = [
    ...[60, 180, 300].map((turn) => attach(c2, c1, c0, CH, turn)),
    ...[120, 240].map((turn) => attach(c3, c2, c1, CH, torsion + turn)),
    ...[120, 240].map((turn) => attach(c0, c1, c2, CH, torsion + turn)),
    ...[60, 180, 300].map((turn) => attach(c1, c2, c3, CH, turn)),
  ];
  return new Molecule({
    symbols: [..."CCCC", ...hydrogens.map(() => "H")],
    positions: [c0, c1, c2, c3, ...hydrogens],
  });
}
