import * as birkhoff from "birkhoff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { centralDifferences, expectError, expectNear } from "../support/checks.js";
import { chain, deformed, fcc, moved, particle, rattled, ring } from "../support/structures.js";

const {
  AngleConstraint,
  DihedralConstraint,
  DistanceConstraint,
  FixedCoordinate,
  FixedPosition,
  Molecule,
  Monitor,
} = birkhoff;
const { emt, relax, runDynamics, shakePositions, units, withRestraints } = birkhoff;

function hold(molecule, lists) {
  for (const list of lists) new Monitor(...list.map((index) => molecule.atoms[index])).constrain();
  return molecule;
}

const bondsOf = ({ bonds }) => bonds.map(({ a1, a2 }) => [a1.index, a2.index]);
const anglesOf = ({ atoms }) =>
  atoms.flatMap((b) =>
    b.bondedAtoms.flatMap((a, k, all) => all.slice(0, k).map((c) => [a.index, b.index, c.index])),
  );
const runs = (count, size) =>
  Array.from({ length: count - size + 1 }, (_, first) => Array.from({ length: size }, (_, k) => first + k));
const moment = ({ positions, masses }) =>
  [0, 1, 2].map((axis) => masses.reduce((sum, mass, atom) => sum + mass * positions[3 * atom + axis], 0));
const water = () =>
  new Molecule({ symbols: ["O", "H", "H"], positions: [0, 0, 0, 0.96, 0, 0, -0.24, 0.93, 0] });
const allFive = ({ atoms: [a, b, c, d] }) => [
  new DistanceConstraint(a, b, { value: 1.4 }),
  new AngleConstraint(a, b, c, { value: 2 }),
  new DihedralConstraint(a, b, c, d, { value: 6.2 }),
  new FixedCoordinate(d, [1, 2, 2], { value: 1.5 }),
  new FixedPosition(b, { value: [0.1, 0, 0] }),
];

test("the kinds have their documented defaults", () => {
  const [bond, bend, twist, plane, point] = allFive(butane(10));
  expect([bond, bend, twist, plane, point].map(({ desc, dof }) => `${desc} ${dof}`)).toEqual([
    "distance 1",
    "angle 1",
    "dihedral 1",
    "coordinate 1",
    "position 3",
  ]);
  expectNear(
    [
      bond.tolerance,
      bend.tolerance / units.degree,
      plane.forceConstant / units.kcalPerMol,
      twist.forceConstant / units.kcalPerMol,
    ],
    [1e-6, 1e-4, 1000, 1500],
    1e-12,
  );
  expectNear(
    [bond.error(), twist.error(), point.error()],
    [0.13, 10 * units.degree + 2 * Math.PI - 6.2, 0.1],
    1e-13,
  );
  expectNear(
    new FixedPosition(point.atoms[0]).atomgrad(),
    [1, 1, 1].map((x) => x / Math.sqrt(3)),
    1e-15,
  );
});

test("a monitor reads, sets and constrains its coordinate", () => {
  const molecule = butane(60);
  const monitor = new birkhoff.DihedralMonitor(molecule.atoms[1], molecule.atoms[2]);
  const constraint = monitor.constrain({ tolerance: 0.1 });
  monitor.value += 0.5;
  expect([molecule.constraints[0], constraint.satisfied(), monitor.gradient()]).toEqual([
    constraint,
    false,
    constraint.gradient(),
  ]);
  expectNear(constraint.restraintPenalty(), 0.125 * birkhoff.ANGLE_FORCE_CONSTANT, 1e-12);
});

