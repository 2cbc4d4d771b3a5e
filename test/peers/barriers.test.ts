import { readdirSync } from "node:fs";
import { element, emt, findBarrier, findTrajectory, interpolate, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { aseResidual } from "../support/ase.js";
import { SETS } from "../support/barrier-sets.js";
import { expectNear } from "../support/checks.js";
import { data, dataEnds, dataPath, python } from "../support/peers.js";
import { bainEnds, deformed } from "../support/structures.js";

test.each([
  ["au-on-al100", 1, 38],
  ["pt-heptamer", 36, 80],
  ["lj38", 13, 142],
  ["reactions", 19, 72],
])(
  "%s: they converge, at least %i meet the known saddle, in at most %i force calls on average",
  async (set, least, most) => {
    const results = [];
    for (const { start, end, potential, name, saddle, within, computed } of SETS[set]())
      results.push({
        name,
        known: saddle,
        within,
        computed,
        ...(await findBarrier(start, end, { potential })),
      });
    const met = results
      .filter(({ saddleEnergy, known, within }) => Math.abs(saddleEnergy - known) < within)
      .map(({ name }) => name);
    // That one's listed saddle lies below its reactant, and so is rightly not called the top of its path.
    expect(results.filter(({ converged }) => !converged).map(({ name }) => name)).toEqual(
      set === "reactions" ? ["19_mobh35_30.trj"] : [],
    );
    expect(met.length).toBeGreaterThanOrEqual(least);
    expect(results.reduce((sum, { forceCalls }) => sum + forceCalls, 0) / results.length).toBeLessThanOrEqual(
      most,
    );
    // Where only a NEB's barrier is known, ours must equal it or be lower.
    const unpublished = results.filter(
      ({ known, computed }) => known === undefined && computed !== undefined,
    );
    expect(unpublished).toHaveLength(set === "pt-heptamer" ? 23 : 0);
    expect(
      unpublished.filter(({ saddleEnergy, computed, within }) => saddleEnergy > computed + within),
    ).toEqual([]);
    if (set === "reactions") expect(met).toContain("02_hcn.trj");
  },
  600_000,
);

test("copper's Bain barrier, from fcc to fcc on another axis, has a saddle with no force or stress under ASE", async () => {
  const [start] = bainEnds();
  // Stretched by √2 along x and shrunk by √2 along z, this cell is fcc again.
  const end = deformed(start, [Math.SQRT2, 0, 0, 0, 1, 0, 0, 0, Math.SQRT1_2]);
  const { converged, saddle, barrier } = await findBarrier(start, end, {
    potential: emt(),
    pressure: 0,
    relaxEnds: true,
    tolerance: 1e-5,
  });
  const program =
    "from ase.calculators.emt import EMT\natoms = frames(given)[0]\natoms.calc = EMT()\nanswer([atoms.get_forces(), atoms.get_stress()])";
  expect([converged, barrier > 0.01]).toEqual([true, true]);
  expectNear(python(program, writeXyz(saddle)), new Array(18).fill(0), 1e-5);
});

const pairsOf = ({ atomCount, numbers }) =>
  Array.from({ length: atomCount }, (_, i) =>
    Array.from({ length: i }, (_, j) => [
      i,
      j,
      element(numbers[i]).covalentRadius + element(numbers[j]).covalentRadius,
    ]),
  ).flat();
const apart = ({ positions: p }, [i, j]) =>
  Math.hypot(p[3 * i] - p[3 * j], p[3 * i + 1] - p[3 * j + 1], p[3 * i + 2] - p[3 * j + 2]);

test.each(readdirSync(dataPath("interpolation")).filter((name) => !name.includes("interpolated")))(
  "%s is interpolated without a clash",
  async (name) => {
    const given = data(`interpolation/${name}`);
    const { frames } = await interpolate(given[0], given.at(-1));
    const clashing = pairsOf(given[0]).filter((pair) =>
      frames.some(
        (frame) =>
          apart(frame, pair) < 0.7 * Math.min(pair[2], apart(given[0], pair), apart(given.at(-1), pair)),
      ),
    );
    expect([frames.length, clashing]).toEqual([17, []]);
  },
);

test("the Diels–Alder geodesic is no longer than the published one", async () => {
  const given = data("interpolation/DielsAlder.xyz");
  const pairs = pairsOf(given[0]);
  const scaled = (frame) =>
    pairs.map((pair) => apart(frame, pair) / pair[2]).map((x) => Math.exp(1.7 * (1 - x)) + 0.01 / x);
  const length = (frames) =>
    frames
      .map(scaled)
      .reduce(
        (sum, w, k, all) => (k ? sum + Math.hypot(...w.map((value, i) => value - all[k - 1][i])) : 0),
        0,
      );
  expect(length((await interpolate(given[0], given.at(-1))).frames)).toBeLessThanOrEqual(
    length(data("interpolation/DielsAlder_interpolated.xyz")),
  );
});

test.each([
  ["au-on-al100", { energy: 3.91425, nodes: 48 }, 3.91425],
  ["au-on-al100", { energy: 3.71425, nodes: 48 }, 3.71425],
  ["au-on-al100", {}, 3.68871 + 0.3],
  ["butane", { energy: 30 }, 30],
])("%s with %j converges, and ASE confirms the residual", async (name, options, highest) => {
  const path = await findTrajectory(...dataEnds(name), { potential: emt(), ...options });
  expect([path.converged, path.energy <= highest]).toEqual([true, true]);
  expect(aseResidual(writeXyz(path.frames))).toBeLessThan(1e-4);
});
