import { python } from "./peers.js";

/** ASE reads a written trajectory, and works out its residual from its own EMT forces. */
export function aseResidual(xyz) {
  const program = `
from ase.calculators.emt import EMT
from ase.units import fs
path = frames(given)
h = path[1].info["time_fs"] * fs
worst = 0
for before, atoms, after in zip(path, path[1:], path[2:]):
    stored = atoms.get_potential_energy()
    atoms.calc = EMT()
    assert abs(stored - atoms.get_potential_energy()) < 1e-8
    inertia = atoms.get_masses()[:, None] * (before.positions - 2 * atoms.positions + after.positions) / h**2
    worst = max(worst, abs(inertia - atoms.get_forces()).max())
answer(worst)`;
  return python(program, xyz);
}