test("restraints add their penalty, with its forces and stress, to any potential", async () => {
  const molecule = Object.assign(butane(10), { cell: [9, 0, 0, 0, 9, 0, 0, 0, 9], pbc: true });
  const restraints = allFive(molecule);
  const potential = withRestraints(emt(), restraints);
  const { energy, forces, stress } = potential.evaluate(molecule);
  const bare = emt().evaluate(molecule);
  expectNear(
    energy,
    restraints.reduce((sum, restraint) => sum + restraint.restraintPenalty(), bare.energy),
    1e-12,
  );
  expectNear(
    forces,
    restraints.reduce(
      (sum, restraint) => restraint.restraintPenaltyForce().map((value, k) => value + sum[k]),
      bare.forces,
    ),
    1e-12,
  );
  expectNear(
    forces,
    centralDifferences(
      (positions) => -potential.evaluate(Object.assign(molecule.copy(), { positions })).energy,
      molecule.positions,
    ),
    1e-6,
  );
  expectNear(
    stress,
    centralDifferences(
      (m) => potential.evaluate(deformed(molecule, m)).energy / 729,
      [1, 0, 0, 0, 1, 0, 0, 0, 1],
    ),
    1e-8,
  );
  const slow = withRestraints(
    { evaluate: async (m) => emt().evaluate(m), evaluateBatch: async (all) => all.map(emt().evaluate) },
    restraints,
  );
  expect([await slow.evaluate(molecule), ...(await slow.evaluateBatch([molecule]))]).toEqual(
    [0, 0].map(() => ({ energy, forces, stress })),
  );
});

