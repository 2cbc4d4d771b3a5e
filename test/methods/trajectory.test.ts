import { Molecule, emt, findTrajectory, units } from "birkhoff";
import { describe, expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { centralDifferences, counting, expectError, expectNear, newtonResidual } from "../support/checks.js";
import { adatomHop, bainEnds, harmonic, moved, particle, rattled } from "../support/structures.js";

const ends = () => [butane(180), butane(100)];
const BUTANE = { potential: emt(), energy: 2000, nodes: 12 };

describe("a harmonic oscillator follows its closed form", () => {
  // q(t) = (cos ωt, 2 sin ωt, 0), with m = 4 and k = 9, for a fifth of a period.
  const [mass, k, omega, phase] = [4, 9, 1.5, 0.4 * Math.PI];
  const at = (t) => [Math.cos(omega * t), 2 * Math.sin(omega * t), 0];
  const duration = phase / omega;
  const action = mass * omega * (2.5 * phase + 0.75 * Math.sin(2 * phase));
  const solve = (options) =>
    findTrajectory(particle(at(0), mass), particle(at(duration), mass), {
      potential: harmonic(k),
      energy: 2.5 * k,
      ...options,
    });

  test("by the global method", async () => {
    const path = await solve({ nodes: 401, tolerance: 1e-9 });
    expect(path.converged).toBe(true);
    expectNear([path.timeFs * units.fs, path.action], [duration, action], 1e-4);
    path.frames.forEach((frame, node) => {
      const t = path.times[node] * units.fs;
      expectNear(frame.positions, at(t), 1e-4);
      expectNear(
        path.momenta[node],
        [-Math.sin(omega * t), 2 * Math.cos(omega * t), 0].map((v) => mass * omega * v),
        3e-4,
      );
    });
  });

  test("by Birkhoff's", async () => {
    const path = await solve({ method: "birkhoff", nodes: 17, tolerance: 1e-7 });
    expect(path).toMatchObject({ converged: true, warnings: [] });
    expectNear([path.timeFs * units.fs, path.action], [duration, action], 2e-2);
    for (const { positions } of path.frames) expectNear(Math.hypot(positions[0], positions[1] / 2), 1, 1e-3);
  });
});

test("the frames obey Newton's law to the reported residual, and every call is counted", async () => {
  const potential = counting(emt());
  const path = await findTrajectory(...ends(), { ...BUTANE, potential });
  expect(path).toMatchObject({ converged: true, forceCalls: potential.calls });
  expect(path.residual).toBeLessThan(1e-4);
  expectNear(
    newtonResidual(
      path.frames,
      path.frames.map((frame) => emt().evaluate(frame).forces),
    ),
    path.residual,
    1e-8,
  );
});

describe.each(["global", "birkhoff"])("by the %s method", (method) => {
  const options = { ...BUTANE, method, nodes: 6 };

  test("asynchronous, batched and meddling potentials give the built-in one's bits", async () => {
    const { evaluate } = emt();
    const meddle = (molecule) => [evaluate(molecule), molecule.positions.fill(0)][0];
    const batched = { evaluate, evaluateBatch: async (molecules) => molecules.map(evaluate) };
    const { frames } = await findTrajectory(...ends(), options);
    for (const potential of [
      { evaluate: async (molecule) => evaluate(molecule) },
      batched,
      { evaluate: meddle },
    ]) {
      expect((await findTrajectory(...ends(), { ...options, potential })).frames).toEqual(frames);
    }
  });

  test("frozen coordinates never move, columns survive, and the arguments stay as they were", async () => {
    const [start, end] = adatomHop();
    start.frozen[3 * 20 + 2] = 1;
    start.columns.set("tag", { type: "I", width: 1, values: start.masses.map((_, atom) => atom) });
    end.positions[0] += 1e-5;
    const before = [start.copy(), end.copy()];
    const path = await findTrajectory(start, end, { ...options, energy: 300, localNodes: 3 });
    expect(path.converged).toBe(true);
    expect([start, end]).toEqual(before);
    for (const frame of path.frames) {
      expect(frame.positions.filter((_, k) => start.frozen[k])).toEqual(
        start.positions.filter((_, k) => start.frozen[k]),
      );
      expect([frame.frozen, frame.columns.get("tag")]).toEqual([start.frozen, start.columns.get("tag")]);
    }
  });

  test("progress is reported, and a signal stops the run", async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ iteration, frames }) =>
      seen.push([iteration, frames().length]) === 2 && controller.abort(new Error("enough"));
    await expect(
      findTrajectory(...ends(), { ...options, tolerance: 1e-9, onProgress, signal: controller.signal }),
    ).rejects.toThrow("enough");
    expect(seen).toEqual([
      [1, 6],
      [2, 6],
    ]);
  });

  test("a signal stops a potential that never answers", () => {
    const potential = { evaluate: () => new Promise(() => {}) };
    return expectError(
      () => findTrajectory(...ends(), { ...options, potential, signal: AbortSignal.timeout(20) }),
      "TimeoutError",
      /./,
    );
  });

  test("the run stays within its budget, and is then not called converged", async () => {
    const potential = counting(emt());
    const path = await findTrajectory(...ends(), { ...options, potential, maxForceCalls: 15 });
    expect(path).toMatchObject({ converged: false, forceCalls: potential.calls });
    expect(potential.calls).toBeLessThanOrEqual(15);
  });

  test("a wall higher than the energy is never crossed", async () => {
    const wall = {
      evaluate: ({ positions: [x] }) => ({
        energy: 5 * Math.exp(-x * x),
        forces: Float64Array.of(10 * x * Math.exp(-x * x), 0, 0),
      }),
    };
    const path = await findTrajectory(particle([-2, 0, 0]), particle([2, 0, 0]), {
      method,
      potential: wall,
      energy: 3,
      nodes: 12,
    });
    expect(path).toMatchObject({ converged: false, message: expect.stringMatching(/energy/) });
    expect([path.action, path.timeFs, path.residual].every(Number.isFinite)).toBe(true);
  });

  test("at constant pressure the cell obeys Newton's law under the enthalpy", async () => {
    const [start, end] = bainEnds().map((molecule, k) => rattled(molecule, 0.03, k));
    const [pressure, cellMass] = [2 * units.GPa, 40];
    const tolerance = method === "global" ? 1e-7 : 1e-9;
    const { frames, times, converged, residual } = await findTrajectory(start, end, {
      ...options,
      energy: 20,
      pressure,
      cellMass,
      tolerance,
    });
    expect(converged).toBe(true);
    const enthalpy = (c) =>
      emt().evaluate(Object.assign(frames[2].copy(), { cell: c })).energy +
      pressure *
        (c[0] * (c[4] * c[8] - c[5] * c[7]) -
          c[1] * (c[3] * c[8] - c[5] * c[6]) +
          c[2] * (c[3] * c[7] - c[4] * c[6]));
    const [before, after] = [times[2] - times[1], times[3] - times[2]].map((step) => step * units.fs);
    const inertia = frames[2].cell.map(
      (c, k) =>
        (-2 * cellMass * ((frames[3].cell[k] - c) / after - (c - frames[1].cell[k]) / before)) /
        (before + after),
    );
    const gradient = centralDifferences(enthalpy, frames[2].cell);
    expectNear(inertia, gradient, residual + 1e-6);
    expect(residual).toBeLessThan(0.1 * Math.max(...gradient.map(Math.abs)));
  });
});

