import {
  Molecule,
  distance,
  emt,
  findBarrier,
  gfn2,
  interpolate,
  lennardJones,
  muellerBrown,
  relax,
  rmsd,
  units,
} from "birkhoff";
import { expect, test } from "vitest";
import { claisen } from "../../examples/claisen.js";
import { butane } from "../../examples/butane.js";
import { counting, expectError, expectNear, scratch } from "../support/checks.js";
import { HOPS } from "../support/hops.js";
import {
  adatomHop,
  harmonic,
  moved,
  muellerBrownMinima,
  particle,
  shuffled,
  tumbled,
  twinEnds,
} from "../support/structures.js";

const MINIMA = muellerBrownMinima();
const relaxed = (ends, potential = emt()) =>
  Promise.all(ends.map(async (end) => (await relax(end, { potential, tolerance: 1e-5 })).molecule));
const hop = await relaxed(adatomHop());

/** V = (x² − 1)² + y²·(x² + across). */
const doubleWell = (across) => ({
  evaluate: ({ positions: [x, y] }) => ({
    energy: (x * x - 1) ** 2 + y * y * (x * x + across),
    forces: Float64Array.of(-4 * x * (x * x - 1) - 2 * x * y * y, -2 * y * (x * x + across), 0),
  }),
});
const wells = [particle([-1, 0, 0]), particle([1, 0, 0])];

test.each([
  [0, 1, [-0.822002, 0.624313, -40.664844]],
  [1, 2, [0.212487, 0.292988, -72.24894]],
])("Müller–Brown's saddle between minima %i and %i", async (from, to, published) => {
  const { converged, saddle, saddleEnergy, verification } = await findBarrier(MINIMA[from], MINIMA[to], {
    potential: muellerBrown(),
    verify: true,
  });
  expectNear([saddle.positions.slice(0, 2), saddleEnergy], published, 1e-5);
  expect([converged, verification.negativeCurvatures, verification.joinsEnds]).toEqual([true, 1, true]);
});

test("of two steps the higher is found, and verifying names the intermediate", async () => {
  const { saddleEnergy, verification, warnings } = await findBarrier(MINIMA[0], MINIMA[2], {
    potential: muellerBrown(),
    verify: true,
  });
  expectNear([saddleEnergy, verification.descents[1].energy], [-40.664844, -80.767818], 1e-5);
  expect([verification.descents.map(({ reaches }) => reaches), warnings.length]).toEqual([
    ["start", "intermediate"],
    1,
  ]);
});

test("a hop's saddle is the minimum with the adatom held over the bridge", async () => {
  const potential = counting(emt());
  const result = await findBarrier(...hop, { potential, nodes: 5 });
  expect(result).toMatchObject({
    converged: true,
    forceCalls: potential.calls,
    saddleIndex: 2,
    frames: { length: 5 },
    warnings: [],
  });
  const bridge = moved(hop[0], 27, [3.6 / Math.SQRT2 / 2, 0, 0.3]);
  bridge.frozen[3 * 27] = 1;
  expectNear(result.saddleEnergy, (await relax(bridge, { potential: emt(), tolerance: 1e-5 })).energy, 1e-5);
  expectNear(result.barrier, result.reverseBarrier, 1e-6);
});

test("the full path has no force across it, by a tangent worked out here", async () => {
  const { frames, energies, saddleIndex, converged } = await findBarrier(MINIMA[0], MINIMA[1], {
    potential: muellerBrown(),
    fullPath: true,
    nodes: 15,
  });
  expect(converged).toBe(true);
  for (let node = 1; node < 14; node++) {
    const upper = frames[node + (energies[node + 1] > energies[node] ? 1 : -1)];
    const [dx, dy] = upper.positions.map((value, k) => value - frames[node].positions[k]);
    const [fx, fy] = muellerBrown().evaluate(frames[node]).forces;
    if (node !== saddleIndex) expectNear((fx * dy - fy * dx) / Math.hypot(dx, dy), 0, 1e-3);
  }
});

test("a user's frames choose the route", async () => {
  const round = (side) =>
    findBarrier(...wells, { potential: doubleWell(0.5), guess: [particle([0, side, 0])], maxForceCalls: 9 });
  expect((await Promise.all([0.7, -0.7].map(round))).map(({ frames }) => frames[1].positions[1])).toEqual([
    0.7, -0.7,
  ]);
});