test.each(
  Object.entries({
    "a rigid triangle": () =>
      hold(water(), [
        [0, 1],
        [0, 2],
        [1, 2],
      ]),
    "a triangle held twice over": () =>
      hold(water(), [
        [0, 1],
        [0, 2],
        [1, 2],
        [1, 0, 2],
        [1, 0],
      ]),
    "a ring's bonds and angles": () => hold(ring(), [...bondsOf(ring()), ...anglesOf(ring())]),
    "all of butane's bonds and angles, and a torsion": () =>
      hold(butane(60), [...bondsOf(butane(60)), ...anglesOf(butane(60)), [0, 1, 2, 3]]),
    "a long chain's bonds and angles": () => hold(chain(500), [...runs(500, 2), ...runs(500, 3)]),
    "a wholly rigid chain": () => hold(chain(60), [...runs(60, 2), ...runs(60, 3), ...runs(60, 4)]),
  }),
)("SHAKE restores %s, and keeps the centre of mass", (_, make) => {
  const original = make();
  const property = fc.property(fc.nat(), (seed) => {
    const molecule = rattled(original, 0.05, seed);
    const before = moment(molecule);
    shakePositions(molecule, original.positions);
    expect(molecule.constraints.filter((constraint) => !constraint.satisfied())).toEqual([]);
    expectNear(moment(molecule), before, 1e-7);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("a network too wide to factor is met by sweeps", () => {
  const cube = fcc(["Cu"], 3.6, [12, 12, 12], false);
  hold(
    cube,
    bondsOf(cube).filter((_, k) => k % 3 === 0),
  );
  const molecule = rattled(cube, 1e-3);
  shakePositions(molecule, cube.positions, { maxCycles: 5000 });
  expect(molecule.constraints.every((constraint) => constraint.satisfied())).toBe(true);
});

test("SHAKE moves along the previous gradient, over the masses unless told not to, and never a frozen atom", () => {
  const solve = (options, frozenAtoms) => {
    const pair = new Molecule({
      symbols: ["X", "X"],
      masses: [1, 3],
      positions: [0, 0, 0, 1.2, 0.6, 0],
      frozenAtoms,
    });
    pair.constraints.push(new DistanceConstraint(...pair.atoms, { value: 1, tolerance: 1e-13 }));
    shakePositions(pair, [0, 0, 0, 1, 0, 0], options);
    return pair.positions;
  };
  expectNear(
    [solve(), solve({ useMasses: false }), solve({}, [0])],
    [
      [0.3, 0, 0, 1.1, 0.6, 0],
      [0.2, 0, 0, 1, 0.6, 0],
      [0, 0, 0, 0.8, 0.6, 0],
    ],
    1e-12,
  );
});

test("conflicting constraints name the worst, and leave the positions", async () => {
  const molecule = hold(water(), [
    [0, 1],
    [0, 2],
  ]);
  molecule.constraints.push(new DistanceConstraint(molecule.atoms[1], molecule.atoms[2], { value: 5 }));
  await expectError(
    () => shakePositions(molecule, water().positions),
    "ConvergenceError",
    /after 100 cycles: the distance \w+–\w+ is still [\d.]+ Å from its value/,
  );
  expect(molecule.positions).toEqual(water().positions);
  await expectError(() => relax(molecule, { potential: emt() }), "ConvergenceError", /distance/);
});

test("relax meets far constraints of every kind, and ends where the penalty method does", async () => {
  const molecule = rattled(chain(4), 0.1);
  const potential = birkhoff.morse({ depth: 1, alpha: 1, r0: 1.6 });
  molecule.constraints = allFive(molecule);
  const result = await relax(molecule, { potential, tolerance: 1e-6 });
  expect([
    result.converged,
    ...result.molecule.constraints.map((constraint) => constraint.satisfied()),
  ]).toEqual(new Array(6).fill(true));
  const springs = result.molecule.constraints.map((constraint) =>
    Object.assign(constraint, { forceConstant: 1e5 }),
  );
  const soft = await relax(Object.assign(rattled(result.molecule, 0.01), { constraints: [] }), {
    potential: withRestraints(potential, springs),
    tolerance: 1e-5,
  });
  expectNear(soft.energy, result.energy, 1e-4);
});

test("constrained dynamics does not drift in 10,000 steps", async () => {
  const { molecule } = await relax(hold(butane(60), [...bondsOf(butane(60)), [0, 1, 2]]), {
    potential: emt(),
  });
  const momenta = birkhoff.rattleMomenta(
    molecule,
    molecule.positions.map((_, k) => 0.2 * Math.sin(k * k)),
  );
  expectNear(
    molecule.constraints.map((held) =>
      held.gradient().reduce((sum, g, k) => sum + (g * momenta[k]) / molecule.masses[Math.floor(k / 3)], 0),
    ),
    new Array(14).fill(0),
    1e-10,
  );
  const { frames, totalEnergies } = await runDynamics(molecule, {
    potential: emt(),
    momenta,
    timeStepFs: 0.5,
    steps: 10_000,
    every: 10,
  });
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(totalEnergies[0] - frames[0].info.get("energy")).toBeGreaterThan(0.1);
  expectNear(mean(totalEnergies.slice(-250)), mean(totalEnergies.slice(0, 250)), 2e-5);
  expect(frames.at(-1).constraints.every((constraint) => constraint.satisfied())).toBe(true);
});

test("dynamics replays a trajectory", async () => {
  const path = await birkhoff.findTrajectory(butane(180), butane(100), {
    potential: emt(),
    energy: 2000,
    nodes: 20,
    tolerance: 1e-8,
  });
  const { frames } = await runDynamics(path.frames[0], {
    potential: emt(),
    timeStepFs: path.times[1],
    steps: 19,
  });
  expectNear(
    frames.map(({ positions }) => positions),
    path.frames.map(({ positions }) => positions),
    1e-9,
  );
});

test.each([
  [() => new FixedCoordinate(water().atoms[1], [0, 0, 0]), /fix H1 is zero/],
  [
    () => new DistanceConstraint(...water().atoms.slice(1), { value: -1 }),
    /distance H1–H2 must be a positive/,
  ],
  [() => new birkhoff.AngleMonitor(...water().atoms.slice(1)), /needs 3 atoms/],
  [() => shakePositions(hold(water(), [[0, 1]]), [0, 0, 0]), /previousPositions must hold 9/],
  [
    () =>
      shakePositions(
        Object.assign(water(), { constraints: hold(water(), [[0, 1]]).constraints }),
        water().positions,
      ),
    /another molecule/,
  ],
  [() => withRestraints(emt(), allFive(butane(60))).evaluate(particle([0, 0, 0])), /is for 14 atoms/],
  [
    () =>
      birkhoff.findTrajectory(hold(water(), [[0, 1]]), moved(water(), 2, [0.1]), {
        potential: emt(),
        energy: 99,
      }),
    /cannot honour constraints/,
  ],
])("bad input %#", (call, message) => expectError(call, "InputError", message));
