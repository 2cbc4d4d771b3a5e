import { Molecule, element, units } from "birkhoff";
import { expect, test } from "vitest";
import { expectError } from "../support/checks.js";

const water = () =>
  new Molecule({ symbols: ["O", "h", "H"], positions: [0, 0, 0, 0.96, 0, 0, -0.24, 0.93, 0] });

test("an atom is a view of its molecule's arrays", () => {
  const molecule = water();
  molecule.atoms[1].position = [1, 2, 3];
  molecule.atoms[2].frozen = true;
  molecule.positions[0] = 7;
  expect([...molecule.positions.slice(3, 6)]).toEqual([1, 2, 3]);
  expect([...molecule.frozen]).toEqual([0, 0, 0, 0, 0, 0, 1, 1, 1]);
  expect(molecule.atoms[0]).toMatchObject({ symbol: "O", mass: 15.999, position: [7, 0, 0] });
});

test("a copy shares nothing", () => {
  const molecule = water();
  molecule.columns.set("charge", { type: "R", width: 1, values: Float64Array.of(-2, 1, 1) });
  const copy = molecule.copy();
  copy.positions[0] = copy.masses[0] = copy.frozen[0] = copy.columns.get("charge").values[0] = 1;
  expect([
    molecule.positions[0],
    molecule.masses[0],
    molecule.frozen[0],
    molecule.columns.get("charge").values[0],
  ]).toEqual([0, 15.999, 0, -2]);
});

test("the units follow from the constants of CODATA 2014", () => {
  const [charge, amu, avogadro] = [1.6021766208e-19, 1.66053904e-27, 6.022140857e23];
  expect(units.fs).toBeCloseTo(1e-5 * Math.sqrt(charge / amu), 14);
  expect(units.GPa).toBeCloseTo(1e-21 / charge, 14);
  expect(units.kcalPerMol).toBeCloseTo(4184 / charge / avogadro, 14);
  expect(element("AU")).toEqual(element(79));
});

test.each([
  [{ symbols: ["Qq"], positions: [0, 0, 0] }, /Atom 0 is "Qq", which is no element/],
  [{ symbols: ["H"], positions: [0, 0] }, /must hold 3 numbers, but its length is 2/],
  [{ symbols: ["H"], positions: [0, NaN, 0] }, /Element 1 of positions.*NaN/],
  [{ symbols: ["H"], positions: [0, 0, 0], cell: [1, 0, 0, 2, 0, 0, 0, 0, 1] }, /cell is singular/],
  [{ symbols: ["H"], positions: [0, 0, 0], pbc: true }, /periodic but has no cell/],
  [{ symbols: ["H"], position: [0, 0, 0] }, /no option "position"/],
])("refuses %j", (init, message) => expectError(() => new Molecule(init), "InputError", message));
