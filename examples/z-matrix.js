// Atoms placed by bond lengths, angles and torsions.
import { Molecule, units } from "birkhoff";

export const TETRAHEDRAL = Math.acos(-1 / 3);

const minus = (a, b) => a.map((value, k) => value - b[k]);
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));

/** The atom d that is bonded to c, with the torsion a–b–c–d in degrees and the angle b–c–d in radians. */
export function attach(a, b, c, bond, torsion, angle = TETRAHEDRAL) {
  const along = unit(minus(c, b));
  const normal = unit(cross(minus(b, a), along));
  const inPlane = cross(normal, along);
  const [cos, sin] = [Math.cos(torsion * units.degree), Math.sin(torsion * units.degree)];
  const [ahead, out] = [-bond * Math.cos(angle), bond * Math.sin(angle)];
  return c.map((value, k) => value + ahead * along[k] + out * (cos * inPlane[k] + sin * normal[k]));
}

/**
 * A molecule from the rows of a Z-matrix, counted from 0: [symbol, c, bond, b, angle, a, torsion], in Å and degrees.
 * The first three rows leave out what they have no atoms for.
 */
export function fromZMatrix(rows) {
  const positions = [];
  for (const [, c, bond, b, angle = 90, a, torsion = 0] of rows) {
    const place =
      c === undefined
        ? [0, 0, 0]
        : attach(
            positions[a] ?? [0, 1, 1],
            positions[b] ?? [0, 0, 1],
            positions[c],
            bond,
            torsion,
            angle * units.degree,
          );
    positions.push(place);
  }
  return new Molecule({ symbols: rows.map(([symbol]) => symbol), positions });
}
