import { emt, findBarrier, findMechanism, gfn2, relax, units, vibrations } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { particle, random } from "../support/structures.js";

/** A potential whose energy and forces are off by these factors, and carry noise of this size. */
function distorted(inner, energyFactor, forceFactor, noise = 0, seed = 1) {
  const next = random(seed);
  const jitter = (size) => size * (2 * next() - 1);
  return {
    evaluate(molecule) {
      const { energy, forces } = inner.evaluate(molecule);
      return {
        energy: energyFactor * energy + jitter(noise),
        forces: forces.map((force) => forceFactor * force + jitter(10 * noise)),
      };
    },
  };
}

const complaints = ({ warnings }) => warnings.filter((warning) => /not minus the gradient/.test(warning));
const well = {
  evaluate: ({ positions: [x, y, z] }) => ({
    energy: Math.cos(3 * x) + y * y + z * z,
    forces: Float64Array.of(3 * Math.sin(3 * x), -2 * y, -2 * z),
  }),
};

test.each([
  [1, -1, /sign is wrong/],
  [1, 1 / units.kcalPerMol, /forces are in kcal\/mol per Å/],
  [1, -units.bohr / units.hartree, /sign is wrong.* and the forces are in hartree per bohr/],
  [1 / units.hartree, 1, /energy is in hartree/],
  [1, 0.7, /1.43 times as much .* term or a factor/],
  [1, 0, /where they are zero/],
])("an energy times %d with forces times %d is named", async (energyFactor, forceFactor, message) => {
  const options = { potential: distorted(emt(), energyFactor, forceFactor), maxForceCalls: 300 };
  for (const result of [await relax(butane(100), options), await vibrations(butane(100), options)])
    expect(complaints(result)).toEqual([expect.stringMatching(message)]);
});

test("wrong forces are found at an exact minimum, in a barrier, and once in a reaction's many jobs", async () => {
  const [potential, ends] = [
    distorted(well, 1, 0.1),
    [-1, 1].map((side) => particle([(side * Math.PI) / 3, 0, 0])),
  ];
  const results = [
    await relax(ends[0], { potential }),
    await findBarrier(...ends, { potential, align: false }),
    await findMechanism("C#N>>[C-]#[NH+]", { potential: distorted(gfn2(), 1, units.bohr), attempts: 2 }),
  ];
  expect(results.map((result) => complaints(result).length)).toEqual([1, 1, 1]);
});

test("right forces cost no call to check", async () => {
  const [own, builtIn] = [
    await vibrations(butane(100), { potential: distorted(emt(), 1, 1) }),
    await vibrations(butane(100), { potential: emt() }),
  ];
  expect([complaints(own), own.forceCalls]).toEqual([[], builtIn.forceCalls]);
});

test("noise is not taken for wrong forces", async () => {
  const { molecule: minimum } = await relax(butane(100), { potential: emt() });
  const warned = [];
  for (let seed = 0; seed < 120; seed++) {
    const potential = distorted(emt(), 1, 1, 10 ** (-2.5 - (seed % 4)), seed);
    warned.push(
      ...complaints(await relax(seed % 8 < 4 ? minimum : butane(100), { potential, maxForceCalls: 40 })).map(
        () => seed,
      ),
    );
  }
  expect(warned).toEqual([]);
});
