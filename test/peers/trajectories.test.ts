import { emt, findTrajectory, units, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { aseResidual } from "../support/ase.js";
import { expectNear } from "../support/checks.js";
import { dataEnds, python } from "../support/peers.js";
import { bainEnds, rattled } from "../support/structures.js";

const butane = (options) => findTrajectory(...dataEnds("butane"), { potential: emt(), ...options });

test.each([
  [10000, 1295.95975, 0.6603746],
  [2000, 578.248274, 1.4808728],
  [1200, 446.875714, 1.9206554],
])(
  "butane at %i eV has the exact action and time, and ASE confirms the residual",
  async (energy, action, timeFs) => {
    const path = await butane({ energy, nodes: 192 });
    expect(path.converged).toBe(true);
    expectNear([path.action, path.timeFs], [action, timeFs], 1e-4);
    expectNear(aseResidual(writeXyz(path.frames)), path.residual, 1e-6);
  },
);

test("butane at 2000 eV with 12 nodes takes at most 100 force calls", async () => {
  const path = await butane({ energy: 2000, nodes: 12 });
  expect(path.converged).toBe(true);
  expect(path.forceCalls).toBeLessThanOrEqual(100);
});

test.each([
  [1000, 1e-3, 407.3686, 28.26],
  [2000, 1e-3, 578.2786, 16.58],
  [2000, 1e-5, 578.2495, 18.63],
])(
  "Birkhoff's method at %i eV and %d reproduces GeometricMD's run",
  async (energy, tolerance, length, highest) => {
    const path = await butane({ method: "birkhoff", energy, tolerance, nodes: 12 });
    expect(path.converged).toBe(true);
    expectNear(path.action, length, 0.01);
    expectNear(Math.max(...path.energies), highest, 0.3);
  },
);

test("at 1000 eV the default method reports no false trajectory", async () => {
  const path = await butane({ energy: 1000, nodes: 24 });
  expect(path.converged).toBe(aseResidual(writeXyz(path.frames)) < 1e-4 && Math.max(...path.energies) < 1000);
  expect(path.message ?? "Try").toMatch(/Try/);
});

test("along the Bain strain of copper, the residual holds under finite differences of ASE's enthalpy", async () => {
  const [pressure, cellMass] = [3 * units.GPa, 50];
  const ends = bainEnds().map((end, seed) => rattled(end, 0.02, seed));
  const path = await findTrajectory(...ends, { potential: emt(), energy: 15, nodes: 7, pressure, cellMass });
  const program = `
from ase.calculators.emt import EMT
from ase.units import fs
text, pressure, cell_mass = given
path = frames(text)
q = np.array([np.concatenate([atoms.positions.ravel(), atoms.cell.array.ravel()]) for atoms in path])
mass = np.concatenate([np.repeat(path[0].get_masses(), 3), [cell_mass] * 9])
def enthalpy(x):
    atoms = path[0].copy()
    atoms.positions, atoms.cell, atoms.calc = x[:-9].reshape(-1, 3), x[-9:].reshape(3, 3), EMT()
    return atoms.get_potential_energy() + pressure * atoms.get_volume()
h = path[1].info["time_fs"] * fs
gradient = lambda x: np.array([enthalpy(x + e) - enthalpy(x - e) for e in 1e-5 * np.eye(len(x))]) / 2e-5
answer(max(abs(mass * (2 * q[i] - q[i - 1] - q[i + 1]) / h**2 - gradient(q[i])).max() for i in range(1, len(q) - 1)))`;
  expect(path.converged).toBe(true);
  expectNear(python(program, [writeXyz(path.frames), pressure, cellMass]), path.residual, 1e-6);
});
