import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import {
  Molecule,
  dihedral,
  emt,
  findBarrier,
  findMechanism,
  gfn2,
  lennardJones,
  muellerBrown,
  relax,
  rmsd,
  units,
  writeXyz,
} from "birkhoff";
import { readCheckpoint } from "birkhoff/node";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { claisen } from "../../examples/claisen.js";
import { sameSpecies } from "../../src/molecule/bonding.js";
import { fromZMatrix } from "../../examples/z-matrix.js";
import { ROOT, birkhoff, counting, expectError, expectNear, scratch } from "../support/checks.js";
import {
  adatomHop,
  moved,
  muellerBrownMinima,
  rattled,
  shuffled,
  tumbled,
  twinEnds,
} from "../support/structures.js";
import { at, bump, surface, well } from "../support/surfaces.js";

const [first, , last] = muellerBrownMinima();
const MUELLER_BROWN = [-146.699517, -40.664844, -80.767818, -72.24894, -108.166724];

test("Müller–Brown takes two steps, through its published points", async () => {
  const { converged, energies, steps, barrier } = await findMechanism(first, last, {
    potential: muellerBrown(),
  });
  expectNear([energies, barrier], [MUELLER_BROWN, MUELLER_BROWN[1] - MUELLER_BROWN[0]], 1e-5);
  expect([converged, steps]).toMatchObject([
    true,
    [
      { startIndex: 0, saddleIndex: 1, endIndex: 2 },
      { startIndex: 2, saddleIndex: 3, endIndex: 4, barrier: expect.closeTo(8.518878, 4) },
    ],
  ]);
});

test("a diagonal hop is two hops over bridges", async () => {
  const [start, next] = adatomHop("Pd", "Pd", 3.88, 4);
  const { barrier } = await findBarrier(start, next, { potential: emt(), relaxEnds: true });
  const { steps } = await findMechanism(start, moved(next, 48, [0, 3.88 / Math.SQRT2]), { potential: emt() });
  expectNear(
    steps.map((step) => step.barrier),
    [barrier, barrier],
    1e-4,
  );
});

test("a reaction's step names its bonds", async () => {
  const { steps, charge } = await findMechanism(...(await claisen()), { potential: gfn2() });
  expect([charge, steps]).toMatchObject([0, [{ formed: [[0, 5]], broken: [[2, 3]] }]]);
});

test("conformers are told apart by geometry: butane goes from one gauche to the other", async () => {
  const { frames, steps } = await findMechanism(butane(65), butane(295), { potential: gfn2() });
  const torsions = frames.map(({ atoms }) => dihedral(...atoms.slice(0, 4)) / units.degree);
  expectNear([torsions[0], torsions.at(-1)], [68, 292], 5);
  expect(steps.every(({ formed, broken }) => formed.length + broken.length === 0)).toBe(true);
});

test("a cluster's end counts up to like atoms, and the frames stay in one order", async () => {
  const ring = (count, radius) =>
    Array.from({ length: count }, (_, k) => [
      radius * Math.cos((2 * Math.PI * k) / count),
      radius * Math.sin((2 * Math.PI * k) / count),
      0,
    ]);
  const cluster = (positions) => new Molecule({ symbols: positions.map(() => "Ar"), positions });
  const bipyramid = cluster([...ring(5, 0.95), [0, 0, 0.57], [0, 0, -0.57]]);
  const capped = cluster([...ring(4, 0.79), [0, 0, 0.79], [0, 0, -0.79], [0.79, 0.79, 0.79]]);
  const { converged, energies, frames } = await findMechanism(bipyramid, tumbled(shuffled(capped, 2), 3), {
    potential: lennardJones(),
  });
  // The two lowest minima of LJ7, and the saddle between them (Wales and Berry, J. Chem. Phys. 92, 4283).
  expect(converged).toBe(true);
  expectNear(energies, [-16.505384, -15.444734, -15.935043], 1e-5);
  for (const k of [1, 2]) expect(rmsd(frames[k], frames[k - 1], { superpose: false })).toBeLessThan(0.2);
});

test("the cell may move", async () => {
  const { converged, frames, saddleIndex } = await findMechanism(...twinEnds(), {
    potential: emt(),
    pressure: 0,
  });
  expect(converged).toBe(true);
  expectNear(emt().evaluate(frames[saddleIndex]).stress, new Array(9).fill(0), 1e-3);
});

