import { readFileSync, readdirSync } from "node:fs";
import { Molecule, buckingham, eam, element, emt, morse, units, writeXyz } from "birkhoff";
import { test } from "vitest";
import { readEam } from "../../src/potentials/eam/read.js";
import { expectNear } from "../support/checks.js";
import { HEPTAMER, LAMMPS_POTENTIALS, data, lammps, python } from "../support/peers.js";
import { deformed, fcc, rattled } from "../support/structures.js";

const SKEW = [1, 0, 0, 0.2, 1.01, 0, -0.1, 0.15, 0.99];

test("EMT's energy, forces and stress equal ASE's", () => {
  const structures = [
    data("butane/start.xyz")[0],
    data("reactions/00_c2no2.trj")[1],
    rattled(fcc(["Al", "Ni", "Cu", "Pd", "Ag", "Pt", "Au", "H", "C", "N", "O"], 3.9, [2, 3, 3], false), 0.3),
    new Molecule({ symbols: ["Au", "Cu", "H"], positions: [0, 0, 0, 2.4, 0, 0, 30, 0, 0] }),
    new Molecule({
      symbols: ["Cu"],
      positions: [0.1, 0.2, 0.3],
      cell: [0, 1.8, 1.9, 1.7, 0, 1.8, 1.8, 1.85, 0.1],
    }),
    rattled(deformed(fcc(["Pt", "Ni", "Al"], 3.8, [1, 2, 2]), SKEW), 0.2),
    data("au-on-al100/start.xyz")[0],
  ];
  const program = `
from ase.calculators.emt import EMT
def of(atoms):
    atoms.calc = EMT()
    return [atoms.get_potential_energy(), atoms.get_forces(apply_constraint=False), atoms.get_stress(voigt=False) if atoms.pbc.all() else []]
answer([of(atoms) for atoms in frames(given)])`;
  const ours = structures.map((molecule) => emt().evaluate(molecule));
  expectNear(
    ours.map(({ energy, forces, stress = [] }) => [energy, forces, stress]),
    python(program, writeXyz(structures)),
    1e-8,
  );
});

test("masses and radii equal ASE's", () => {
  const elements = Array.from({ length: 97 }, (_, number) => element(number));
  const theirs = python(
    "from ase.data import *\nanswer([[atomic_masses[z], covalent_radii[z]] for z in range(97)])",
  );
  expectNear(
    elements.map(({ mass, covalentRadius }) => [mass, covalentRadius]),
    theirs,
    1e-9,
  );
});

test("the heptamer's reactant has its published energy", () => {
  expectNear(morse(HEPTAMER).evaluate(data("pt-heptamer/reactant.xyz")[0]).energy, -1775.79115, 5e-6);
});

test.each(readdirSync(LAMMPS_POTENTIALS).filter((name) => /\.eam(\.alloy|\.fs)?$/.test(name)))(
  "%s equals LAMMPS",
  (name) => {
    const path = `${LAMMPS_POTENTIALS}/${name}`;
    const { symbols } = readEam(readFileSync(path), name);
    const crystal = rattled(deformed(fcc(symbols, 3.9, [2, 2, 2]), SKEW), 0.2);
    const style = name.slice(name.indexOf(".eam") + 1).replace(".", "/");
    const commands = `pair_style ${style}\npair_coeff * * ${path} ${style === "eam" ? "" : symbols.join(" ")}
thermo_style custom pe pxx pxy\nvariable f equal fz[5]\nrun 0\nprint "RESULT $(pe:%.15g) $(pxx:%.15g) $(pxy:%.15g) $(v_f:%.15g)"`;
    const [energy, pxx, pxy, force] = /^RESULT (.*)/m
      .exec(lammps(crystal, commands))[1]
      .split(" ")
      .map(Number);
    const ours = eam(readFileSync(path)).evaluate(crystal);
    expectNear(
      [ours.energy / 32, ours.forces[14], ours.stress[0], ours.stress[1]],
      [energy / 32, force, -pxx * units.bar, -pxy * units.bar],
      1e-6,
    );
  },
);

test("Buckingham's energy, force and stress equal LAMMPS's", () => {
  const crystal = rattled(deformed(fcc(["Ar"], 5.2, [2, 2, 2]), SKEW), 0.2);
  const commands = `pair_style buck 8\npair_coeff * * 10549 0.273 63.7\npair_modify shift yes
thermo_style custom pe pxy\nvariable f equal fz[5]\nrun 0\nprint "RESULT $(pe:%.15g) $(pxy:%.15g) $(v_f:%.15g)"`;
  const [energy, pxy, force] = /^RESULT (.*)/m.exec(lammps(crystal, commands))[1].split(" ").map(Number);
  const ours = buckingham({ a: 10549, rho: 0.273, c: 63.7, cutoff: 8 }).evaluate(crystal);
  expectNear([ours.energy, ours.forces[14], ours.stress[1]], [energy, force, -pxy * units.bar], 1e-9);
});
