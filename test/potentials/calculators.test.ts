import { copyFileSync } from "node:fs";
import { DistanceConstraint, FixedPosition, gfn2, relax, vibrations, withRestraints } from "birkhoff";
import * as library from "birkhoff";
import { expect, test } from "vitest";
import { methodOf } from "../../src/potentials/adapter.js";
import { GuessStore } from "../../src/runtime/guess-store.js";
import { withArena } from "../../src/wasm/arena.js";
import { ROOT, birkhoff, expectError, expectNear, scratch } from "../support/checks.js";
import { alanineHelix, caffeine, ethanol } from "../support/molecules.js";
import { stoppedRuns } from "../support/stopped-runs.js";
import { rattled } from "../support/structures.js";

test("two GFN2 calls on different molecules, interleaved cycle by cycle, equal the same calls apart", async () => {
  const molecules = [alanineHelix(12), alanineHelix(11)];
  const order = [];
  const calls = molecules.map((molecule, k) =>
    methodOf(gfn2())
      .open(molecule)
      .calculate(molecule, {
        want: "forces",
        signal: new AbortController().signal,
        onProgress: () => order.push(k),
      }),
  );
  const between = gfn2().evaluate(caffeine());
  const together = await Promise.all(calls);
  expect(order.join("")).toMatch(/0+1+0+1+/);
  together.forEach(({ energy, forces }, k) =>
    expect(gfn2().evaluate(molecules[k])).toMatchObject({ energy, forces }),
  );
  expect(gfn2().evaluate(caffeine())).toEqual(between);
});

test("cancelling a call on 300 atoms takes effect within one SCF cycle", async () => {
  const [controller, cycles] = [new AbortController(), []];
  const onCallProgress = (cycle) => {
    if (cycles.push(cycle) === 2) setImmediate(() => controller.abort(new Error("enough")));
  };
  await expect(
    relax(alanineHelix(30), { potential: gfn2(), signal: controller.signal, onCallProgress }),
  ).rejects.toThrow("enough");
  await new Promise((done) => setTimeout(done, 50));
  expect(cycles.length).toBeLessThanOrEqual(3);
});

test("a call for the energy alone gives the same energy", () => {
  const molecule = ethanol();
  const calculator = methodOf(gfn2()).open(molecule);
  expect(calculator.calculate(molecule, { want: "energy" }).energy).toBe(gfn2().evaluate(molecule).energy);
});

test("GFN2 under restraints runs on workers, to the same bits", async () => {
  const molecule = ethanol();
  const [a, b] = molecule.atoms;
  const restraints = [
    new DistanceConstraint(a, b, { value: 1.7, forceConstant: 5 }),
    new FixedPosition(a, { value: [0, 0.1, 0], forceConstant: 1 }),
  ];
  const potential = withRestraints(gfn2(), restraints);
  const [one, two, free] = [
    await vibrations(molecule, { potential }),
    await vibrations(molecule, { potential, workers: 2 }),
    await vibrations(molecule, { potential: gfn2() }),
  ];
  expect(two.frequencies).toEqual(one.frequencies);
  expectNear(
    one.energy - free.energy,
    restraints[0].restraintPenalty() + restraints[1].restraintPenalty(),
    1e-9,
  );
});

test("a restraint of the user's own class cannot go to workers", async () => {
  class Own extends DistanceConstraint {}
  const molecule = ethanol();
  const potential = withRestraints(gfn2(), [new Own(...molecule.atoms.slice(0, 2))]);
  await expectError(
    () => vibrations(molecule, { potential, workers: 2 }),
    "InputError",
    /cannot be sent to workers/,
  );
});

test.each([
  ['{"gfn2":', /starts as JSON does/],
  ['{"gfn3":{}}', /must have one key/],
  ['{"restraints":3,"over":{"emt":{}}}', /must be a list/],
  [
    '{"restraints":[{"kind":"angle","atoms":[0,1],"value":1}],"over":{"emt":{}}}',
    /needs a kind, its atoms and a value/,
  ],
])("the spec %s is refused", (spec, message) => {
  const { status, stderr } = birkhoff(`${ROOT}/test/samples`, `energy ase.traj --potential ${spec}`);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
});

test("the store of guesses is bounded, and drops the one that was used longest ago", () =>
  withArena((arena) => {
    const store = new GuessStore(arena, 100_000);
    const put = (k) => store.put(new Float64Array(100_000).fill(k));
    const [kept, dropped] = [put(1), put(2)];
    for (let k = 3; k < 110; k++) {
      put(k);
      store.get(kept);
    }
    expect([store.get(kept)?.[0], store.get(dropped)]).toEqual([1, undefined]);
    const forget = store.mark();
    const later = put(200);
    forget();
    expect(store.get(later)).toBeUndefined();
  }));

test.each([false, true])(
  "relax takes few calls on a rattled molecule (a frozen atom: %s)",
  async (frozen) => {
    const molecule = rattled(ethanol(), 0.05);
    molecule.frozen.fill(Number(frozen), 0, 3);
    const result = await relax(molecule, { potential: gfn2() });
    expect([result.converged, result.forceCalls <= 20]).toEqual([true, true]);
    if (frozen) expect(result.molecule.atoms[0].position).toEqual(molecule.atoms[0].position);
  },
);

const STOPPED = stoppedRuns(library);
test.each([1, 2].flatMap((version) => Object.keys(STOPPED).map((job) => [version, job])))(
  "a stored checkpoint of version %i with SCF guesses resumes: %s",
  async (version, job) => {
    const checkpoint = scratch()("sample.chk");
    copyFileSync(`${ROOT}/test/samples/checkpoint-v${version}-gfn2-${job}.chk`, checkpoint);
    const [cycles, { run, figure }] = [{ resumed: 0, fresh: 0 }, STOPPED[job]];
    const resumed = await run({ checkpoint, resume: true, onCallProgress: () => cycles.resumed++ });
    const fresh = await run({ onCallProgress: () => cycles.fresh++ });
    expect(resumed.converged).toBe(true);
    expectNear(figure(resumed), figure(fresh), 1e-5);
    expect(cycles.resumed).toBeLessThan(0.7 * cycles.fresh);
  },
);
