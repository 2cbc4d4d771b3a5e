import { LIBXTB, plainOf } from "./libxtb.js";
import { python } from "./peers.js";

/**
 * Where libxtb goes down to from each saddle, both ways along the lowest mode of its own Hessian. It takes plain steps
 * of the steepest descent for the first 0.3 eV or 300 steps, and then BFGS with short ones.
 */
export function descentsByLibxtb(saddles) {
  const program = `${LIBXTB}
from ase import Atoms
from ase.calculators.calculator import Calculator
from ase.optimize import BFGS
class Wrapped(Calculator):
    implemented_properties = ["energy", "forces"]
    def calculate(self, atoms, *args):
        super().calculate(atoms, *args)
        energy, forces = xtb.at(atoms.positions)
        self.results = {"energy": energy, "forces": forces.reshape(-1, 3)}
def down(x, top):
    rate, (energy, forces) = 0.005, xtb.at(x)
    for _ in range(300):
        if energy < top - 0.3: break
        trial = x + forces * min(rate, 0.02 / abs(forces).max())
        there = xtb.at(trial)
        if there and there[0] < energy: x, rate, (energy, forces) = trial, 1.2 * rate, there
        else: rate /= 2
    atoms = Atoms(one["numbers"], x.reshape(-1, 3), calculator=Wrapped())
    BFGS(atoms, maxstep=0.04, logfile=None).run(fmax=0.01, steps=400)
    return atoms.positions.ravel()
found = []
for one in given:
    xtb, x = Xtb(one, 0.1), np.array(one["positions"])
    top, forces = xtb.at(x)
    hessian = np.array([forces - xtb.at(x + 0.002 * row)[1] for row in np.eye(len(x))])
    mode = np.linalg.eigh(hessian + hessian.T)[1][:, 0]
    found.append([down(x + side * 0.08 * mode, top) for side in (-1, 1)])
answer(found)`;
  return python(program, saddles.map(plainOf)).map((pair, k) =>
    pair.map((positions) => Object.assign(saddles[k].copy(), { positions })),
  );
}

const bondsOf = (molecule) =>
  String(
    molecule
      .copy()
      .findBonds()
      .map(({ a1, a2 }) => [a1.index, a2.index].sort().join("-"))
      .sort(),
  );

/** For each step of some mechanisms, whether libxtb's descents have the bonds of its two minima. */
export function linksConfirmed(mechanisms) {
  const steps = mechanisms.flatMap(({ steps, frames }) =>
    steps.map((step) => [step.saddleIndex, step.startIndex, step.endIndex].map((index) => frames[index])),
  );
  return descentsByLibxtb(steps.map(([saddle]) => saddle)).map(
    (feet, k) => String(feet.map(bondsOf).sort()) === String(steps[k].slice(1).map(bondsOf).sort()),
  );
}
