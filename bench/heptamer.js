// The Pt heptamer, as other programs are given it.
import { writeXyz } from "birkhoff";
import { HEPTAMER, data, python } from "../test/support/peers.ts";

const { depth, alpha, r0, cutoff } = HEPTAMER;
export const MORSE = [
  `pair_style morse/opt ${cutoff}`,
  `pair_coeff * * ${depth} ${alpha} ${r0}`,
  "pair_modify shift yes",
  "neighbor 0.3 bin",
];
export const endsOf = (product) => ["pt-heptamer/reactant.xyz", `pt-heptamer/product_${product}.xyz`];

/** ASE's climbing-image NEB, with three moving images and the ODE optimiser, on LAMMPS as a library. */
export function aseNeb(product) {
  const program = `
from ase.calculators.lammpslib import LAMMPSlib
from ase.neb import NEB, NEBOptimizer
calls = 0
class Counted(LAMMPSlib):
    def calculate(self, *args):
        global calls
        calls += 1
        super().calculate(*args)
start, end = frames(given["ends"])
images = [start, *(start.copy() for _ in range(3)), end]
for image in images: image.calc = Counted(lmpcmds=given["commands"], keep_alive=True)
neb = NEB(images, climb=True)
neb.interpolate(mic=True, apply_constraint=True)
converged = NEBOptimizer(neb, logfile=None).run(fmax=1e-3, steps=1000)
answer({"barrier": max(image.get_potential_energy() for image in images) - start.get_potential_energy(), "calls": calls, "converged": bool(converged)})`;
  return python(program, { ends: writeXyz(endsOf(product).map((name) => data(name)[0])), commands: MORSE });
}
