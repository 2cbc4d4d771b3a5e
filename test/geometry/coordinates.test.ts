import * as birkhoff from "birkhoff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { centralDifferences, expectError, expectNear } from "../support/checks.js";
import { chain, fcc, moved, rattled, ring, tumbled } from "../support/structures.js";

const { Molecule, angle, dihedral, distance, measurePath, setAngle, setDihedral, setDistance, subAngles } =
  birkhoff;
const carbons = (...positions) => new Molecule({ symbols: positions.map(() => "C"), positions });
const changed = (after, before) =>
  after.atoms
    .filter((atom, k) => String(atom.position) !== String(before.atoms[k].position))
    .map(({ index }) => index);
const shape = (molecule, indices) =>
  indices.flatMap((i) =>
    indices.filter((j) => j < i).map((j) => distance(molecule.atoms[i], molecule.atoms[j])),
  );

describe.each([
  ["distance", [2, 3], [3, 11, 12, 13]],
  ["angle", [1, 2, 3], [3, 11, 12, 13]],
  ["dihedral", [1, 2, 3, 11], [11, 12, 13]],
])("%s", (name, indices, fragment) => {
  const [measure, gradient, set] = [
    name,
    `${name}Gradient`,
    `set${name[0].toUpperCase()}${name.slice(1)}`,
  ].map((key) => birkhoff[key]);
  const of = (molecule) => indices.map((index) => molecule.atoms[index]);
  const forAll = (check) =>
    fc.assert(
      fc.property(fc.nat(), fc.double({ min: 0.1, max: 3, noNaN: true }), (seed, value) =>
        check(rattled(butane(70), 0.1, seed), value, seed),
      ),
      { seed: 1, numRuns: 40 },
    );

  test("does not change under rigid motion, and the batch form agrees", () =>
    forAll((molecule, _, seed) => {
      const value = measure(...of(molecule));
      expectNear(
        measurePath([molecule, tumbled(molecule, seed)], [indices, indices]),
        [value, value, value, value],
        1e-13,
      );
    }));

  test("has the gradient of finite differences", () =>
    forAll((molecule) => {
      const points = of(molecule).flatMap(({ position }) => position);
      const at = (positions) => measure(...new Molecule({ numbers: indices.map(() => 6), positions }).atoms);
      expectNear(gradient(...of(molecule)), centralDifferences(at, points), 1e-8);
    }));

  test("is set by moving the smaller fragment rigidly, whichever way round it is named", () =>
    forAll((before, value, seed) => {
      const molecule = Object.assign(before.copy(), { bonds: butane(70).bonds });
      set(...(seed % 2 ? of(molecule) : of(molecule).reverse()), value);
      expectNear(measure(...of(molecule)), value, 1e-13);
      expect(changed(molecule, before)).toEqual(fragment);
      expectNear(shape(molecule, fragment), shape(before, fragment), 1e-13);
    }));

  test("is shared equally by the outer atoms in a ring, and without adjustmol", () => {
    const first = indices.map((_, k) => k);
    for (const [before, options] of [
      [ring(), {}],
      [chain(6), { adjustmol: false }],
    ]) {
      const molecule = before.copy();
      set(...molecule.atoms.slice(0, first.length), 1.3, options);
      expectNear(measure(...molecule.atoms.slice(0, first.length)), 1.3, 1e-13);
      const [a, b] = changed(molecule, before);
      const travel = (k) =>
        Math.hypot(
          ...molecule.atoms[k].position.map((value, axis) => value - before.atoms[k].position[axis]),
        );
      expect(changed(molecule, before)).toEqual([0, first.length - 1]);
      expectNear(travel(a), travel(b), 1e-13);
    }
  });

  test("can be set in the middle of a chain of 100,000 atoms", () => {
    const { atoms } = chain(100_000);
    const named = atoms.slice(50_010, 50_010 + indices.length);
    const tail = distance(atoms[50_020], atoms[99_999]);
    set(...named, 2);
    expectNear([measure(...named), distance(atoms[50_020], atoms[99_999])], [2, tail], 1e-9);
  });
});

test("a dihedral has IUPAC's sign, and its outer atoms can be inferred", () => {
  expect(dihedral(...carbons([1, 0, 0], [0, 0, 0], [0, 0, 1], [0, 1, 1]).atoms)).toBe(Math.PI / 2);
  const molecule = butane(300);
  const [, b, c, d] = molecule.atoms;
  const bond = molecule.bonds.find(({ a1, a2 }) => a1 === b && a2 === c);
  expectNear(
    [dihedral(b, c), dihedral(bond), dihedral(c, d)],
    [300, 300, 60].map((degrees) => (degrees * Math.PI) / 180),
    1e-13,
  );
  setDihedral(bond, -1);
  setDihedral(c, d, 2, { adjustmol: true });
  expectNear([dihedral(b, c), dihedral(c, d)], [2 * Math.PI - 1, 2], 1e-13);
});

test("angles keep their precision near 0 and π, and can be set to and from a line", () => {
  expect(angle(...carbons([1, 0, 0], [0, 0, 0], [2, 2e-13, 0]).atoms) / 1e-13).toBeCloseTo(1, 12);
  expectNear(angle(...carbons([1, 0, 0], [0, 0, 0], [-1, 1e-11, 0]).atoms), Math.PI - 1e-11, 1e-15);
  expect(dihedral(...carbons([1, 0, 0], [0, 0, 0], [0, 0, 1], [1, 1e-13, 1]).atoms) / 1e-13).toBeCloseTo(
    1,
    12,
  );
  expect(dihedral(...carbons([1, 0, 0], [0, 0, 0], [0, 0, 1], [1, -1e-20, 1]).atoms)).toBe(0);
  const { atoms } = tumbled(chain(3), 4);
  for (const theta of [Math.PI, 2, Math.PI - 1e-12, 1]) {
    setAngle(...atoms, theta);
    expectNear(angle(...atoms), theta, 1e-14);
  }
});