test("a path without a barrier says so, and ends far from minima get a warning", async () => {
  const result = await findBarrier(particle([0, 0, 0]), particle([1, 0, 0]), { potential: harmonic(1) });
  expect(result).toMatchObject({
    converged: false,
    barrier: 0.5,
    message: expect.stringMatching(/no barrier/),
    warnings: [expect.stringMatching(/the end is far from a minimum/)],
  });
  await expectError(
    () => findBarrier(particle([0, 0, 0]), particle([1, 0, 0]), { potential: harmonic(1), relaxEnds: true }),
    "InputError",
    /same minimum/,
  );
});

test("a cluster's barrier does not depend on how its end is turned", async () => {
  const [ends, potential] = HOPS["the cap of Ar8"]();
  const [start, end] = await relaxed([ends[0], moved(ends[1], 0, [0.1])], potential);
  const plain = await findBarrier(start, end, { potential, tolerance: 1e-5 });
  expect(plain.converged).toBe(true);
  expectNear(
    (await findBarrier(start, tumbled(end, 2), { potential, tolerance: 1e-5 })).barrier,
    plain.barrier,
    1e-6,
  );
});

test("matching restores the order of shuffled atoms, in a molecule and on a surface", async () => {
  const { frames } = await interpolate(butane(180), tumbled(shuffled(butane(150), 3), 4), {
    matchAtoms: true,
    nodes: 3,
  });
  expect(frames[2].copy().findBonds().map(String)).toEqual(butane(180).bonds.map(String));
  expect(rmsd(frames[2], frames[0])).toBeLessThan(0.3);
  const [start, end] = adatomHop("Cu", "Au");
  const mixed = Object.assign(shuffled(end, 1), { cell: end.cell, pbc: end.pbc });
  expectNear(
    (await interpolate(start, mixed, { matchAtoms: true, nodes: 3 })).frames[2].positions,
    end.positions,
    1e-12,
  );
  await expectError(() => interpolate(start, mixed), "InputError", /`matchAtoms`/);
});

test("under a pressure the saddle of the enthalpy has that stress", async () => {
  const p = 2 * units.GPa;
  const { converged, saddle } = await findBarrier(...twinEnds(), {
    relaxEnds: true,
    potential: lennardJones({ epsilon: 0.4, sigma: 2.3, cutoff: 7 }),
    pressure: p,
    tolerance: 1e-5,
  });
  expect(converged).toBe(true);
  expectNear(saddle.info.get("stress"), [-p, 0, 0, 0, -p, 0, 0, 0, -p], 1e-5);
});

test("a potential that fails now and then gets shorter steps", async () => {
  let calls = 0;
  const potential = {
    evaluate: (molecule) =>
      ++calls % 9 === 4 && calls > 4 ? Promise.reject(new Error("no SCF")) : emt().evaluate(molecule),
  };
  expectNear(
    (await findBarrier(...hop, { potential })).barrier,
    (await findBarrier(...hop, { potential: emt() })).barrier,
    1e-5,
  );
});

test("workers change no bit, and a resumed search repeats no force call", async () => {
  const whole = await findBarrier(...hop, { potential: emt() });
  expect((await findBarrier(...hop, { potential: emt(), workers: 2 })).frames).toEqual(whole.frames);
  const [potential, checkpoint] = [counting(emt()), scratch()("run.chk")];
  expect(await findBarrier(...hop, { potential, checkpoint, maxForceCalls: 20 })).toMatchObject({
    converged: false,
    message: expect.stringMatching(/budget/),
  });
  const resumed = await findBarrier(...hop, { potential, checkpoint, resume: true });
  expect([resumed.frames, resumed.forceCalls, potential.calls]).toEqual([
    whole.frames,
    whole.forceCalls,
    whole.forceCalls + 2,
  ]);
});

test("interpolation gets off a line of symmetry, and keeps its atoms apart", async () => {
  const hcn = (x) => new Molecule({ symbols: ["H", "C", "N"], positions: [x, 0, 0, 0, 0, 0, 1.16, 0, 0] });
  const { frames, converged } = await interpolate(hcn(-1.07), hcn(2.16));
  expect([converged, frames.length]).toEqual([true, 17]);
  for (const {
    atoms: [h, c, n],
  } of frames)
    expect(Math.min(distance(h, c), distance(h, n), distance(c, n))).toBeGreaterThan(0.9);
});

