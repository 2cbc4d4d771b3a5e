import { copyFileSync } from "node:fs";
import { emt, findBarrier, muellerBrown, shootTrajectories, units } from "birkhoff";
import { expect, test } from "vitest";
import { ROOT, expectError, expectNear, scratch } from "../support/checks.js";
import { adatomHop, muellerBrownMinima, random } from "../support/structures.js";
import { at, surface, well } from "../support/surfaces.js";

const T = 300;
const kT = units.kB * T;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
/** ħ·sqrt(eV/(Å²·amu)), in eV. */
const QUANTUM = 0.06465415;

test("a parabolic barrier that is coupled to harmonic modes is never recrossed, and its shots have Boltzmann's energies", async () => {
  const potential = surface(
    (x, y, z) => -x * x + x * y + 2 * y * y + 8 * z * z + Math.max(0, Math.abs(x) - 3) ** 4,
  );
  const options = { potential, temperature: T, count: 600, timeFs: 15 };
  const { outcomes, transmission, trajectories } = await shootTrajectories(at(0), options);
  expect([outcomes, transmission]).toEqual([[{ from: 0, to: 1, count: 600 }], 1]);
  // The sum of three exponentials.
  const below = (x) => 1 - Math.exp(-x) * (1 + x + (x * x) / 2);
  const sorted = trajectories.map(({ energy }) => energy / kT).sort((a, b) => a - b);
  expect(Math.max(...sorted.map((x, k) => Math.abs(below(x) - (k + 0.5) / 600)))).toBeLessThan(
    1.63 / Math.sqrt(600),
  );
  const quantal = await shootTrajectories(at(0), { ...options, sampling: "quasi-classical" });
  const quanta = [1 + Math.sqrt(10), 16].map((curvature) => QUANTUM * Math.sqrt(curvature));
  const energies = quantal.trajectories.map(({ energy }) => energy);
  expectNear(Math.min(...energies), (quanta[0] + quanta[1]) / 2, 1e-3);
  expectNear(
    mean(energies),
    quanta.reduce((sum, quantum) => sum + quantum / 2 / Math.tanh(quantum / 2 / kT), kT),
    4e-3,
  );
});

test("on Müller–Brown the transmission is that of a separate integration", async () => {
  const [ends, base] = [muellerBrownMinima(), muellerBrown()];
  const potential = {
    evaluate(molecule) {
      const { energy, forces } = base.evaluate(molecule);
      return {
        energy: energy + 300 * molecule.positions[2] ** 2,
        forces: [forces[0], forces[1], -600 * molecule.positions[2]],
      };
    },
  };
  const { saddle } = await findBarrier(ends[0], ends[1], { potential, tolerance: 1e-6 });
  const [thermal, time, probe] = [4, 0.6, saddle.copy()];
  const force = (x, y) => (probe.positions.set([x, y]), base.evaluate(probe).forces);
  const [x0, y0] = saddle.positions;
  const [[a, b], [, c]] = [force(x0 - 1e-6, y0), force(x0, y0 - 1e-6)].map((f) =>
    f.map((value, k) => (value - force(x0, y0)[k]) / 1e-6),
  );
  const stiff = (a + c) / 2 + Math.hypot((a - c) / 2, b);
  const [u, v] = [b, stiff - a].map((value) => value / Math.hypot(b, stiff - a));
  const next = random(5);
  const gauss = () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  const inFirst = (x, y, p, q) => {
    for (let step = 0, h = time / 150; step < 150; step++) {
      const f = force(x + (h * p) / 2, y + (h * q) / 2);
      [x, y, p, q] = [
        x + h * p + (h * h * f[0]) / 2,
        y + h * q + (h * h * f[1]) / 2,
        p + h * f[0],
        q + h * f[1],
      ];
    }
    for (let step = 0; step < 150; step++) [x, y] = [x, y].map((value, k) => value + 3e-4 * force(x, y)[k]);
    return Number(y > 0.8);
  };
  const scores = Array.from({ length: 300 }, () => {
    const [Q, P, across] = [
      gauss() * Math.sqrt(thermal / stiff),
      gauss() * Math.sqrt(thermal),
      Math.sqrt(-2 * thermal * Math.log(1 - next())),
    ];
    const [x, y, p, q] = [x0 + Q * u, y0 + Q * v, P * u - across * v, P * v + across * u];
    return inFirst(x, y, p, q) - inFirst(x, y, -p, -q);
  });
  const { transmission, transmissionError } = await shootTrajectories(saddle, {
    potential,
    temperature: thermal / units.kB,
    count: 300,
    timeFs: time / units.fs,
  });
  expect(transmission + 3 * transmissionError).toBeLessThan(1);
  expectNear(transmission, Math.abs(mean(scores)), 3 * Math.SQRT2 * transmissionError);
});

