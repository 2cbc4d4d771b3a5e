import type { Command } from "commander";
import { rowsOfThree } from "../../math/mat3.js";
import { length } from "../../math/vec3.js";
import { units } from "../../molecule/units.js";
import type { Properties } from "../../potentials/calculator.js";
import { singlePoint } from "../../runtime/single-point.js";
import { EnergyFormat } from "../../text/energy.js";
import { withDecimals } from "../../text/numbers.js";
import { readOne } from "../files.js";
import { type FrontFlags, addCommand, withPotential } from "../flags.js";
import { electronsRow, print, table } from "../output.js";
import { usingPotential } from "../potential.js";

const EXAMPLES = [
  "energy ion.xyz --potential gfn2:charge=-1",
  "energy cluster.xyz --potential emt",
  "energy POSCAR --potential eam:Cu.eam.alloy --json",
];

/** Weaker bonds are not listed. */
const LEAST_ORDER = 0.1;

function propertiesOf({ charges, dipole, bondOrders: matrix }: Properties) {
  const bondOrders: number[][] = [];
  matrix.forEach((order, at) => {
    const [i, j] = [Math.floor(at / charges.length), at % charges.length];
    if (i < j && order > LEAST_ORDER) bondOrders.push([i, j, order]);
  });
  return { charges, dipole, bondOrders };
}

async function run(file: string, flags: FrontFlags): Promise<void> {
  const molecule = await readOne(file, flags);
  const { answer, electrons } = await usingPotential(flags, molecule, ({ potential }) =>
    singlePoint(molecule, potential),
  );
  const { energy } = answer;
  const forces = rowsOfThree(answer.forces);
  const stress = answer.stress && molecule.pbc.every(Boolean) ? rowsOfThree(answer.stress) : undefined;
  const properties = answer.properties && propertiesOf(answer.properties);
  print(flags.json, { energy, forces, stress, ...electrons, ...properties }, () => {
    const worst = forces.reduce(
      (best, force, atom) => (length(force) > length(forces[best]) ? atom : best),
      0,
    );
    return table([
      ["energy", new EnergyFormat(flags.units).fixed(energy, 8)],
      ["largest force", `${length(forces[worst]).toFixed(6)} eV/Å, on ${molecule.atomAt(worst)}`],
      electronsRow(electrons),
      properties && ["dipole", `${length(properties.dipole).toFixed(4)} e·Å`],
      stress && [
        "pressure",
        `${withDecimals(-(stress[0][0] + stress[1][1] + stress[2][2]) / 3 / units.GPa, 6)} GPa`,
      ],
    ]);
  });
}

export function addEnergy(program: Command): void {
  withPotential(
    addCommand(program, "energy <FILE>", "the energy, forces and stress of one structure", EXAMPLES),
  ).action(run);
}