test("interpolation respects a cell and frozen atoms", async () => {
  const [start, end] = hop;
  const { frames } = await interpolate(start, moved(end, 27, [-end.cell[0]]), { nodes: 5 });
  for (const frame of frames) expect(frame.positions.slice(0, 27)).toEqual(start.positions.slice(0, 27));
  expectNear(frames[2].positions[81], (start.positions[81] + end.positions[81]) / 2, 0.05);
  expect(frames[2].positions[83]).toBeGreaterThan(start.positions[83]);
});

test.each([
  ["Ni", "Pt", 3.5],
  ["Ag", "Ag", 4.06],
])(
  "a diagonal hop on %s leaves its ridge for the bridge, and says that it takes steps",
  async (metal, adatom, a) => {
    const [start, next] = adatomHop(metal, adatom, a, 4);
    const options = { potential: emt(), relaxEnds: true };
    const diagonal = await findBarrier(start, moved(next, 48, [0, a / Math.SQRT2]), options);
    expectNear(diagonal.barrier, (await findBarrier(start, next, options)).barrier, 1e-4);
    expect(diagonal).toMatchObject({
      converged: true,
      joinsEnds: false,
      warnings: [expect.stringMatching(/`findMechanism`/)],
    });
  },
);

test("a reaction's saddle is shown to join its ends without verifying, and the result says what was checked", async () => {
  const ends = await claisen();
  const [quick, verified] = await Promise.all(
    [false, true].map((verify) => findBarrier(...ends, { potential: gfn2(), verify })),
  );
  expect(quick).toMatchObject({
    joinsEnds: true,
    warnings: [],
    unchecked: expect.arrayContaining(["the count of negative curvatures"]),
  });
  expect(verified).toMatchObject({
    verification: { joinsEnds: true, negativeCurvatures: 1 },
    unchecked: ["whether a lower route exists"],
  });
  expect(quick.forceCalls).toBeLessThan(70);
});

test("like atoms that are listed in another order get a hint", async () => {
  const swap = (molecule, i, j) => {
    const copy = molecule.copy();
    [copy.atoms[i].position, copy.atoms[j].position] = [copy.atoms[j].position, copy.atoms[i].position];
    return copy;
  };
  const hint = expect.stringMatching(/trade places.*`matchAtoms`/);
  expect((await interpolate(hop[0], swap(hop[1], 20, 24), { nodes: 3 })).warnings).toEqual([hint]);
  expect((await interpolate(butane(180), swap(butane(170), 4, 12), { nodes: 3 })).warnings).toEqual([hint]);
  expect((await interpolate(butane(180), butane(60), { nodes: 3 })).warnings).toEqual([]);
  await expectError(() => interpolate(hop[0], swap(hop[1], 0, 1)), "InputError", /is frozen.*`matchAtoms`/);
});

test("frames may carry an atom through a whole cell, to ends that are equal but for wrapping", async () => {
  const guess = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map((k) =>
    moved(hop[0], 27, [(k * hop[0].cell[0]) / 12]),
  );
  const { barrier, frames } = await findBarrier(hop[0], hop[0], { potential: emt(), guess });
  expectNear(barrier, (await findBarrier(...hop, { potential: emt() })).barrier, 1e-4);
  expectNear(frames.at(-1).positions[81] - frames[0].positions[81], hop[0].cell[0], 1e-9);
});

test("ends that relax to one molecule, however it is turned, are refused", () =>
  expectError(
    () =>
      findBarrier(butane(165), tumbled(butane(200), 1), {
        potential: gfn2(),
        relaxEnds: true,
        tolerance: 1e-4,
      }),
    "InputError",
    /same minimum/,
  ));

test("descents reach the ends although the cell turns on the way", async () => {
  const { verification } = await findBarrier(...twinEnds(), {
    potential: emt(),
    pressure: 0,
    relaxEnds: true,
    verify: true,
  });
  expect(verification).toMatchObject({ joinsEnds: true, negativeCurvatures: 1 });
});
