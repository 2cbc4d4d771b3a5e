import { Molecule, emt, findBarrier, findSaddle, followIrc, gfn2, muellerBrown } from "birkhoff";
import { expect, test } from "vitest";
import { claisen } from "../../examples/claisen.js";
import { counting, expectError, expectNear, scratch } from "../support/checks.js";
import { adatomHop, harmonic, muellerBrownMinima, particle, rattled } from "../support/structures.js";
import { at, surface, well } from "../support/surfaces.js";

const reaction = await findBarrier(...(await claisen()), { potential: gfn2() });
const hop = await findBarrier(...adatomHop(), { potential: emt(), relaxEnds: true });

test.each([
  ["a reaction", reaction, gfn2(), {}],
  ["a reaction, from its Hessian", reaction, gfn2(), { hessian: true }],
  ["a hop", hop, emt(), {}],
])("a saddle is recovered from noise: %s", async (_, { saddle, saddleEnergy }, potential, options) => {
  const found = await findSaddle(rattled(saddle, 0.05), { potential, verify: true, ...options });
  expect(found).toMatchObject({
    converged: true,
    negativeCurvatures: 1,
    energy: expect.closeTo(saddleEnergy, 4),
  });
});

test.each([1, 8, 10])(
  "a climb that strays from a rough guess is made again from the Hessian: seed %i",
  async (seed) => {
    const found = await findSaddle(rattled(reaction.saddle, 0.15, seed), { potential: gfn2() });
    expect(found).toMatchObject({ converged: true, energy: expect.closeTo(reaction.saddleEnergy, 4) });
  },
);

/** The steepest descent by many small steps of the midpoint rule, until it is at the minimum. */
function fineDescent(potential, from, masses, h = 2e-4) {
  const direction = (x) => {
    const flow = potential.evaluate(particle(x)).forces.map((force, k) => force / masses[k]);
    return flow.map((value) => value / Math.hypot(...flow));
  };
  const path = [from];
  for (let count = 0; count < 8000; count++) {
    const x = path.at(-1);
    const half = direction(x.map((value, k) => value + (h / 2) * direction(x)[k]));
    path.push(x.map((value, k) => value + h * half[k]));
  }
  return path;
}

const distanceTo = (path, x) =>
  path.reduce((least, point) => Math.min(least, Math.hypot(point[0] - x[0], point[1] - x[1])), Infinity);

test("the reaction coordinate on Müller–Brown is that of a fine integration, and ends at the minima", async () => {
  const top = [-0.82200156, 0.6243128, 0];
  const fine = [1, -1].flatMap((side) =>
    fineDescent(muellerBrown(), [top[0] - side * 7.6e-5, top[1] + side * 6.5e-5, 0], [1, 1, 1]),
  );
  const worst = async (step) => {
    const { converged, frames, energies, distances, saddleIndex } = await followIrc(
      particle([-0.8, 0.6, 0]),
      { potential: muellerBrown(), step },
    );
    const ends = [frames[0], frames.at(-1)]
      .map(({ positions }) => positions.slice(0, 2))
      .sort((a, b) => a[0] - b[0]);
    expectNear(
      ends,
      muellerBrownMinima()
        .slice(0, 2)
        .map(({ positions }) => positions.slice(0, 2)),
      1e-5,
    );
    expect([converged, energies[saddleIndex]]).toEqual([true, expect.closeTo(-40.664844, 5)]);
    const chords = frames
      .slice(1)
      .map(({ positions: [x, y] }, k) => Math.hypot(x - frames[k].positions[0], y - frames[k].positions[1]));
    expectNear(
      distances.at(-1),
      chords.reduce((sum, chord) => sum + chord),
      0.01,
    );
    return Math.max(...frames.map(({ positions }) => distanceTo(fine, positions)));
  };
  expect(await worst(undefined)).toBeLessThan(3e-3);
  expect(await worst(0.004)).toBeLessThan(4e-4);
});

test("the path leaves along the mass-weighted mode", async () => {
  // For the Hessian [[−1, 2], [2, 1]] and the masses 1 and 16, the lowest mode has y/x = (λ + 1)/2.
  const potential = surface(
    (x, a, b, y, c, d) =>
      (-x * x) / 2 +
      2 * x * (y - 9) +
      (y - 9) ** 2 / 2 +
      x ** 4 +
      (y - 9) ** 4 +
      a * a +
      b * b +
      c * c +
      d * d,
  );
  const saddle = new Molecule({
    symbols: ["H", "O"],
    masses: [1, 16],
    positions: [0, 0, 0, 9, 0, 0],
    cell: [50, 0, 0, 0, 50, 0, 0, 0, 50],
  });
  const lambda = (-15 - Math.sqrt(15 ** 2 + 4 * 16 * 5)) / 32;
  const { frames, saddleIndex } = await followIrc(saddle, { potential, step: 0.01 });
  const { positions } = frames[saddleIndex + 1];
  expectNear((positions[3] - 9) / positions[0], (lambda + 1) / 2, 5e-3);
});

test("a hop's coordinate ends in its two hollows, and resumes without repeating a call", async () => {
  const [potential, checkpoint] = [counting(emt()), scratch()("run.chk")];
  expect(await followIrc(hop.saddle, { potential, checkpoint, maxForceCalls: 40 })).toMatchObject({
    converged: false,
    message: expect.stringMatching(/budget/),
  });
  const { converged, energies, forceCalls } = await followIrc(hop.saddle, {
    potential,
    checkpoint,
    resume: true,
  });
  expect([converged, potential.calls]).toEqual([true, forceCalls + 1]);
  expectNear([energies[0], energies.at(-1)], [hop.energies[0], hop.energies[0]], 1e-5);
});

test("a minimum has no reaction coordinate, a far guess gets a warning, and frozen input is refused", async () => {
  expect(await followIrc(at(0), { potential: harmonic(1) })).toMatchObject({
    converged: false,
    message: expect.stringMatching(/No saddle/),
  });
  const far = await followIrc(at(0.3), { potential: surface((x, y, z) => well(x) + y * y + z * z) });
  expect(far).toMatchObject({ converged: true, warnings: [expect.stringMatching(/was no saddle/)] });
  const still = at(0);
  still.frozen.fill(1);
  await expectError(
    () => findSaddle(still, { potential: harmonic(1) }),
    "InputError",
    /every atom is frozen/,
  );
});
