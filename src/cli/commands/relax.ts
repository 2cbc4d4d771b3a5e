import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { EnergyFormat } from "../../text/energy.js";
import { checkOutput, readOne, save } from "../files.js";
import { type SolverFlags, addCommand, number, solverOptions, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { conclude, costRow, electronsRow, headline, print, savedRow, table } from "../output.js";
import { usingPotential } from "../potential.js";

const EXAMPLES = [
  "relax slab.xyz --potential emt -o relaxed.xyz",
  "relax POSCAR --potential eam:Cu.eam.alloy --pressure 0 -o CONTCAR",
];

async function run(file: string, flags: SolverFlags): Promise<void> {
  const { relax } = await import("../../methods/relax/relax.js");
  const start = await readOne(file, flags);
  await checkOutput(flags.output, false);
  const result = await usingPotential(flags, start, (engine) =>
    monitored(undefined, (watch) => relax(start, { ...solverOptions(flags), ...watch, ...engine })),
  );
  const { molecule, history, ...figures } = result;
  if (flags.output) await save(flags.output, molecule);
  const format = new EnergyFormat(flags.units);
  const rows = table([
    ["energy", format.fixed(result.energy, 6)],
    result.enthalpy !== undefined && ["enthalpy", format.fixed(result.enthalpy, 6)],
    ["largest force", `${rounded(result.maxForce, 2)} eV/Å`],
    electronsRow(result),
    costRow(result),
    savedRow(flags.output),
  ]);
  print(flags.json, figures, () => `${headline(result, "relaxation")}\n${rows}`);
  conclude(result);
}

export function addRelax(program: Command): void {
  withSolver(addCommand(program, "relax <FILE>", "the nearest minimum of the energy", EXAMPLES))
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .action(run);
}
