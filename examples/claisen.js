// The Claisen rearrangement of allyl vinyl ether to 4-pentenal, built from bond lengths and angles.
import { DistanceConstraint, gfn2, relax } from "birkhoff";
import { fromZMatrix } from "./z-matrix.js";

/** C0=C1–O2–C3–C4=C5, folded towards a chair. */
// prettier-ignore
const ETHER = [
  ["C"], ["C", 0, 1.33], ["O", 1, 1.36, 0, 123], ["C", 2, 1.43, 1, 115, 0, -110],
  ["C", 3, 1.5, 2, 112, 1, 65], ["C", 4, 1.33, 3, 124, 2, -110],
  ["H", 0, 1.08, 1, 121, 2, 0], ["H", 0, 1.08, 1, 120, 2, 180], ["H", 1, 1.09, 0, 122, 2, 180],
  ["H", 3, 1.1, 2, 108, 4, 120], ["H", 3, 1.1, 2, 108, 4, 240], ["H", 4, 1.09, 3, 116, 5, 180],
  ["H", 5, 1.08, 4, 121, 3, 0], ["H", 5, 1.08, 4, 121, 3, 180],
];

async function relaxed(molecule) {
  return (await relax(molecule, { potential: gfn2() })).molecule;
}

/** Both ends, relaxed. The product is made by drawing C0 to C5 and O2 away from C3, a little at a time. */
export async function claisen() {
  let molecule = fromZMatrix(ETHER);
  const reactant = await relaxed(molecule);
  for (const [forming, breaking] of [
    [3, 1.5],
    [2.4, 1.8],
    [1.9, 2.2],
    [1.55, 2.9],
  ]) {
    const { atoms } = molecule;
    molecule.constraints = [
      new DistanceConstraint(atoms[0], atoms[5], { value: forming }),
      new DistanceConstraint(atoms[2], atoms[3], { value: breaking }),
    ];
    molecule = await relaxed(molecule);
  }
  molecule.constraints = [];
  return [reactant, await relaxed(molecule)];
}
