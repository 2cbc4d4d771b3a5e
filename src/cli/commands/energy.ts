import type { Command } from "commander";
import { rowsOfThree } from "../../math/mat3.js";
import { units } from "../../molecule/units.js";
import { length } from "../../math/vec3.js";
import { singlePoint } from "../../runtime/single-point.js";
import { type SolverFlags, addCommand, withPotential } from "../flags.js";
import { readOne } from "../files.js";
import { print, table } from "../output.js";
import { usingPotential } from "../potential.js";

const EXAMPLES = ["energy cluster.xyz --potential emt", "energy POSCAR --potential eam:Cu.eam.alloy --json"];

async function run(file: string, flags: SolverFlags): Promise<void> {
  const molecule = await readOne(file);
  const answer = await usingPotential(flags, ({ potential }) => singlePoint(molecule, potential));
  const { energy } = answer;
  const forces = rowsOfThree(answer.forces);
  const stress = answer.stress && molecule.pbc.every(Boolean) ? rowsOfThree(answer.stress) : undefined;
  print(flags.json, { energy, forces, stress }, () => {
    const worst = forces.reduce(
      (best, force, atom) => (length(force) > length(forces[best]) ? atom : best),
      0,
    );
    return table([
      ["energy", `${energy.toFixed(8)} eV`],
      ["largest force", `${length(forces[worst]).toFixed(6)} eV/Å, on ${molecule.atomAt(worst)}`],
      stress && [
        "pressure",
        `${(-(stress[0][0] + stress[1][1] + stress[2][2]) / 3 / units.GPa).toFixed(6)} GPa`,
      ],
    ]);
  });
}

export function addEnergy(program: Command): void {
  withPotential(
    addCommand(program, "energy <FILE>", "the energy, forces and stress of one structure", EXAMPLES),
  ).action(run);
}