test("a setter moves the larger side if the smaller is frozen", async () => {
  const molecule = butane(180);
  molecule.atoms[12].frozen = true;
  setDistance(molecule.atoms[2], molecule.atoms[3], 2);
  expect(changed(molecule, butane(180))).toHaveLength(10);
  molecule.atoms[0].frozen = true;
  await expectError(
    () => setDistance(molecule.atoms[2], molecule.atoms[3], 1),
    "InputError",
    /C2–C3 cannot be set without moving frozen/,
  );
});

test("measuring can use the nearest image", () => {
  const crystal = moved(fcc(["Cu"], 4, [2, 2, 2]), 1, [8, -16, 0]);
  expectNear(distance(crystal.atoms[0], crystal.atoms[1], { nearestImage: true }), Math.sqrt(8), 1e-13);
  expectNear(measurePath([crystal], [[0, 1, 2]], { nearestImage: true }), Math.PI / 3, 1e-13);
});

test("bonds follow covalent radii, also across a cell, and keep their orders in a copy", () => {
  expect(fcc(["Cu"], 3.6, [3, 3, 3]).atoms.every((atom) => atom.bondedAtoms.length === 12)).toBe(true);
  const molecule = butane(60);
  molecule.addBond(2, 1, 2);
  expect(
    molecule
      .copy()
      .bonds.map(({ order }) => order)
      .sort(),
  ).toEqual([...new Array(12).fill(1), 2]);
  expect(molecule.findBonds({ tolerance: -0.5 })).toEqual([]);
});

test("superposition undoes a rigid motion, but not a reflection, and weights by mass", () => {
  const molecule = butane(60);
  expectNear(birkhoff.superpose(tumbled(molecule, 1), molecule).positions, molecule.positions, 1e-13);
  expectNear(birkhoff.rmsd(tumbled(chain(2), 2), chain(2)), 0, 1e-14);
  expect(
    birkhoff.rmsd(Object.assign(molecule.copy(), { positions: molecule.positions.map((x) => -x) }), molecule),
  ).toBeGreaterThan(0.3);
  const pair = (length) =>
    new Molecule({ symbols: ["X", "X"], masses: [1, 3], positions: [0, 0, 0, length, 0, 0] });
  expectNear(
    [{}, { useMasses: false }, { superpose: false }].map((options) =>
      birkhoff.rmsd(pair(1), pair(2), options),
    ),
    [Math.sqrt(3) / 4, 0.5, Math.sqrt(0.75)],
    1e-14,
  );
});

test("the vector helpers have their closed forms", () => {
  const { apply4x4Transform, improperAxisFromMatrix, normalized, perpendicular, safeArccos } = birkhoff;
  expectNear(
    [
      normalized([3, 4]),
      normalized([0, 0, 0]),
      perpendicular([0, 0, 2])[2],
      safeArccos(1 + 1e-12),
      safeArccos(-1 - 1e-12),
    ],
    [0.6, 0.8, 0, 0, 0, 0, 0, Math.PI],
    1e-15,
  );
  expectNear(
    [subAngles(0.1, 6.2), subAngles(Math.PI, 0), subAngles(1e-20, 0)],
    [2 * Math.PI - 6.1, -Math.PI, 1e-20],
    1e-15,
  );
  const quarterTurn = [
    [0, -1, 0, 5],
    [1, 0, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ];
  expect([apply4x4Transform(quarterTurn, [1, 0, 0]), apply4x4Transform(quarterTurn, [[0, 1, 2]])]).toEqual([
    [5, 1, 0],
    [[4, 0, 2]],
  ]);
  expectNear(improperAxisFromMatrix([0, -1, 0, 1, 0, 0, 0, 0, -1]), [Math.PI / 2, 0, 0, 1], 1e-15);
  expectNear(improperAxisFromMatrix([1, 0, 0, 0, -1, 0, 0, 0, 1]), [0, 0, 1, 0], 1e-15);
});

const straight = carbons([0, 1, 0], [0, 0, 0], [1.5, 0, 0], [3, 0, 0]);

test.each([
  [() => dihedral(...straight.atoms), /C0–C1–C2–C3 is not defined: C1, C2, C3 are collinear/],
  [() => measurePath([chain(4), straight], [[0, 1, 2, 3]]), /In frame 1, the dihedral/],
  [() => birkhoff.angleGradient(...straight.atoms.slice(1)), /gradient of the angle.*collinear/],
  [() => distance(straight.atoms[0], chain(2).atoms[1]), /C0 and C1 belong to different molecules/],
  [() => angle(straight.atoms[0], straight.atoms[1], straight.atoms[0]), /C0 appears twice/],
  [() => distance(0, 1), /must be an atom/],
  [() => dihedral(...chain(3).atoms.slice(0, 2)), /C0 has no other neighbour/],
  [() => setAngle(...chain(3).atoms, 109.5), /units.degree/],
  [() => birkhoff.perpendicular([0, 0, 0]), /zero vector/],
  [() => birkhoff.safeArccos(1.5), /too far outside/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));