test("Birkhoff's method warns when small movement hides a large residual", async () => {
  const path = await findTrajectory(...ends(), { ...BUTANE, method: "birkhoff", tolerance: 0.01 });
  expect(path).toMatchObject({ converged: true, warnings: [expect.stringMatching(/residual is .* large/)] });
});

test("ends that were wrapped differently are joined by the nearest image", async () => {
  const [start, end] = adatomHop();
  const wrapped = moved(moved(end, 27, [-end.cell[0], 0, 0]), 0, [0, 2 * end.cell[4], 0]);
  const [a, b] = await Promise.all(
    [end, wrapped].map((last) => findTrajectory(start, last, { ...BUTANE, energy: 300 })),
  );
  expectNear(
    a.frames.map(({ positions }) => positions),
    b.frames.map(({ positions }) => positions),
    1e-9,
  );
});

test("a potential may call the library from inside its callback", async () => {
  const inner = () =>
    findTrajectory(particle([0, 0, 0]), particle([1, 0, 0]), {
      potential: harmonic(1),
      energy: 9,
      nodes: 300,
    });
  const potential = { evaluate: async (molecule) => (await inner(), emt().evaluate(molecule)) };
  expect((await findTrajectory(...ends(), { ...BUTANE, potential })).frames).toEqual(
    (await findTrajectory(...ends(), BUTANE)).frames,
  );
});

test.each([
  [{ evaluate: () => Promise.reject(new Error("no SCF")) }, /failed: no SCF/],
  [{ evaluate: () => ({ energy: NaN, forces: new Float64Array(42) }) }, /NaN as the energy/],
  [{ evaluate: () => ({ energy: 0, forces: new Float64Array(41) }) }, /forces of length 41/],
  [
    { evaluate: () => ({ energy: 0, forces: new Float64Array(42).fill(Infinity, 5) }) },
    /Infinity as element 5 of the forces/,
  ],
  [{ evaluate: () => undefined }, /returned undefined/],
])("failing potential %# gives a PotentialError with the node", async (bad, message) => {
  let calls = 0;
  const potential = { evaluate: (molecule) => (++calls === 14 ? bad : emt()).evaluate(molecule) };
  await expect(findTrajectory(...ends(), { ...BUTANE, potential })).rejects.toMatchObject({
    name: "PotentialError",
    node: 4,
    message: expect.stringMatching(message),
  });
});

const [anti, turned] = ends();
const relabelled = (symbols) => new Molecule({ symbols, positions: turned.positions });

test.each([
  [[anti, particle([0, 0, 0])], {}, /has 1 atoms, but the start has 14/],
  [[anti, relabelled(turned.symbols.reverse())], {}, /atom 0 is H, but atom 0 of the start is C.*one order/],
  [[anti, anti], {}, /ends are equal/],
  [[[anti], turned], {}, /take its first element/],
  [[anti, moved(turned, 2, [-1.53, 0, 0])], {}, /atoms 1 \(C\) and 2 \(C\) are coincident/],
  [[anti, moved(turned, 2, [0, NaN])], {}, /y of atom 2 is NaN/],
  [ends(), { energy: 1 }, /below or at the potential energy of the/],
  [ends(), { energy: NaN }, /energy must be a finite number/],
  [ends(), { nodes: 2 }, /nodes.*at least 3/],
  [ends(), { method: "neb" }, /"global" or "birkhoff"/],
  [ends(), { potential: emt }, /Call it/],
  [ends(), { pressure: 0 }, /not periodic/],
  [ends(), { node: 5 }, /no option "node"/],
  [bainEnds(), {}, /cells .* differ.*`pressure`/],
  [
    adatomHop().map((end, k) => moved(end, 4, [0, 0, 0.1 * k])),
    {},
    /atom 4 \(Cu\) is frozen, but its z differs/,
  ],
  [adatomHop("Cu", "Cu", 3.6, 5), { nodes: 99_000 }, /over the limit/],
])("bad input %#", (pair, options, message) =>
  expectError(() => findTrajectory(...pair, { ...BUTANE, ...options }), "InputError", message),
);