test("after one chain is found, a lower one is sought", async () => {
  // The straight line crosses a pass of height 2. Further out, on either side, the wall is half as high.
  const potential = surface(
    (x, y, z) =>
      well(x) * (1 + 1.2 * bump(y, 0.45) - 0.2 * bump(y, 0.06)) +
      0.02 * y * y +
      (1 - bump(x, 0.7)) * y * y +
      z * z,
  );
  const { saddleEnergy, others } = await findMechanism(at(-1), at(1), { potential });
  expect([(await findBarrier(at(-1), at(1), { potential })).saddleEnergy, others.length > 0]).toEqual([
    expect.closeTo(2, 3),
    true,
  ]);
  expect(saddleEnergy).toBeLessThan(1.1);
});

test("mirror images and E and Z are different species, but hydrogens that trade places are not", () => {
  const methane = (a, b, turn) =>
    fromZMatrix([
      ["C"],
      ["F", 0, 1.35],
      ["Cl", 0, 1.77, 1, 109],
      [a, 0, 1.09, 1, 109, 2, turn],
      [b, 0, b === "H" ? 1.09 : 1.94, 1, 109, 2, -turn],
    ]);
  const ethene = (turn) =>
    fromZMatrix([
      ["C"],
      ["C", 0, 1.33],
      ["F", 0, 1.33, 1, 122],
      ["H", 0, 1.08, 1, 122, 2, 180],
      ["F", 1, 1.33, 0, 122, 2, turn],
      ["H", 1, 1.08, 0, 122, 2, turn + 180],
    ]);
  const pairs = [
    [methane("H", "Br", 120), methane("H", "Br", -120)],
    [ethene(0), ethene(180)],
    [methane("H", "H", 120), methane("H", "H", -120)],
    [ethene(0), rattled(ethene(0), 0.01)],
  ];
  expect(pairs.map((pair) => sameSpecies(...pair))).toEqual([false, false, true, true]);
});

test("a search that is cut short names its gap and keeps its steps, and resumes without repeating a call", async () => {
  const [potential, checkpoint] = [counting(muellerBrown()), scratch()("run.chk")];
  const whole = await findMechanism(first, last, { potential: muellerBrown() });
  const maxForceCalls =
    whole.history.filter(({ stage }, k, all) => stage === "descend" && all[k + 1]?.stage !== stage)[0]
      .forceCalls + 3;
  const short = await findMechanism(first, last, { potential, checkpoint, maxForceCalls });
  expect(short).toMatchObject({
    converged: false,
    steps: { length: 1 },
    gaps: [[2, 3]],
    message: expect.stringMatching(/Nothing joins frames 2 and 3.*budget/),
  });
  const resumed = await findMechanism(first, last, { potential, checkpoint, resume: true });
  expect([resumed.frames, potential.calls <= whole.forceCalls + 2]).toEqual([whole.frames, true]);
});

test("the stored sample of a mechanism, version 1, opens and resumes", async () => {
  const checkpoint = scratch()("sample.chk");
  copyFileSync(`${ROOT}/test/samples/checkpoint-v1-mechanism.chk`, checkpoint);
  expect(await readCheckpoint(checkpoint)).toMatchObject({ version: 1, job: "mechanism" });
  expectNear(
    (await findMechanism(first, last, { potential: muellerBrown(), checkpoint, resume: true })).energies,
    MUELLER_BROWN,
    1e-5,
  );
});

test("ends with other atoms, or of one minimum, are refused", async () => {
  await expectError(
    () => findMechanism(butane(180), at(0), { potential: gfn2() }),
    "InputError",
    /same atoms/,
  );
  const { molecule } = await relax(first, { potential: muellerBrown() });
  await expectError(
    () => findMechanism(molecule, moved(molecule, 0, [0.05]), { potential: muellerBrown() }),
    "InputError",
    /same minimum/,
  );
});

test("the command exits with 3 at a gap, and still writes its frames", () => {
  const path = scratch();
  writeFileSync(path("ends.xyz"), writeXyz([first, last]));
  const { status, stderr } = birkhoff(
    path(),
    "mechanism ends.xyz --potential mueller-brown --max-force-calls 30 -o way.xyz",
  );
  expect([status, stderr, existsSync(path("way.xyz"))]).toEqual([
    3,
    expect.stringMatching(/Nothing joins.*--max-force-calls/),
    true,
  ]);
  expect(birkhoff(path(), "barrier ends.xyz --potential mueller-brown").stderr).toMatch(/birkhoff mechanism/);
});
