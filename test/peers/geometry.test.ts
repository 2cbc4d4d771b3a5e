import {
  angleGradient,
  dihedralGradient,
  distanceGradient,
  getSymmetry,
  measurePath,
  rmsd,
  writeXyz,
} from "birkhoff";
import { expect, test } from "vitest";
import { expectNear } from "../support/checks.js";
import { data, python } from "../support/peers.js";
import { rattled, shuffled, tumbled } from "../support/structures.js";

test("values, derivatives and RMSD equal ASE's", () => {
  const frames = data("reactions/03_cope.trj");
  const program = `
from ase.build import minimize_rotation_and_translation
from ase.geometry import get_angles_derivatives, get_dihedrals_derivatives, get_distances_derivatives
path = frames(given)
def of(atoms):
    a, b, c, d = atoms.positions[[1, 5, 9, 12]]
    row = lambda vector: np.array([vector])
    fitted = atoms.copy()
    minimize_rotation_and_translation(path[0], fitted)
    return [atoms.get_distance(1, 5), np.radians(atoms.get_angle(1, 5, 9)), np.radians(atoms.get_dihedral(1, 5, 9, 12)),
        get_distances_derivatives(row(b - a)), np.radians(get_angles_derivatives(row(a - b), row(c - b))),
        np.radians(get_dihedrals_derivatives(row(b - a), row(c - b), row(d - c))),
        np.sqrt(((fitted.positions - path[0].positions) ** 2).sum(1).mean())]
answer([of(atoms) for atoms in path])`;
  const values = measurePath(frames, [
    [1, 5],
    [1, 5, 9],
    [1, 5, 9, 12],
  ]);
  const ours = frames.map((frame, k) => {
    const [a, b, c, d] = [1, 5, 9, 12].map((index) => frame.atoms[index]);
    return [
      values[k],
      distanceGradient(a, b),
      angleGradient(a, b, c),
      dihedralGradient(a, b, c, d),
      rmsd(frame, frames[0], { useMasses: false }),
    ];
  });
  expectNear(ours, python(program, writeXyz(frames)), 1e-10);
});

const labelled = [
  ...data("point-groups/sym_molecules.xyz").map((frame) => [frame.title, frame]),
  ...["c60", "b12h12"].map((name) => ["Ih", data(`point-groups/${name}.xyz`)[0]]),
];

test.each(labelled)("%s is found as given, and when rotated, shuffled and disturbed", (symbol, molecule) => {
  const variants = [
    molecule,
    ...[1, 2, 3, 4, 5].map((seed) =>
      rattled(tumbled(shuffled(molecule, seed), seed), seed > 3 ? 0.02 : 0.01, seed),
    ),
  ];
  expect(variants.map((variant) => getSymmetry(variant).symbol)).toEqual(variants.map(() => symbol));
});
