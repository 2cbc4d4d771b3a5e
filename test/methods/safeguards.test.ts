// Each test here fails if one safeguard of the searches is taken out.
import { emt, findBarrier, findSaddle, findTrajectory, relax } from "birkhoff";
import { expect, test } from "vitest";
import { Curve } from "../../src/coordinates/curve.js";
import { Attempt } from "../../src/methods/barrier/attempt.js";
import { finishBarrier } from "../../src/methods/barrier/result.js";
import { modelHessianOf } from "../../src/optimize/model-hessian.js";
import { Job } from "../../src/runtime/job.js";
import { expectNear } from "../support/checks.js";
import { adatomHop, harmonic, random } from "../support/structures.js";
import { at, bump, hiddenSummit, surface, well } from "../support/surfaces.js";

const [left, right] = [at(-1), at(1)];

/** Climbs the peaks of the straight band from x = −1 to 1, without relaxing it. */
function climbLine(potential, prepare = () => {}, finish = (_, { sound, energy }) => ({ sound, energy })) {
  return Job.run({ name: "test", start: left, end: right, settings: {} }, { potential }, async (job) => {
    const curve = new Curve(job.space, 9).straighten(job.ends);
    await job.evaluator.evaluate(curve);
    const attempt = new Attempt(job, modelHessianOf(job, 2), curve, 1e-3);
    prepare(attempt);
    await job.drain(attempt.climbPeaks({ gain: 1, sweeps: 0 }));
    return finish(job, attempt);
  });
}

/** A thin wall across x = 0, whose lowest point lies at this y. */
const wallWithPass = (pass) => surface((x, y, z) => bump(x, 0.14) * (1 + 0.3 * (y - pass) ** 2) + z * z);

test("a saddle far from its peak, in place and in energy, is doubted", async () => {
  expect(await climbLine(wallWithPass(0.3))).toEqual({ sound: true, energy: expect.closeTo(1, 4) });
  expect(await climbLine(wallWithPass(3))).toEqual({ sound: false, energy: expect.closeTo(1, 4) });
});

test("a climb that fails from the highest peak is doubted", async () => {
  const cusp = surface((x, y, z) => 1 - Math.abs(x - 0.1) + y * y + z * z);
  const lower = (attempt) => (attempt.saddle = { node: 3, mode: Float64Array.of(1, 0, 0) });
  expect((await climbLine(cusp, lower)).sound).toBe(false);
});

test("a saddle is doubted while a node stands well above it", async () => {
  const pin = (attempt) => {
    attempt.saddle = { node: 2, mode: Float64Array.of(1, 0, 0) };
    for (const node of [2, 3, 5]) attempt.pinned.set(node, attempt.saddle.mode);
  };
  expect(
    (
      await climbLine(
        surface((x) => well(x)),
        pin,
      )
    ).sound,
  ).toBe(false);
});

test("a doubted saddle is not called converged", async () => {
  const finish = async (job, attempt) =>
    finishBarrier(job, { best: attempt, modelHessian: modelHessianOf(job) }, { nodes: 9, tolerance: 1e-3 });
  expect(await climbLine(wallWithPass(3), undefined, finish)).toMatchObject({
    converged: false,
    message: expect.stringMatching(/may not be the highest/),
  });
});

test("a barrier too thin for the first band is found by a finer one", async () => {
  const potential = surface((x, y, z) => 0.01 * x + bump(x - 0.125, 0.025) + y * y + z * z);
  const { converged, saddleEnergy } = await findBarrier(left, right, { potential });
  expect([converged, saddleEnergy]).toEqual([true, expect.closeTo(1.00125, 4)]);
});

test("of two steps, the other order is tried too", async () => {
  // The band slides to x first, whose barrier at y = −1 is 1.5. With y first, no barrier is above 1.
  const potential = surface(
    (x, y, z) =>
      well(x) * (1.25 - 0.25 * y * (1.5 - (y * y) / 2)) +
      well(y) -
      0.8 * (x - y) * bump(x, 0.5) * bump(y, 0.5) +
      z * z,
  );
  const { saddleEnergy, joinsEnds } = await findBarrier(at(-1, -1), at(1, 1), { potential });
  expect([saddleEnergy, joinsEnds]).toEqual([expect.closeTo(1, 1), false]);
});

test("a point with no force and no negative curvature is no saddle", async () => {
  expect(await findSaddle(at(0), { potential: harmonic(1) })).toMatchObject({
    converged: false,
    negativeCurvatures: 0,
  });
});

