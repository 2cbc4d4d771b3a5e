import { Molecule, buckingham, eam, emt, lennardJones, morse, muellerBrown } from "birkhoff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { centralDifferences, expectError, expectNear } from "../support/checks.js";
import { deformed, fcc, moved, particle, rattled } from "../support/structures.js";
import { toy, toyEam } from "../support/toy-eam.js";

const MORSE = { depth: 0.34, alpha: 1.36, r0: 2.87, cutoff: 6.1 };
const BUCKINGHAM = { a: 9000, rho: 0.27, c: 60, cutoff: 6.1 };
const makers = {
  emt,
  lj: () => lennardJones({ epsilon: 0.4, sigma: 2.3, cutoff: 6.1 }),
  morse: () => morse(MORSE),
  buckingham: () => buckingham(BUCKINGHAM),
  "eam/alloy": () => eam(toyEam("alloy")),
  "eam/fs": () => eam(toyEam("fs")),
};
const SHEAR = [1, 0.1, 0, 0.2, 1, 0.05, -0.1, 0, 1.02];
const alloy = (cells = [1, 1, 2], pbc = true) =>
  rattled(deformed(fcc(["Cu", "Ag", "Cu"], 3.8, cells, pbc), SHEAR), 0.1);
const dimer = (r, symbols = ["Cu", "Cu"]) => new Molecule({ symbols, positions: [0, 0, 0, 0, r, 0] });

