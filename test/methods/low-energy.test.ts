import { emt, findTrajectory, muellerBrown, relax, units } from "birkhoff";
import { expect, test } from "vitest";
import { counting, expectError, expectNear, newtonResidual, scratch } from "../support/checks.js";
import { adatomHop, harmonic, muellerBrownMinima, particle } from "../support/structures.js";

const [FIRST, , LAST] = muellerBrownMinima();
const MINIMA = [FIRST, LAST];
const residualOf = ({ frames }, potential) =>
  newtonResidual(
    frames,
    frames.map((frame) => potential.evaluate(frame).forces),
  );

test("an oscillator's motion over several periods, a saddle of the action, has its closed form", async () => {
  const phase = 4.3 * Math.PI;
  const at = (t) => [Math.cos(t), 2 * Math.sin(t), 0];
  const path = await findTrajectory(particle(at(0)), particle(at(phase)), {
    potential: harmonic(1),
    timeFs: phase / units.fs,
    nodes: 2000,
    verify: true,
  });
  expect(path).toMatchObject({ converged: true, warnings: [] });
  expectNear(
    [path.energy, path.frames.map(({ positions }) => positions)],
    [2.5, Array.from(path.times, (t) => at(t * units.fs))],
    1e-3,
  );
  expect(path.replayMiss).toBeLessThan(1e-4);
});

test("without an energy, Müller–Brown is crossed within 10 of its higher saddle", async () => {
  const path = await findTrajectory(...MINIMA, { potential: muellerBrown() });
  expect([path.converged, path.energy > -40.664844, path.energy < -30.664844]).toEqual([true, true, true]);
  expectNear([path.saddleEnergy, residualOf(path, muellerBrown())], [-40.664844, 0], 1e-4);
});

test("below the saddle there is none, and an energy that does converge is named", async () => {
  const path = await findTrajectory(...MINIMA, { potential: muellerBrown(), energy: -45 });
  expect(path).toMatchObject({
    converged: false,
    message: expect.stringMatching(/below the saddle.*Try -?\d/),
  });
  expect(
    (await findTrajectory(...MINIMA, { potential: muellerBrown(), energy: path.nearestEnergies[0] }))
      .converged,
  ).toBe(true);
});

test("a system too large for Hessians is solved without them", async () => {
  const ends = await Promise.all(
    adatomHop("Cu", "Cu", 3.59, 6).map(async (end) => (await relax(end, { potential: emt() })).molecule),
  );
  const path = await findTrajectory(...ends, { potential: emt(), timeFs: 120, nodes: 32 });
  expect([path.converged, path.history.at(-1).stage]).toEqual([true, "root"]);
  expect(residualOf(path, emt())).toBeLessThan(1e-4);
});

test("the count of nodes resolves the fastest vibration, and a user's that does not gets a warning", async () => {
  const solve = (nodes) =>
    findTrajectory(particle([1, 0, 0]), particle([0, 1, 0]), {
      potential: harmonic(4),
      timeFs: 40.5 / units.fs,
      nodes,
    });
  expect(await solve()).toMatchObject({ converged: true, nodes: expect.closeTo(163.5, -0.1), warnings: [] });
  expect((await solve(60)).warnings).toEqual([
    expect.stringMatching(/does not resolve the fastest vibration, whose period is 32 fs/),
  ]);
});

test("a search stops inside its budget, with its best curve and that curve's true residual", async () => {
  const potential = counting(muellerBrown());
  const path = await findTrajectory(...MINIMA, { potential, energy: -39, maxForceCalls: 1500 });
  expect(path).toMatchObject({
    converged: false,
    forceCalls: potential.calls,
    message: expect.stringMatching(/budget of 1500/),
  });
  expect(potential.calls).toBeLessThanOrEqual(1500);
  expectNear(residualOf(path, muellerBrown()) / path.residual, 1, 1e-6);
});

test("a search resumes to the same result", async () => {
  const [checkpoint, controller] = [scratch()("run.chk"), new AbortController()];
  const onProgress = ({ forceCalls }) => forceCalls > 4000 && controller.abort();
  await expectError(
    () =>
      findTrajectory(...MINIMA, {
        potential: muellerBrown(),
        checkpoint,
        onProgress,
        signal: controller.signal,
      }),
    "AbortError",
    /./,
  );
  const [resumed, whole] = await Promise.all(
    [{ checkpoint, resume: true }, {}].map((more) =>
      findTrajectory(...MINIMA, { potential: muellerBrown(), ...more }),
    ),
  );
  expect([resumed.frames, resumed.forceCalls]).toEqual([whole.frames, whole.forceCalls]);
});
