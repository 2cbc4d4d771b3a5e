import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Molecule, emt, findBarrier, gfn2, relax, thermochemistry, vibrations, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { fromZMatrix } from "../../examples/z-matrix.js";
import { expectNear } from "../support/checks.js";
import { caffeine, ethanol } from "../support/molecules.js";
import { inFolder, python, run } from "../support/peers.js";
import { adatomHop, fcc, rattled, tumbled } from "../support/structures.js";

const relaxed = async (molecule, potential) =>
  (await relax(molecule, { potential, tolerance: 1e-4 })).molecule;

test.each([
  ["ethanol", ethanol],
  ["caffeine", caffeine],
])("the frequencies of %s are those of xtb --hess", async (_, make) => {
  const molecule = tumbled(await relaxed(rattled(make(), 0.03), gfn2()), 1);
  const theirs = inFolder((cwd) => {
    const rows = molecule.atoms.map(({ symbol, position }) => `${symbol} ${position.join(" ")}\n`);
    writeFileSync(join(cwd, "in.xyz"), `${rows.length}\n\n${rows.join("")}`);
    run(cwd, "xtb", "in.xyz", "--hess", "--acc", "0.01");
    return [...readFileSync(join(cwd, "vibspectrum"), "utf8").matchAll(/^\s*\d+\s+a\S*\s+(\S+)/gm)].map(
      ([, value]) => Number(value),
    );
  });
  const { frequencies } = await vibrations(molecule, { potential: gfn2() });
  expect(theirs).toHaveLength(frequencies.length);
  expectNear(
    frequencies.filter((_, k) => theirs[k] > 100),
    theirs.filter((value) => value > 100),
    2,
  );
});

/** ASE's frequencies in cm⁻¹, from its own EMT, for the atoms that are not frozen. */
const ASE_MODES = `
import tempfile
from ase.calculators.emt import EMT
from ase.vibrations import Vibrations
def modes(atoms):
    held = atoms.constraints[0].get_indices() if atoms.constraints else []
    atoms.calc = EMT()
    with tempfile.TemporaryDirectory() as folder:
        vibrations = Vibrations(atoms, [k for k in range(len(atoms)) if k not in held], name=folder + "/v", delta=0.003)
        vibrations.run()
        return np.array([f.real - f.imag for f in vibrations.get_frequencies()])
`;

test.each([
  ["slab", () => adatomHop("Cu", "Au", 3.6, 2)[0], 0],
  ["crystal", () => fcc(["Cu", "Cu", "Cu", "Au"], 3.7, [1, 1, 2]), 3],
])("a %s has ASE's frequencies and harmonic free energy", async (_, make, rigid) => {
  const result = await vibrations(await relaxed(make(), emt()), { potential: emt() });
  const program = `${ASE_MODES}
from ase.thermochemistry import HarmonicThermo
from ase.units import invcm
atoms = frames(given)[0]
found = modes(atoms)[${rigid}:]
answer([found, HarmonicThermo(found * invcm, atoms.get_potential_energy()).get_helmholtz_energy(600, False)])`;
  const [frequencies, freeEnergy] = python(program, writeXyz(result.molecule));
  expectNear(result.frequencies, frequencies, 0.05);
  expectNear(thermochemistry(result, { temperature: 600 }).freeEnergy, freeEnergy, 1e-4);
});

test("Vineyard's prefactor is that of ASE's Hessians", async () => {
  const { frames, saddle, prefactor } = await findBarrier(...adatomHop("Ni", "Cu", 3.5, 2), {
    potential: emt(),
    temperature: 300,
  });
  const program = `${ASE_MODES}
start, top = (modes(atoms) for atoms in frames(given))
answer(np.exp(np.log(start).sum() - np.log(top[1:]).sum()) * 2.99792458e10)`;
  expectNear(prefactor / python(program, writeXyz([frames[0], saddle])), 1, 1e-3);
});

const ring = (symbol, count, radius, z = 0, turn = 0) =>
  Array.from({ length: count }, (_, k) => [
    symbol,
    ...[Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * k) / count + turn)),
    z,
  ]);
const build = (...rows) =>
  new Molecule({
    symbols: rows.map(([symbol]) => symbol),
    positions: rows.map(([, ...position]) => position),
  });

test.each([
  ["ethanol", ethanol(), "nonlinear", 1, 0],
  ["water", fromZMatrix([["O"], ["H", 0, 0.96], ["H", 0, 0.96, 1, 105]]), "nonlinear", 2, 0],
  ["carbon dioxide", build(["C", 0, 0, 0], ...ring("O", 2, 1.15)), "linear", 2, 0],
  ["ammonia", build(["N", 0, 0, 0.38], ...ring("H", 3, 0.94)), "nonlinear", 3, 0],
  [
    "ethane",
    build(
      ["C", 0, 0, 0.76],
      ["C", 0, 0, -0.76],
      ...ring("H", 3, 1.02, 1.16),
      ...ring("H", 3, 1.02, -1.16, Math.PI),
    ),
    "nonlinear",
    6,
    0,
  ],
  ["benzene", build(...ring("C", 6, 1.39), ...ring("H", 6, 2.47)), "nonlinear", 12, 0],
  ["the methyl radical", build(["C", 0, 0, 0], ...ring("H", 3, 1.08)), "nonlinear", 6, 0.5],
  ["the hydroxyl radical", build(["O", 0, 0, 0], ["H", 0.97, 0, 0]), "linear", 1, 0.5],
  ["a chlorine atom", build(["Cl", 0, 0, 0]), "monatomic", 1, 0.5],
])("%s has the free energy of ASE's ideal gas", async (_, start, geometry, sigma, spin) => {
  const result = await vibrations(await relaxed(tumbled(start, 2), gfn2()), { potential: gfn2() });
  const program = `
from ase.thermochemistry import IdealGasThermo
from ase.units import invcm
gas = IdealGasThermo(np.array(given["frequencies"]) * invcm, "${geometry}", given["energy"], frames(given["xyz"])[0], ${sigma}, ${spin})
answer([gas.get_enthalpy(450, False), gas.get_gibbs_energy(450, 101325, False)])`;
  const { enthalpy, freeEnergy, symmetryNumber } = thermochemistry(result, { temperature: 450 });
  expect(symmetryNumber).toBe(sigma);
  expectNear(
    [enthalpy, freeEnergy],
    python(program, {
      frequencies: result.frequencies,
      energy: result.energy,
      xyz: writeXyz(result.molecule),
    }),
    1e-5,
  );
});
