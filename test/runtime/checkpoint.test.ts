import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import {
  Molecule,
  emt,
  findBarrier,
  findTrajectory,
  interpolate,
  lennardJones,
  muellerBrown,
} from "birkhoff";
import { readCheckpoint } from "birkhoff/node";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { ROOT, counting, expectError, expectNear, scratch } from "../support/checks.js";
import { harmonic, moved, muellerBrownMinima, particle } from "../support/structures.js";

const ends = [butane(180), butane(100)];
const OPTIONS = { potential: emt(), energy: 2000, nodes: 8 };

async function interrupted(options, steps = 2) {
  const checkpoint = scratch()("run.chk");
  const controller = new AbortController();
  const onProgress = ({ iteration }) => iteration === steps && controller.abort();
  await expectError(
    () => findTrajectory(...ends, { ...options, checkpoint, onProgress, signal: controller.signal }),
    "AbortError",
    /./,
  );
  return checkpoint;
}

test.each(["global", "birkhoff"])(
  "an aborted %s run resumes to the same bits, and repeats no sweep",
  async (method) => {
    const potential = counting(emt());
    const options = { ...OPTIONS, method, potential };
    const checkpoint = await interrupted(options);
    expect(await readCheckpoint(checkpoint)).toMatchObject({
      version: 2,
      job: "trajectory",
      iterations: 2,
      frames: { length: 8 },
    });
    const resumed = await findTrajectory(...ends, { ...options, checkpoint, resume: true });
    const whole = await findTrajectory(...ends, { ...OPTIONS, method });
    expect([resumed.frames, resumed.forceCalls]).toEqual([whole.frames, whole.forceCalls]);
    expect(potential.calls).toBe(whole.forceCalls + 2);
    expect((await findTrajectory(...ends, { ...options, checkpoint, resume: true })).frames).toEqual(
      whole.frames,
    );
  },
);

test("resuming with other input is refused with the reason, and the file stays", async () => {
  const checkpoint = await interrupted(OPTIONS);
  const before = readFileSync(checkpoint);
  const refuses = (pair, changes, message) =>
    expectError(
      () => findTrajectory(...pair, { ...OPTIONS, ...changes, checkpoint, resume: true }),
      "InputError",
      message,
    );
  await refuses([ends[0], moved(ends[1], 0, [0.01])], {}, /another end structure/);
  await refuses(ends, { potential: lennardJones() }, /another potential: emt, not lj/);
  await refuses(ends, { energy: 3000 }, /energy = 2000, not 3000/);
  await refuses(ends, { nodes: 9 }, /nodes = 8, not 9/);
  expect(readFileSync(checkpoint)).toEqual(before);
});

test("two users' potentials are told apart by their answers", async () => {
  const checkpoint = await interrupted({ ...OPTIONS, potential: harmonic(1) });
  await expectError(
    () => findTrajectory(...ends, { ...OPTIONS, potential: harmonic(1.01), checkpoint, resume: true }),
    "InputError",
    /another potential: its energies/,
  );
});

test.each([
  [(bytes) => bytes.subarray(0, bytes.length - 100), /damaged: its checksum/],
  [(bytes) => bytes.subarray(0, 50), /damaged: its header/],
  [(bytes) => bytes.map((byte, k) => (k === 5000 ? byte ^ 1 : byte)), /damaged: its checksum/],
  [() => "14\nbutane\n", /does not start as a birkhoff checkpoint/],
  [
    (bytes) => Buffer.from(bytes.toString("latin1").replace('"version":2', '"version":9'), "latin1"),
    /version 9, from a later birkhoff/,
  ],
])("damage %# is named", async (damage, message) => {
  const checkpoint = await interrupted(OPTIONS);
  writeFileSync(checkpoint, damage(readFileSync(checkpoint)));
  await expectError(
    () => findTrajectory(...ends, { ...OPTIONS, checkpoint, resume: true }),
    "InputError",
    message,
  );
});

test("a checkpoint that is not resumed is set aside, not lost", async () => {
  const checkpoint = await interrupted(OPTIONS);
  const before = readFileSync(checkpoint);
  expect(existsSync(`${checkpoint}.previous`)).toBe(false);
  await findTrajectory(...ends, { ...OPTIONS, checkpoint });
  expect(readFileSync(`${checkpoint}.previous`)).toEqual(before);
});

test.each(["global", "birkhoff"])("the stored sample of version 1 opens and resumes (%s)", async (method) => {
  const checkpoint = scratch()("sample.chk");
  copyFileSync(`${ROOT}/test/samples/checkpoint-v1-${method}.chk`, checkpoint);
  const { frames, iterations } = await readCheckpoint(checkpoint);
  expect([frames.length, iterations]).toEqual([6, 2]);
  const solve = (more) =>
    findTrajectory(particle([1, 0, 0]), particle([0, 1, 0]), {
      potential: harmonic(1),
      energy: 1.5,
      nodes: 6,
      tolerance: 1e-6,
      method,
      ...more,
    });
  const [resumed, whole] = [await solve({ checkpoint, resume: true }), await solve({})];
  expect([resumed.converged, resumed.history[0].iteration]).toEqual([true, 3]);
  expectNear(resumed.action, whole.action, 1e-6);
});

test("the stored sample of a barrier search, version 1, opens and resumes", async () => {
  const checkpoint = scratch()("sample.chk");
  copyFileSync(`${ROOT}/test/samples/checkpoint-v1-barrier.chk`, checkpoint);
  expect(await readCheckpoint(checkpoint)).toMatchObject({ version: 1, job: "barrier" });
  const [start, , end] = muellerBrownMinima();
  const ends = [start, end];
  const resumed = await findBarrier(...ends, { potential: muellerBrown(), checkpoint, resume: true });
  expectNear(resumed.saddleEnergy, -40.664843, 1e-5);
});

test("the stored sample of an interpolation, version 1, resumes without a step", async () => {
  const checkpoint = scratch()("sample.chk");
  copyFileSync(`${ROOT}/test/samples/checkpoint-v1-interpolate.chk`, checkpoint);
  const stored = await readCheckpoint(checkpoint);
  const hcn = (x) => new Molecule({ symbols: ["H", "C", "N"], positions: [x, 0, 0, 0, 0, 0, 1.16, 0, 0] });
  const { frames, history } = await interpolate(hcn(-1.07), hcn(2.16), {
    nodes: 5,
    checkpoint,
    resume: true,
  });
  expect([frames[2].positions, history]).toEqual([stored.frames[2].positions, []]);
});
