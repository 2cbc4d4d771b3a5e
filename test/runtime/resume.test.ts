// Each command that can be resumed is stopped at seeded random calls, and must end as if it never had been.
import { readFileSync, writeFileSync } from "node:fs";
import {
  emt,
  findBarrier,
  findMechanism,
  findSaddle,
  findTrajectory,
  followIrc,
  gfn2,
  interpolate,
  relax,
  runDynamics,
  shootTrajectories,
  vibrations,
} from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, scratch } from "../support/checks.js";
import { drawn } from "../support/drawn.js";
import { random } from "../support/structures.js";

/** A potential that counts its calls, and aborts a run at one of them. */
function stopping(inner, stopAt = Infinity) {
  const controller = new AbortController();
  const counter = { calls: 0 };
  const wrap = (own) => ({
    ...own,
    setUp: own.setUp && (async (molecule) => wrap(await own.setUp(molecule))),
    evaluate(molecule, guess) {
      if (++counter.calls === stopAt) controller.abort();
      return own.evaluate(molecule, guess);
    },
  });
  return { counter, options: { potential: wrap(inner), signal: controller.signal } };
}

/** All of a result but its timing, its steps since the last resumption, and the note that there was nothing to resume. */
function essence({ seconds, history, warnings, ...rest }) {
  const plain = (_, value) =>
    value?.atomCount
      ? [value.positions, [...value.info], [...value.columns]]
      : ArrayBuffer.isView(value)
        ? [...value]
        : value;
  return JSON.parse(
    JSON.stringify({ ...rest, warnings: warnings.filter((text) => !/no checkpoint yet/.test(text)) }, plain),
  );
}

let found;
/** The reactant, the saddle and the product of one step. */
async function enolisation() {
  const { frames, steps } = await (found ??= findMechanism("CC=O>>C=CO", { potential: gfn2(), attempts: 1 }));
  return [steps[0].startIndex, steps[0].saddleIndex, steps[0].endIndex].map((index) => frames[index]);
}
const between = (solve, more) => async (options) => {
  const [start, , end] = await enolisation();
  return solve(start, end, { ...more, ...options });
};
const atSaddle = (solve, more) => async (options) => solve((await enolisation())[1], { ...more, ...options });
const onButane = (more) => (options) => findTrajectory(butane(180), butane(100), { ...more, ...options });

const RUNS = [
  ["relax", gfn2, async (options) => relax(await drawn("CCCO", 3), options)],
  ["barrier", gfn2, between(findBarrier, { temperature: 300, verify: true })],
  ["mechanism from files", gfn2, between(findMechanism, { matchAtoms: true })],
  [
    "mechanism from a SMILES",
    gfn2,
    (options) => findMechanism("C=O.O>>OCO", { temperature: 300, attempts: 2, ...options }),
  ],
  [
    "mechanism of several steps",
    gfn2,
    (options) => findMechanism("[2H]C(=O)C=N>>OC=C=N[2H]", { attempts: 1, ...options }),
    ({ steps }) => steps.length > 1,
  ],
  ["saddle", gfn2, atSaddle(findSaddle, { hessian: true, verify: true })],
  ["irc", gfn2, atSaddle(followIrc)],
  ["frequencies", gfn2, atSaddle(vibrations)],
  ["shoot", gfn2, atSaddle(shootTrajectories, { temperature: 300, count: 34, timeFs: 3 })],
  ["trajectory between basins", gfn2, between(findTrajectory, { ends: "basins" })],
  ["trajectory", emt, onButane({ energy: 2000, nodes: 8, verify: true })],
  [
    "trajectory that needs many tries",
    emt,
    onButane({ energy: 30, nodes: 12, relaxEnds: true, maxForceCalls: 6000 }),
    () => true,
  ],
  ["trajectory by Birkhoff's method", emt, onButane({ energy: 2000, nodes: 6, method: "birkhoff" })],
  [
    "dynamics",
    emt,
    (options) => runDynamics(butane(100), { timeStepFs: 0.2, steps: 60, every: 7, ...options }),
    () => true,
  ],
];

test.each(RUNS)(
  "%s resumes bit for bit",
  async (name, make, run, isTypical = ({ converged }) => converged) => {
    const whole = stopping(make());
    const expected = await run(whole.options);
    expect(isTypical(expected)).toBe(true);
    const next = random(name.length + Number(process.env.RESUME_SEED ?? 0));
    for (const stops of [1, 2]) {
      const saved = { checkpoint: scratch()("run.chk"), resume: true };
      for (let k = 0, left = whole.counter.calls; k < stops; k++) {
        const at = 1 + Math.floor(Math.abs(next()) * left);
        await run({ ...stopping(make(), at).options, ...saved }).catch((error) =>
          expect(error.name).toBe("AbortError"),
        );
        left = Math.max(1, left - at);
      }
      expect(essence(await run({ ...stopping(make()).options, ...saved }))).toEqual(essence(expected));
      const again = stopping(make());
      expect(essence(await run({ ...again.options, ...saved }))).toEqual(essence(expected));
      if (!/many tries/.test(name))
        expect(again.counter.calls).toBeLessThan(Math.max(15, whole.counter.calls / 10));
    }
  },
);

test("an interpolation that is stopped at any step resumes bit for bit", async () => {
  const run = (options) => interpolate(butane(180), butane(60), { nodes: 7, ...options });
  const expected = await run({});
  for (const stop of [1, expected.history.length - 1]) {
    const [saved, controller] = [{ checkpoint: scratch()("run.chk"), resume: true }, new AbortController()];
    const onProgress = ({ iteration }) => iteration === stop && controller.abort();
    await expectError(() => run({ ...saved, onProgress, signal: controller.signal }), "AbortError", /./);
    expect(essence(await run(saved))).toEqual(essence(expected));
  }
});

test("a potential whose last digits change from run to run repeats no call", async () => {
  const [saved, inner, next] = [{ checkpoint: scratch()("run.chk"), resume: true }, emt(), random(5)];
  let calls = 0;
  const evaluate = (molecule) => {
    const { energy, forces } = inner.evaluate(molecule);
    calls++;
    return { energy, forces: forces.map((force) => force + 1e-7 * next()) };
  };
  const first = await relax(butane(100), { potential: { evaluate }, ...saved });
  calls = 0;
  expect([essence(await relax(butane(100), { potential: { evaluate }, ...saved })), calls]).toEqual([
    essence(first),
    1,
  ]);
});

test("a SMILES refuses another reaction's checkpoint, and passes over a later file that is damaged or left over", async () => {
  const checkpoint = scratch()("run.chk");
  const run = (smiles, more) =>
    findMechanism(smiles, { potential: gfn2(), checkpoint, resume: true, attempts: 2, ...more });
  await run("CC=O>>C=CO", { maxForceCalls: 120 });
  const expected = await run("CC=O>>C=CO", { checkpoint: undefined, resume: false });
  expect(essence(await run("CC=O>>C=CO"))).toEqual(essence(expected));
  writeFileSync(`${checkpoint}.1`, readFileSync(`${checkpoint}.1`).subarray(0, 500));
  expect(essence(await run("CC=O>>C=CO"))).toEqual(essence(expected));
  await expectError(() => run("CC=O>>C1CO1"), "InputError", /smiles = CC=O>>C=CO, not CC=O>>C1CO1/);
});
