// Butane, built from bond lengths and angles.
import { Molecule, units } from "birkhoff";

const CC = 1.53;
const CH = 1.09;
const TETRAHEDRAL = Math.acos(-1 / 3);

const minus = (a, b) => a.map((value, k) => value - b[k]);
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));

/** The atom d that is bonded to c, with a tetrahedral angle b–c–d and the torsion a–b–c–d in degrees. */
function attach(a, b, c, bond, torsion) {
  const along = unit(minus(c, b));
  const normal = unit(cross(minus(b, a), along));
  const inPlane = cross(normal, along);
  const [cos, sin] = [Math.cos(torsion * units.degree), Math.sin(torsion * units.degree)];
  const [ahead, out] = [-bond * Math.cos(TETRAHEDRAL), bond * Math.sin(TETRAHEDRAL)];
  return c.map((value, k) => value + ahead * along[k] + out * (cos * inPlane[k] + sin * normal[k]));
}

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