describe.each(Object.entries(makers))("%s", (_, make) => {
  const potential = make();

  test.each([true, false, [true, false, true]])(
    "forces are minus the energy's gradient, with pbc %j",
    (pbc) => {
      const molecule = alloy(undefined, pbc);
      const energyAt = (positions) =>
        -potential.evaluate(Object.assign(molecule.copy(), { positions })).energy;
      expectNear(potential.evaluate(molecule).forces, centralDifferences(energyAt, molecule.positions), 1e-6);
    },
  );

  test("stress is the energy's derivative in strain, over the volume", () => {
    const molecule = alloy();
    const volume = 2 * 3.8 ** 3 * (1.02 - 0.1 * (0.2 * 1.02 + 0.005));
    const energyAt = (m) => potential.evaluate(deformed(molecule, m)).energy / volume;
    expectNear(
      potential.evaluate(molecule).stress,
      centralDifferences(energyAt, [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-6),
      1e-7,
    );
  });

  test("a cell smaller than the cutoff has the energy of its supercell, an atom", () => {
    const primitive = new Molecule({
      symbols: ["Cu"],
      positions: [9, -20, 3],
      cell: [0, 1.8, 1.8, 1.8, 0, 1.8, 1.8, 1.8, 0],
    });
    expectNear(
      potential.evaluate(primitive).energy,
      potential.evaluate(fcc(["Cu"], 3.6, [4, 4, 5])).energy / 320,
      1e-10,
    );
  });

  test("no bit of an answer depends on the calls before it", () => {
    const cases = fc.tuple(
      fc.nat(),
      fc.constantFrom(0, 0.02, 0.3),
      fc.constantFrom(1, 1.004, 1.1),
      fc.boolean(),
    );
    const molecules = fc.sample(cases, { seed: 3, numRuns: 24 }).map(([seed, noise, stretch, pbc]) => {
      const strained = deformed(alloy([3, 3, 3], pbc), [stretch, 0, 0, 0, 1, 0, 0, 0, 1]);
      return moved(rattled(strained, noise, seed), seed % 50, [seed % 3, 0.9, 0.4]);
    });
    const inSequence = molecules.map((molecule) => potential.evaluate(molecule));
    molecules.forEach((molecule, k) => {
      // Only the last few neighbour lists are kept, so other potentials push this one's out.
      for (let other = 0; other < 8; other++) lennardJones().evaluate(dimer(1));
      expect(potential.evaluate(molecule)).toEqual(inSequence[k]);
    });
  });
});

test("pair potentials have their closed forms, shifted to zero at the cutoff", () => {
  expectNear(lennardJones({ epsilon: 2, sigma: 3 }).evaluate(dimer(3 * 2 ** (1 / 6))).energy, -2, 1e-14);
  const closed = (r) => MORSE.depth * ((1 - Math.exp(-MORSE.alpha * (r - MORSE.r0))) ** 2 - 1);
  for (const r of [0.5, 2.87, 4, 6.09])
    expectNear(
      morse(MORSE).evaluate(dimer(r)).energy,
      closed(r) - closed(6.1),
      1e-12 * Math.max(1, closed(r)),
    );
  expect(morse(MORSE).evaluate(dimer(6.11)).energy).toBe(0);
});

test("EAM files of each kind give the functions that they tabulate", () => {
  const r = 2.437;
  const mixed = (b) =>
    toy.embed(0)(toy.density(1, 0)(r)) + toy.embed(1)(toy.density(0, b)(r)) + toy.pair(1)(r);
  expectNear(eam(toyEam("alloy")).evaluate(dimer(r, ["Ag", "Cu"])).energy, mixed(0), 1e-9);
  expectNear(eam(toyEam("fs")).evaluate(dimer(r, ["Ag", "Cu"])).energy, mixed(1), 1e-9);
  const single = 2 * toy.embed(0)(toy.density(0, 0)(r)) + (27.2 * 0.529 * toy.charge(r) ** 2) / r;
  expectNear(eam(toyEam("funcfl")).evaluate(dimer(r)).energy, single, 1e-9);
});

test("Müller–Brown has its published deepest minimum", () => {
  const { energy, forces } = muellerBrown().evaluate(particle([-0.558224, 1.441726, 0]));
  expectNear(energy, -146.6995, 1e-4);
  expectNear(forces, [0, 0, 0], 5e-3);
});

test.each([
  [() => emt().evaluate(dimer(2, ["Cu", "Fe"])), /atom 1 is Fe, for which EMT has no parameters/],
  [() => emt().evaluate(dimer(0)), /atoms 0 \(Cu\) and 1 \(Cu\) are coincident/],
  [() => emt().evaluate(moved(dimer(2), 1, [NaN])), /x of atom 1 is NaN/],
  [() => emt().evaluate(fcc(["Cu"], 0.01, [1, 1, 1])), /too many neighbours/],
  [() => emt().evaluate(moved(fcc(["Cu"], 3.6, [1, 1, 1]), 0, [1e7])), /too far away/],
  [() => lennardJones().evaluate(fcc(["Ar"], 1.5, [1, 1, 1])), /needs a cutoff/],
  [() => morse({ depth: 1, alpha: -1, r0: 1 }), /alpha must be a positive number/],
  [() => lennardJones({ eps: 1 }), /no option "eps"/],
  [() => muellerBrown().evaluate(dimer(1)), /exactly one/],
  [
    () => eam(toyEam("alloy").slice(0, 200_000), { name: "cut.eam" }),
    /cut.eam, line \d+: .*(ends before|not a finite)/,
  ],
  [() => eam(toyEam("fs").replace(/\n-1\.\d+e\+0\n/, "\noops\n")), /line \d+: .* is "oops"/],
  [() => eam("3\n\nH 0 0 0\nH 0 0 1\nH 0 0 2\n"), /Is this an EAM file/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));

test("Buckingham's energy is its formula, and a pair past its inner maximum is refused", async () => {
  const { a, rho, c } = BUCKINGHAM;
  const formula = (r) => a * Math.exp(-r / rho) - c / r ** 6;
  const top = Array.from({ length: 2000 }, (_, k) => (k + 1) / 1000).reduce((x, y) =>
    formula(y) > formula(x) ? y : x,
  );
  const potential = buckingham({ a, rho, c });
  for (const r of [top + 0.002, 3.3]) expectNear(potential.evaluate(dimer(r)).energy, formula(r), 1e-10);
  await expectError(() => potential.evaluate(dimer(top - 0.002)), "PotentialError", /inner maximum/);
  await expectError(() => buckingham({ a: 1, rho, c }), "InputError", /attracts at every distance/);
});
