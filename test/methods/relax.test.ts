import { Molecule, emt, lennardJones, relax, units } from "birkhoff";
import { expect, test } from "vitest";
import { counting, expectNear } from "../support/checks.js";
import { adatomHop, deformed, fcc, rattled } from "../support/structures.js";

const octahedron = () =>
  rattled(
    new Molecule({
      symbols: new Array(6).fill("Ar"),
      positions: [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
    }),
    0.1,
  );

test("LJ6 reaches its known minimum", async () => {
  const potential = counting(lennardJones());
  const result = await relax(octahedron(), { potential, tolerance: 1e-8 });
  expect(result).toMatchObject({ converged: true, forceCalls: potential.calls });
  expectNear(result.energy, -12.712062, 1e-6);
});

test("a slab's frozen layer stays, and the other forces vanish", async () => {
  const [slab] = adatomHop();
  const { molecule } = await relax(slab, { potential: emt() });
  expect(molecule.positions.slice(0, 27)).toEqual(slab.positions.slice(0, 27));
  expectNear(emt().evaluate(molecule).forces.slice(27), new Array(57).fill(0), 1e-3);
});

test.each([false, true])(
  "under a pressure a strained crystal's stress becomes that pressure (an atom frozen: %s)",
  async (frozen) => {
    const crystal = deformed(
      rattled(fcc(["Cu", "Au"], 3.8, [2, 2, 2]), 0.05),
      [1.03, 0.04, 0, 0, 0.98, 0, 0.02, 0, 1],
    );
    crystal.atoms[0].frozen = frozen;
    const p = 5 * units.GPa;
    const { molecule, converged } = await relax(crystal, { potential: emt(), pressure: p, tolerance: 1e-5 });
    expect(converged).toBe(true);
    expectNear(emt().evaluate(molecule).stress, [-p, 0, 0, 0, -p, 0, 0, 0, -p], 1e-5);
  },
);

test("a potential that fails once gets a shorter step", async () => {
  let calls = 0;
  const potential = {
    evaluate: (molecule) =>
      ++calls === 3 ? Promise.reject(new Error("no SCF")) : lennardJones().evaluate(molecule),
  };
  expect((await relax(octahedron(), { potential })).converged).toBe(true);
});

test("a spent budget is not convergence", async () => {
  expect(await relax(octahedron(), { potential: lennardJones(), maxForceCalls: 4 })).toMatchObject({
    converged: false,
    forceCalls: 4,
  });
});
