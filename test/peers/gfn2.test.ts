import { Molecule, gfn2, readXyz } from "birkhoff";
import { xtb } from "birkhoff/node";
import { expect, test } from "vitest";
import { expectNear } from "../support/checks.js";
import { diatomics, distortions, organicFrames, referenceCases } from "../support/gfn2-sets.js";
import { BOHR, HARTREE, libxtb } from "../support/libxtb.js";
import { alanineHelix } from "../support/molecules.js";
import { tumbled } from "../support/structures.js";

function expectSame(ours, theirs) {
  expectNear(ours.energy, theirs.energy, 1e-7 * HARTREE);
  expectNear(ours.forces, theirs.forces, (1e-6 * HARTREE) / BOHR);
}

test.each(referenceCases())(
  "$name has xtb's results",
  ({ molecule, energy, gradient, charges, dipole, bond_orders: orders }) => {
    const ours = gfn2().evaluate(molecule);
    expectSame(ours, {
      energy: energy * HARTREE,
      forces: gradient.flat().map((value) => (-value * HARTREE) / BOHR),
    });
    expectNear(
      [
        ours.charges,
        ours.dipole.map((value) => value / BOHR),
        orders.map(([i, j]) => ours.bondOrders[i * molecule.atomCount + j]),
      ],
      [charges, dipole, orders.map(([, , order]) => order)],
      2e-5,
    );
  },
);

test("the hydride and the fluoride of every element equal libxtb's, but for a lower solution of MoH", () => {
  const molecules = diatomics();
  libxtb(molecules).forEach((theirs, k) => {
    const ours = gfn2().evaluate(molecules[k]);
    if (molecules[k].name === "MoH") expect(ours.energy).toBeLessThan(theirs.energy + 1e-7 * HARTREE);
    else expectSame(ours, theirs);
  });
});

test("every organic frame, and peptides with a wide and a narrow gap, equal libxtb's", () => {
  const molecules = [...organicFrames(), ...[4, 10].map((residues) => tumbled(alanineHelix(residues), 1))];
  libxtb(molecules).forEach((theirs, k) => expectSame(gfn2().evaluate(molecules[k]), theirs));
});

test("on 1,000 distortions the SCF converges wherever libxtb's does, to the same solution", () => {
  const molecules = distortions(1000);
  const answers = libxtb(molecules);
  expect(answers.filter(Boolean).length).toBeGreaterThan(990);
  answers.forEach((theirs, k) => theirs && expectSame(gfn2().evaluate(molecules[k]), theirs));
});

test("the program xtb takes a file's charge and spin too, and counts a lanthanide's electrons as it should", async () => {
  const [triplet] = readXyz("2\ncharge=1 multiplicity=3\nO 0 0 0\nH 0.6 0.5 0.7\n");
  const ytterbium = new Molecule({ symbols: ["Yb", "F"], positions: [0, 0, 0, 1.2, 1.1, 1.1] });
  for (const molecule of [triplet, ytterbium])
    expectNear((await xtb().evaluate(molecule)).energy, gfn2().evaluate(molecule).energy, 1e-4);
  expectNear((await xtb({ spin: 0 }).evaluate(ytterbium)).energy, gfn2().evaluate(ytterbium).energy, 1e-4);
});
