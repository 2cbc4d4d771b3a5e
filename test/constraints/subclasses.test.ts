import {
  AngleConstraint,
  DihedralConstraint,
  DistanceConstraint,
  DistanceMonitor,
  FixedCoordinate,
  FixedPosition,
  GeometryConstraint,
  Monitor,
  distance,
  distanceGradient,
  emt,
  rattleMomenta,
  relax,
  runDynamics,
  shakePositions,
} from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, expectNear } from "../support/checks.js";
import { rattled } from "../support/structures.js";

/** scale × a squared distance: the same surface as a fixed distance, by another function, with fields of its own. */
class Squared extends GeometryConstraint {
  static desc = "squared distance";
  constructor(a, b, options) {
    super([a, b], options);
    [this.a, this.b, this.scale] = [a, b, 3];
  }
  current() {
    return this.scale * distance(this.a, this.b) ** 2;
  }
  atomgrad() {
    const factor = 2 * this.scale * distance(this.a, this.b);
    return distanceGradient(this.a, this.b).map((row) => row.map((value) => factor * value));
  }
}

/** Butane with all its bonds held, every other one by `Kind`. */
function held(Kind) {
  const molecule = butane(170);
  molecule.constraints = molecule.bonds.map(
    ({ a1, a2 }, k) => new (k % 2 ? Kind : DistanceConstraint)(a1, a2),
  );
  return molecule;
}

test("a subclass's value is that at its construction", () => {
  const { atoms } = butane(180);
  const constraint = new Squared(atoms[1], atoms[2]);
  atoms[2].position = [2, 0, 0];
  expectNear(
    [constraint.value, constraint.current(), atoms[2].position],
    [3 * 1.53 ** 2, 12, 2, 0, 0],
    1e-12,
  );
});

test("SHAKE, RATTLE, dynamics and relaxation hold a subclass as they hold the same surface of a built-in kind", async () => {
  const [own, plain] = await Promise.all(
    [Squared, DistanceConstraint].map(async (Kind) => {
      const molecule = held(Kind);
      const previous = molecule.positions.slice();
      molecule.positions = rattled(molecule, 0.08).positions;
      shakePositions(molecule, previous);
      const momenta = rattleMomenta(molecule, previous);
      const { frames } = await runDynamics(molecule, {
        potential: emt(),
        timeStepFs: 0.5,
        steps: 20,
        momenta,
      });
      const { energy } = await relax(molecule, { potential: emt(), tolerance: 1e-4 });
      return [molecule.positions, momenta, frames.at(-1).positions, energy];
    }),
  );
  expectNear(own, plain, 1e-4);
});

test("a subclass of a built-in kind that measures something else is held by its own measure", () => {
  class Height extends DistanceConstraint {
    current() {
      return this.atoms[1].position[2] - this.atoms[0].position[2];
    }
    atomgrad() {
      return [-1, 1].map((sign) => [0, 0, sign]);
    }
  }
  const molecule = butane(180);
  molecule.constraints.push(new Height(molecule.atoms[1], molecule.atoms[2], { value: -0.2 }));
  shakePositions(molecule, molecule.positions.slice());
  expectNear(molecule.positions.slice(3, 9), [0, 0, 0.1, 1.53, 0, -0.1], 1e-6);
});

test("a subclass that cannot be met is named", async () => {
  const molecule = butane(180);
  molecule.constraints.push(new Squared(molecule.atoms[1], molecule.atoms[2], { value: -1 }));
  await expectError(
    () => shakePositions(molecule, molecule.positions.slice()),
    "ConvergenceError",
    /the squared distance C1–C2 is still/,
  );
});

test("desc and dof are on the classes, and on their instances", () => {
  const kinds = [
    GeometryConstraint,
    DistanceConstraint,
    AngleConstraint,
    DihedralConstraint,
    FixedCoordinate,
    FixedPosition,
  ];
  expect(kinds.map(({ desc, dof }) => `${desc} ${dof}`)).toEqual([
    "base constraint 1",
    "distance 1",
    "angle 1",
    "dihedral 1",
    "coordinate 1",
    "position 3",
  ]);
  expect(new FixedPosition(butane(180).atoms[0])).toMatchObject({ desc: "position", dof: 3 });
});

test("a monitor uses its class's own members, and borrows none for another quantity", async () => {
  class SquaredMonitor extends Monitor {
    static NUM_ATOMS = 2;
    static GETTER = (a, b) => 3 * distance(a, b) ** 2;
    static SETTER = (a, b, value) => DistanceMonitor.SETTER(a, b, Math.sqrt(value / 3));
    static GRAD = (a, b) => new Squared(a, b).atomgrad();
    static CONSTRAINT = Squared;
  }
  const { atoms } = butane(180);
  const monitor = new SquaredMonitor(atoms[1], atoms[2]);
  monitor.value = 12;
  expectNear([monitor.value, distance(atoms[1], atoms[2]), monitor.gradient()[6]], [12, 2, 12], 1e-12);
  expect(monitor.constrain({ value: 5 })).toMatchObject({ desc: "squared distance", value: 5 });
  class Mass extends Monitor {
    static GETTER = ({ mass }) => mass;
  }
  expectNear(new Mass(atoms[0]).value, 12.011, 1e-3);
  await expectError(() => new Mass(atoms[0], atoms[1]).gradient(), "InputError", /Mass has no GRAD/);
});