test("a direction that the surface ignores does not drift into basins of its own", async () => {
  const { basins } = await shootTrajectories(at(0.212, 0.293), {
    potential: muellerBrown(),
    temperature: 2e4,
    count: 20,
    timeFs: 20,
  });
  expect(basins).toHaveLength(2);
});

test("a symmetric fork splits evenly, into a product that no descent shows", async () => {
  const potential = surface(
    (x, y, z) =>
      well(x) - 0.3 * x ** 3 + y * y * (0.5 - 1.5 * Math.tanh(Math.max(0, x) ** 3)) + y ** 4 + z * z,
  );
  const { basins, trajectories, transmission } = await shootTrajectories(at(0), {
    potential,
    temperature: T,
    count: 400,
    timeFs: 22,
  });
  const sides = trajectories.map(({ to }) => basins[to].positions[1]);
  expect([sides.every((y) => Math.abs(y) > 0.5), transmission]).toEqual([true, 1]);
  expectNear(mean(sides.map(Math.sign)), 0, 3 / Math.sqrt(400));
});

test("the result depends on the seed, and not on workers or on being resumed", async () => {
  const { saddle } = await findBarrier(...adatomHop(), { potential: emt(), relaxEnds: true });
  const shots = (options) =>
    shootTrajectories(saddle, { potential: emt(), temperature: 600, count: 36, timeFs: 200, ...options });
  const [whole, checkpoint] = [await shots(), scratch()("run.chk")];
  const part = await shots({ checkpoint, maxForceCalls: whole.forceCalls - 1 });
  expect([part.converged, part.trajectories.length, part.message]).toEqual([
    false,
    32,
    expect.stringMatching(/32 of 36/),
  ]);
  const resumed = await shots({ checkpoint, resume: true });
  expect(resumed.forceCalls).toBeLessThan(1.1 * whole.forceCalls);
  for (const other of [resumed, await shots({ workers: 2 })])
    expect(other.trajectories).toEqual(whole.trajectories);
  expect((await shots({ seed: 1, count: 1 })).trajectories[0].energy).not.toBe(whole.trajectories[0].energy);
});

test("the stored sample of an ensemble, version 1, resumes and grows", async () => {
  const checkpoint = scratch()("sample.chk");
  copyFileSync(`${ROOT}/test/samples/checkpoint-v1-shoot.chk`, checkpoint);
  const shots = (options) =>
    shootTrajectories(at(-0.822, 0.624), { potential: muellerBrown(), temperature: T, count: 5, ...options });
  const stages = [];
  const resumed = await shots({
    checkpoint,
    resume: true,
    onProgress: ({ stage, residual }) => stage === "shoot" && stages.push(residual),
  });
  expectNear(stages[0], 2 / 5, 1e-12);
  // The three stored shots were drawn when the modes had other signs, so only the new ones are those of a fresh run.
  const [grown, fresh] = [resumed, await shots()].map(({ trajectories }) => trajectories.map(Object.values));
  expectNear(grown.slice(3), fresh.slice(3), 1e-6);
  expectNear(grown.slice(0, 3), fresh.slice(0, 3), 1e-2);
});

const bowl = surface((x, y, z) => well(x) + y * y + z * z);
test.each([
  [at(1), {}, /no transition state: it has 0 imaginary.*findSaddle/],
  [at(0.8, 1), {}, /no transition state: it has a force/],
  [at(0), { potential: surface((x, y, z) => well(x) + well(y) + z * z) }, /2 imaginary/],
  [at(0), { temperature: undefined }, /temperature/],
  [at(0), { count: 0 }, /count/],
  [at(0), { timeFs: 1e9 }, /limit.*shorter/],
  [at(0), { sampling: "quantum" }, /quasi-classical/],
])("bad input is refused (%#)", (saddle, options, message) =>
  expectError(
    () => shootTrajectories(saddle, { potential: bowl, temperature: T, ...options }),
    "InputError",
    message,
  ),
);
