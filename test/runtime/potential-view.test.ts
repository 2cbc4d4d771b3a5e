// What a potential is shown and handed during a job, on one thread and on several.
import { readFileSync, writeFileSync } from "node:fs";
import {
  DistanceConstraint,
  Molecule,
  findTrajectory,
  readPdb,
  relax,
  runDynamics,
  withRestraints,
  writePdb,
} from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, expectNear, scratch } from "../support/checks.js";
import { harmonic, moved, particle } from "../support/structures.js";

const WELL = "energy: m.positions.reduce((s, x) => s + (x * x) / 2, 0), forces: m.positions.map((x) => -x)";

/** A module potential, and a function that reads back what its threads have passed to `note`. */
function notingModule(members) {
  const path = scratch();
  const source = `import { appendFileSync } from "node:fs";
import { threadId } from "node:worker_threads";
const note = (value) => appendFileSync(${JSON.stringify(path("notes"))}, JSON.stringify([threadId, value]) + "\\n");
export default { ${members} };`;
  writeFileSync(path("potential.mjs"), source);
  const notes = () =>
    readFileSync(path("notes"), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { potential: path("potential.mjs"), notes };
}

const describing = `evaluate(m) {
  note([m.bonds.map((b) => [b.a1.index, b.a2.index, b.order]), m.atoms.map((a) => [a.name, String(a.residue), a.site]),
    [...m.info], m.title, m.name, Object.values(m.assemblies).map((assembly) => [...assembly])]);
  return { ${WELL} };
}`;
const FAST = { timeFs: 2, nodes: 9, workers: 2 };

test("every thread sees the same bonds, orders, names, residues, assemblies and info", async () => {
  const assembly = `REMARK 350 BIOMOLECULE: 1
REMARK 350 APPLY THE FOLLOWING TO CHAINS: A
REMARK 350   BIOMT1   1  1.000000  0.000000  0.000000        0.00000
REMARK 350   BIOMT2   1  0.000000  1.000000  0.000000        0.00000
REMARK 350   BIOMT3   1  0.000000  0.000000  1.000000        0.00000
`;
  const [start] = readPdb(assembly + writePdb(butane(180)).replaceAll("UNL", "BUT"));
  start.bonds = [
    [0, 3, 2],
    [1, 2, 1.5],
  ];
  start.atoms[0].name = "a long name";
  start.info.set("charge", -1);
  const { potential, notes } = notingModule(describing);
  await findTrajectory(start, moved(start, 0, [0.3]), { ...FAST, potential });
  expect(new Set(notes().map(([thread]) => thread)).size).toBe(3);
  expect(new Set(notes().map(([, seen]) => JSON.stringify(seen))).size).toBe(1);
  const [bonds, atoms, info, , , assemblies] = notes().at(-1)[1];
  expect([bonds, atoms[0].slice(0, 2), assemblies.length]).toEqual([
    [
      [0, 3, 2],
      [1, 2, 1.5],
    ],
    ["a long name", "BUT A1"],
    1,
  ]);
  expect(info).toContainEqual(["charge", -1]);
});

test("bonds that were not given are the start's at every call, and the frames still find their own", async () => {
  const pair = (r) => new Molecule({ symbols: ["H", "H"], positions: [0, 0, 0, r, 0, 0] });
  const { potential, notes } = notingModule(`evaluate(m) { note(m.bonds.length); return { ${WELL} }; }`);
  const { frames } = await findTrajectory(pair(0.7), pair(3), { ...FAST, potential });
  await runDynamics(pair(0.7), { potential, timeStepFs: 1, steps: 20, momenta: [0, 0, 0, 3, 0, 0] });
  expect(new Set(notes().map(([, count]) => count))).toEqual(new Set([1]));
  expect(frames.at(-1).bonds).toEqual([]);
});

test("a set-up step runs once a job on each thread, and the threads serve the next job too", async () => {
  const { potential, notes } = notingModule(
    `evaluate() { throw new Error("not set up"); }, setUp(first) { note(first.positions[0]); return { evaluate: (m) => ({ ${WELL} }) }; }`,
  );
  // The first job leaves more threads idle than the others need.
  for (const [x, workers] of [
    [0.5, 3],
    [1, 2],
    [2, 2],
  ])
    await findTrajectory(particle([x, 0, 0]), particle([0, 1, 0]), { ...FAST, potential, workers });
  const threadsOf = (x) =>
    notes()
      .filter(([, first]) => first === x)
      .map(([thread]) => thread)
      .sort();
  expect([new Set(threadsOf(1)).size, threadsOf(1).length]).toEqual([3, 3]);
  expect(threadsOf(2)).toEqual(threadsOf(1));
});

test("restraints keep a potential's set-up step, and a failure in it is named", async () => {
  const pair = new Molecule({ symbols: ["H", "H"], positions: [-1, 0, 0, 1, 0, 0] });
  const restraint = new DistanceConstraint(...pair.atoms, { forceConstant: 1 });
  const late = { evaluate: () => null, setUp: async () => harmonic(2) };
  const { molecule } = await relax(pair, { potential: withRestraints(late, [restraint]), tolerance: 1e-8 });
  expectNear(molecule.positions[3], 0.5, 1e-7);
  const broken = { ...harmonic(1), setUp: () => Promise.reject(new Error("no licence")) };
  await expectError(() => relax(pair, { potential: broken }), "PotentialError", /setUp: no licence/);
});

test.each(["global", "birkhoff"])("a guess comes from nearby, whatever the threads (%s)", async (method) => {
  // The answer depends a little on the guess, as that of an SCF does.
  const { potential, notes } = notingModule(`guessLength: 3, evaluate(m, guess) {
    const far = guess ? Math.hypot(...guess.map((x, k) => x - m.positions[k])) : null;
    note(far);
    const answer = { ${WELL}, guess: m.positions };
    answer.forces[0] += 1e-9 * far;
    return answer;
  }`);
  const solve = (workers) =>
    findTrajectory(particle([1, 0, 0]), particle([0, 1, 0]), {
      potential,
      energy: 3,
      nodes: 9,
      method,
      workers,
    });
  expect((await solve(3)).frames).toEqual((await solve(1)).frames);
  const distances = notes()
    .map(([, far]) => far)
    .filter((far) => far !== null)
    .sort((a, b) => a - b);
  expect(distances.length).toBeGreaterThan(notes().length / 2);
  expect(distances[distances.length >> 1]).toBeLessThan(0.05);
});
