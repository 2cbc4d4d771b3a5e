import { Molecule, SymmetryElement, getSymmetry } from "birkhoff";
import { expect, test } from "vitest";
import { expectError, expectNear } from "../support/checks.js";
import { fcc, moved, particle, rattled, shuffled, tumbled } from "../support/structures.js";

/** Rodrigues's rotation by a 1/n turn, as a function of a point. */
function turn(n, axis = [0, 0, 1]) {
  const u = axis.map((value) => value / Math.hypot(...axis));
  const [cos, sin] = [Math.cos((2 * Math.PI) / n), Math.sin((2 * Math.PI) / n)];
  return (p) => {
    const along = (1 - cos) * (u[0] * p[0] + u[1] * p[1] + u[2] * p[2]);
    return p.map(
      (value, k) =>
        cos * value +
        sin * (u[(k + 1) % 3] * p[(k + 2) % 3] - u[(k + 2) % 3] * p[(k + 1) % 3]) +
        along * u[k],
    );
  };
}

const flat = ([x, y, z]) => [x, y, -z];
const upright = ([x, y, z]) => [x, -y, z];
const invert = (p) => p.map((value) => -value);
const side = turn(2, [1, 0, 0]);
const improper = (n) => (p) => flat(turn(n)(p));
const T = [turn(2), turn(3, [1, 1, 1])];
const [O, I] = [
  [...T, turn(4)],
  [...T, turn(5, [0, 1, (1 + Math.sqrt(5)) / 2])],
];

const GROUPS = [
  ["C1", 1, []],
  ["Cs", 2, [flat]],
  ["Ci", 2, [invert]],
  ...[2, 3, 4, 5, 6, 7, 8].flatMap((n) => [
    [`C${n}`, n, [turn(n)]],
    [`C${n}v`, 2 * n, [turn(n), upright]],
    [`C${n}h`, 2 * n, [turn(n), flat]],
    [`S${2 * n}`, 2 * n, [improper(2 * n)]],
    [`D${n}`, 2 * n, [turn(n), side]],
    [`D${n}h`, 4 * n, [turn(n), side, flat]],
    [`D${n}d`, 4 * n, [improper(2 * n), side]],
  ]),
  ["T", 12, T],
  ["Th", 24, [...T, invert]],
  ["Td", 24, [...T, improper(4)]],
  ["O", 24, O],
  ["Oh", 48, [...O, invert]],
  ["I", 60, I],
  ["Ih", 120, [...I, invert]],
];

/** The orbits of four points in general positions, each of another element. */
function generated(generators) {
  const seeds = { C: [4.1, 0.9, 1.7], N: [1.3, 6.2, -2.9], O: [-5.3, 2.1, 7.4], F: [8.8, -4.4, 0.9] };
  const orbits = Object.entries(seeds).flatMap(([symbol, seed]) => {
    const orbit = [seed];
    for (const point of orbit)
      for (const image of generators.map((apply) => apply(point))) {
        if (orbit.every((known) => Math.hypot(...known.map((value, k) => value - image[k])) > 1e-6))
          orbit.push(image);
      }
    return orbit.map((position) => ({ symbol, position }));
  });
  return shuffled({ atoms: orbits }, 1);
}

test.each(GROUPS)(
  "%s is found in a turned and noisy structure, and made exact",
  (symbol, order, generators) => {
    const molecule = rattled(tumbled(generated(generators), order), 0.01);
    const symmetry = getSymmetry(molecule);
    expect([symmetry.symbol, symmetry.elems.length]).toEqual([symbol, order]);
    const exact = symmetry.getSymmetrizedCoords();
    expectNear(
      symmetry.rms,
      Math.sqrt(
        exact.reduce((sum, value, k) => sum + (value - molecule.positions[k]) ** 2, 0) / molecule.atomCount,
      ),
      1e-6,
    );
    expect(getSymmetry(Object.assign(molecule, { positions: exact }), { tolerance: 1e-9 }).symbol).toBe(
      symbol,
    );
  },
);

const triatomic = (symbols, bend) =>
  tumbled(new Molecule({ symbols: [...symbols], positions: [-1.2, 0, 0, 0, bend, 0, 1.2, 0, 0] }), 3);

test("atoms, and linear and nearly linear molecules, follow the one tolerance", () => {
  const group = (molecule, tolerance) => getSymmetry(molecule, { tolerance }).symbol;
  expect([group(particle([1, 2, 3])), group(triatomic("OCO", 0)), group(triatomic("OCS", 0))]).toEqual([
    "Kh",
    "Dinfh",
    "Cinfv",
  ]);
  expect([0.1, 0.02, 1e-6].map((tolerance) => group(triatomic("OCO", 0.03), tolerance))).toEqual([
    "Dinfh",
    "C2v",
    "C2v",
  ]);
  expect(group(triatomic("OCS", 0.1))).toBe("Cs");
});

test("a nearly spherical molecule is not taken for a spherical one", () => {
  const octahedron = new Molecule({
    symbols: [..."FFFFFF"],
    positions: [0, 0, 1.6, 0, 0, -1.6, 1.6, 0, 0, -1.6, 0, 0, 0, 1.6, 0, 0, -1.6, 0],
  });
  const stretched = tumbled(moved(moved(octahedron, 0, [0, 0, 0.02]), 1, [0, 0, -0.02]), 1);
  expect([0.1, 0.01].map((tolerance) => getSymmetry(stretched, { tolerance }).symbol)).toEqual(["Oh", "D4h"]);
  expect(getSymmetry(fcc(["Cu"], 3.6, [8, 8, 8], false)).symbol).toBe("Td");
});

test("with noise as large as the tolerance, the answer is still a group", () => {
  for (let seed = 0; seed < 10; seed++) {
    const molecule = rattled(generated([...O, invert]), 0.038, seed);
    const symmetry = getSymmetry(molecule);
    expect(48 % symmetry.elems.length).toBe(0);
    molecule.positions = symmetry.getSymmetrizedCoords();
    expect(getSymmetry(molecule, { tolerance: 1e-8 }).symbol).toBe(symmetry.symbol);
  }
});

test("one element gives its axis, and makes only its own symmetry exact", async () => {
  const molecule = rattled(generated([turn(3), upright]), 0.01);
  const symmetry = getSymmetry(molecule);
  const exactly = (symbol) => {
    const positions = symmetry.getSymmetrizedCoords(
      symmetry.elems.find((element) => element.symbol === symbol),
    );
    return getSymmetry(Object.assign(molecule.copy(), { positions }), { tolerance: 1e-8 }).symbol;
  };
  expect(["C1", "C3", "Cs"].map(exactly)).toEqual(["C1", "C3", "Cs"]);
  expectNear(
    symmetry.elems
      .slice(1)
      .map((element) => Math.abs(element.getAxis()[2]) - Number(element.symbol === "C3")),
    [0, 0, 0, 0, 0],
    5e-3,
  );
  await expectError(() => symmetry.elems[0].getAxis(), "InputError", /no axis/);
  await expectError(
    () => new SymmetryElement("C2", [2, 0, 0, 0, 1, 0, 0, 0, 1]),
    "InputError",
    /not orthonormal/,
  );
});