test.each([0.2, 0.012])(
  "a summit on a line of symmetry is left for the saddle beside it (curvature −%f)",
  async (fall) => {
    const potential = surface((x, y, z) => well(x) + y * y * (x * x - fall / 2) + fall * y ** 4 + z * z);
    const { converged, saddle } = await findBarrier(left, right, { potential, tolerance: 1e-4 });
    expect([converged, Math.abs(saddle.positions[1])]).toEqual([true, expect.closeTo(0.5, 1)]);
  },
);

test("verifying counts a second negative curvature that the search cannot see", async () => {
  const [start, end, potential] = hiddenSummit();
  expect(await findBarrier(start, end, { potential, verify: true })).toMatchObject({
    converged: false,
    message: expect.stringMatching(/2 negative curvatures/),
  });
});

test("a peak that only the whole path uncovers is climbed too", async () => {
  const potential = surface(
    (x, y, z) => 0.3 * well(x) + bump(x + 0.4, 0.15) + 2 * bump(x - 0.305, 0.015) + y * y + z * z,
  );
  const [rough, whole] = await Promise.all(
    [false, true].map((fullPath) => findBarrier(left, right, { potential, fullPath })),
  );
  expect([rough.saddleEnergy, whole.saddleEnergy]).toEqual([
    expect.closeTo(1.21, 1),
    expect.closeTo(2.25, 1),
  ]);
});

test("noisy forces are named, with a tolerance that works, and the best point is kept", async () => {
  const next = random(5);
  const noisy = {
    evaluate(molecule) {
      const { energy, forces } = emt().evaluate(molecule);
      return {
        energy: energy + 2e-4 * (next() - 0.5),
        forces: forces.map((force) => force + 8e-3 * (next() - 0.5)),
      };
    },
  };
  const ends = await Promise.all(
    adatomHop("Ag", "Ag", 4.06).map(async (end) => (await relax(end, { potential: emt() })).molecule),
  );
  const [exact, stuck] = [
    await findBarrier(...ends, { potential: emt() }),
    await findBarrier(...ends, { potential: noisy }),
  ];
  expect([stuck.converged, stuck.maxForce < 0.02, stuck.forceCalls < 120]).toEqual([false, true, true]);
  expectNear(stuck.barrier, exact.barrier, 2e-3);
  const tolerance = Number(/noise.*`tolerance` (\S+)/.exec(stuck.message)[1]);
  expect([
    tolerance <= 0.03,
    (await findBarrier(...ends, { potential: noisy, tolerance })).converged,
  ]).toEqual([true, true]);
  expect((await relax(ends[0], { potential: noisy })).message).toMatch(/noise of about/);
});

/** A potential that fails beyond a line, as an SCF may. */
const failing = (potential, isBad) => ({
  evaluate(molecule) {
    if (isBad(...molecule.positions)) throw new Error("no SCF");
    return potential.evaluate(molecule);
  },
});

test("a node of the first band at which the potential fails is moved", async () => {
  const potential = failing(
    surface((x, y, z) => well(x) + y * y + z * z),
    (x) => Math.abs(x - 0.5) < 0.02,
  );
  expectNear((await findBarrier(left, right, { potential })).barrier, 1, 1e-5);
});

test("a step of the band, of a climb or of a relaxation at which the potential fails is shortened", async () => {
  const smooth = surface((x, y, z) => well(x) + 30 * (y - 0.1 * (1 - x * x)) ** 2 + z * z);
  expectNear(
    (await findBarrier(left, right, { potential: failing(smooth, (x, y) => y > 0.13) })).barrier,
    1,
    1e-5,
  );
  expectNear((await relax(at(0.1), { potential: failing(harmonic(50), (x) => x < -0.01) })).energy, 0, 1e-7);
});

test("a curve that meets the equation but passes above its energy is not converged", async () => {
  const potential = surface((x, y, z) => 5 * bump(x, 0.3) + y * y + z * z);
  const path = await findTrajectory(left, right, { potential, energy: 4, nodes: 3, maxForceCalls: 3000 });
  expect(path.converged).toBe(false);
});

test("a ridge too gentle for the push to leave a force on is found by the probe", async () => {
  const potential = surface((x, y, z) => well(x) + y * y * (0.2 * x * x - 0.006) + 0.003 * y ** 4 + z * z);
  const { converged, saddle } = await findBarrier(left, right, { potential });
  // The ridge is at y = 0, and the saddles beside it at ±1.
  expect([converged, Math.abs(saddle.positions[1]) > 0.5]).toEqual([true, true]);
});
