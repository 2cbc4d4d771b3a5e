import { emt, findBarrier, findTrajectory, gfn2, dihedral, relax, units } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { pentadiene } from "../../examples/pentadiene.js";
import { counting, expectError, expectNear, newtonResidual, scratch } from "../support/checks.js";
import { adatomHop, twinEnds } from "../support/structures.js";
import { at, surface, well } from "../support/surfaces.js";

const relaxed = async (molecule, potential = emt()) => (await relax(molecule, { potential })).molecule;
const hop = await Promise.all(adatomHop("Cu", "Ag").map((end) => relaxed(end)));
const between = (ends, options) => findTrajectory(...ends, { potential: emt(), ends: "basins", ...options });
const residualOf = ({ frames }, potential) =>
  newtonResidual(
    frames,
    frames.map((frame) => potential.evaluate(frame).forces),
  );
const totalEnergies = ({ frames, momenta, energies }) =>
  momenta.map((p, node) =>
    p.reduce((sum, value, k) => sum + value ** 2 / (2 * frames[0].masses[Math.floor(k / 3)]), energies[node]),
  );
const missOf = (frame, end) =>
  Math.max(
    ...frame.atoms.map(({ position }, k) =>
      Math.hypot(...position.map((x, axis) => x - end.positions[3 * k + axis])),
    ),
  );

test.each([0.02, 0.5])(
  "a hop %f eV above its saddle obeys Newton's law, keeps its energy, and relaxes to both ends",
  async (above) => {
    const [path, { saddleEnergy }] = [
      await between(hop, { above, verify: true }),
      await findBarrier(...hop, { potential: emt() }),
    ];
    expect([path.converged, path.forceCalls < 1000]).toEqual([true, true]);
    expectNear([path.energy, residualOf(path, emt()), path.replayMiss], [saddleEnergy + above, 0, 0], 1e-6);
    expectNear(
      totalEnergies(path),
      path.frames.map(() => path.energy),
      2e-3,
    );
    const lasts = [path.frames[0], path.frames.at(-1)];
    expectNear(path.endMiss, Math.max(...lasts.map((frame, side) => missOf(frame, hop[side]))), 1e-12);
    for (const [side, frame] of lasts.entries())
      expect(missOf(await relaxed(frame), hop[side])).toBeLessThan(0.01);
  },
);

test("the ends are pulled in at the same energy, and a tolerance out of reach gives the closest true trajectory", async () => {
  const [plain, pulled, closest] = [
    await between(hop),
    await between(hop, { endTolerance: 0.06 }),
    await between(hop, { endTolerance: 1e-4 }),
  ];
  expect([
    plain.endMiss > 0.06,
    pulled.converged,
    closest.converged,
    closest.endMiss < pulled.endMiss,
  ]).toEqual([true, true, false, true]);
  expect(
    Math.max(missOf(pulled.frames[0], hop[0]), missOf(pulled.frames.at(-1), hop[1])),
  ).toBeLessThanOrEqual(0.06);
  expect(closest.message).toMatch(/misses an end by 0\.0.*endTolerance/);
  for (const path of [pulled, closest]) {
    expect(residualOf(path, emt())).toBeLessThan(1e-8);
    expectNear(
      totalEnergies(path),
      path.frames.map(() => plain.energy),
      2e-3,
    );
  }
});

test("butane turns from anti to gauche just above its barrier, and a hydrogen shifts", async () => {
  const turn = await between([butane(180), butane(65)], {
    potential: gfn2(),
    above: 0.02,
    relaxEnds: true,
    endTolerance: 0.1,
  });
  const torsion = (frame) => dihedral(...frame.atoms.filter(({ symbol }) => symbol === "C")) / units.degree;
  expect(turn.converged).toBe(true);
  expectNear([torsion(turn.frames[0]), torsion(turn.frames.at(-1))], [180, 67], 8);
  const ends = pentadiene();
  const shift = await between(ends, { potential: gfn2(), relaxEnds: true });
  const bonds = (frame) => String(frame.findBonds().map(({ a1, a2 }) => [a1.index, a2.index]));
  expect([shift.converged, ...[shift.frames[0], shift.frames.at(-1)].map(bonds)]).toEqual([
    true,
    ...ends.map(bonds),
  ]);
  expect(residualOf(shift, gfn2())).toBeLessThan(1e-4);
});

test("a crystal twins under a pressure", async () => {
  const { converged, frames, replayMiss } = await between(twinEnds(), {
    pressure: units.GPa,
    relaxEnds: true,
    above: 0.01,
    verify: true,
  });
  expect([converged, replayMiss < 1e-8, frames[0].cell[7] * frames.at(-1).cell[7] < 0]).toEqual([
    true,
    true,
    true,
  ]);
});

test("an asynchronous potential resumes to the same frames without repeating a call", async () => {
  const [counter, checkpoint] = [counting(emt()), scratch()("run.chk")];
  const potential = { evaluate: async (molecule) => counter.evaluate(molecule) };
  const whole = await between(hop, { potential });
  counter.calls = 0;
  expect((await between(hop, { potential, checkpoint, maxForceCalls: 90 })).message).toMatch(/budget/);
  const resumed = await between(hop, { potential, checkpoint, resume: true });
  expect([resumed.energies, counter.calls]).toEqual([whole.energies, whole.forceCalls + 2]);
});

test("a shot that flies on into a side valley is followed by others", async () => {
  // Past the saddle a ridge parts two wells, and the straight way runs into the one that is not asked for.
  const fork = surface(
    (x, y, z) => well(x) + (y + 0.02) ** 2 * (0.3 - Math.tanh(2 * x + 0.1) * 0.9) + 0.5 * y ** 4 + z * z,
  );
  const ends = await Promise.all([at(-1), at(1, -0.8)].map((end) => relaxed(end, fork)));
  const { converged, frames } = await between(ends, { potential: fork, above: 0.3 });
  expect([converged, (await relaxed(frames.at(-1), fork)).positions[1] < -0.5]).toEqual([true, true]);
});

test("ends that are two steps apart are sent to mechanism", async () => {
  const far = hop[0].copy();
  far.positions.set(hop[1].positions);
  far.positions[far.positions.length - 2] += hop[0].cell[4] / 3;
  const diagonal = await between([hop[0], far], { relaxEnds: true, above: 0.02 });
  expect([diagonal.converged, diagonal.message]).toEqual([false, expect.stringMatching(/findMechanism/)]);
});

test.each([
  [{ energy: hop[0].info.get("energy") + 0.1 }, /not above the saddle.*above/],
  [{ above: -1 }, /above the saddle/],
  [{ above: 1, energy: 50 }, /not both/],
  [{ timeFs: 100 }, /leave out `timeFs`/],
  [{ endTolerance: 0 }, /end tolerance/],
  [{ ends: "exact", above: 0.1 }, /give `ends` basins/],
  [{ ends: "near" }, /"exact" or "basins"/],
])("%j is refused", (options, message) => expectError(() => between(hop, options), "InputError", message));
