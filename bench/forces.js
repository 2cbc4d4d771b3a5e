import { readFileSync } from "node:fs";
import { eam, emt, morse, writeXyz } from "birkhoff";
import { HEPTAMER, LAMMPS_POTENTIALS, data, lammps, python } from "../test/support/peers.ts";
import { fcc, rattled } from "../test/support/structures.ts";
import { inTurns, ratio, seconds } from "./measure.js";

/** ASE's time for one EMT call. Its neighbour list is kept, as ours is. */
export function aseEmtSeconds(molecule) {
  const program = `
from ase.calculators.emt import EMT
atoms = frames(given)[0]
atoms.calc = EMT()
def call():
    atoms.positions[0, 0] += 1e-9
    atoms.get_forces()
call()
answer(seconds(call))`;
  return python(program, writeXyz(molecule));
}

/** LAMMPS's time for a step that gives the energy and forces, with a thin skin and no rebuild of its list. */
function lammpsSeconds(molecule, pairStyle, steps) {
  const commands = `${pairStyle}\nneighbor 0.3 bin\nthermo_style custom step pe\nthermo 1\nrun ${steps}`;
  return Number(/Loop time of (\S+)/.exec(lammps(molecule, commands, ["-sf", "opt"]))[1]) / steps;
}

const calls = (potential, molecule) => () => seconds(() => potential.evaluate(molecule));

export async function forces() {
  const [butane] = data("butane/start.xyz");
  ratio("EMT call, butane", "ASE", await inTurns(calls(emt(), butane), () => aseEmtSeconds(butane)));
  const block = rattled(fcc(["Cu"], 3.6, [4, 4, 4]), 0.05);
  ratio("EMT call, 256 Cu", "ASE", await inTurns(calls(emt(), block), () => aseEmtSeconds(block), 2));

  const [heptamer] = data("pt-heptamer/reactant.xyz");
  const { depth, alpha, r0, cutoff } = HEPTAMER;
  const morseStyle = `pair_style morse ${cutoff}\npair_coeff * * ${depth} ${alpha} ${r0}\npair_modify shift yes`;
  ratio(
    "Morse call, Pt heptamer",
    "LAMMPS `-sf opt`",
    await inTurns(calls(morse(HEPTAMER), heptamer), () => lammpsSeconds(heptamer, morseStyle, 1500)),
  );

  const crystal = rattled(fcc(["Cu"], 3.615, [10, 10, 10]), 0.05);
  const file = `${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`;
  const eamStyle = `pair_style eam/alloy\npair_coeff * * ${file} Cu`;
  ratio(
    "EAM call, 4,000 Cu",
    "LAMMPS `-sf opt`",
    await inTurns(calls(eam(readFileSync(file)), crystal), () => lammpsSeconds(crystal, eamStyle, 200)),
  );
}
