import { DistanceConstraint, getSymmetry, shakePositions } from "birkhoff";
import { data, python } from "../test/support/peers.ts";
import { chain, rattled } from "../test/support/structures.ts";
import { inTurns, ratio, seconds } from "./measure.js";

/** Only applyConstraints is timed. OpenMM's tolerance is relative to the length, and its unit is the nanometre. */
const OPENMM = `
import openmm
before, after, length = np.reshape(given[0], (-1, 3)) / 10, np.reshape(given[1], (-1, 3)) / 10, given[2] / 10
system = openmm.System()
for i in range(len(before)):
    system.addParticle(12.011)
    if i: system.addConstraint(i - 1, i, length)
context = openmm.Context(system, openmm.VerletIntegrator(0.001), openmm.Platform.getPlatformByName("Reference"))
times = []
for _ in range(9):
    context.setPositions(after)
    started = time.perf_counter()
    context.applyConstraints(1e-7 / length)
    times.append(time.perf_counter() - started)
answer(np.median(times))`;

const PYMATGEN = `
from pymatgen.core import Molecule
from pymatgen.symmetry.analyzer import PointGroupAnalyzer
molecule = Molecule(["C"] * 60, np.reshape(given, (-1, 3)))
def work():
    assert len(PointGroupAnalyzer(molecule).get_symmetry_operations()) == 120
answer(seconds(work))`;

export async function geometry() {
  // OpenMM's set-up grows as the square of the chain, which rules out a longer one.
  for (const count of [3000, 30_000]) {
    const molecule = chain(count + 1);
    const { atoms } = molecule;
    const [before, after] = [molecule.positions.slice(), rattled(molecule, 0.03).positions];
    molecule.constraints = atoms.slice(1).map((atom, k) => new DistanceConstraint(atoms[k], atom));
    const ours = () => seconds(() => (molecule.positions.set(after), shakePositions(molecule, before)));
    const peer = () => python(OPENMM, [before, after, molecule.constraints[0].value]);
    ratio(
      `SHAKE, chain of ${count.toLocaleString("en-US")} bonds`,
      "OpenMM Reference",
      await inTurns(ours, peer, 2),
    );
  }
  const [c60] = data("point-groups/c60.xyz");
  ratio(
    "C60's 120 operations",
    "pymatgen",
    await inTurns(
      () => seconds(() => getSymmetry(c60)),
      () => python(PYMATGEN, c60.positions),
      2,
    ),
  );
}
