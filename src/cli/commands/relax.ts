import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type PathFlags, addCommand, jobOptions, number, withCheckpoint, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, costRow, electronsRow, headline, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

const EXAMPLES = [
  "relax slab.xyz --potential emt -o relaxed.xyz",
  "relax POSCAR --potential eam:Cu.eam.alloy --pressure 0 -o CONTCAR",
];

async function run(file: string, flags: PathFlags): Promise<void> {
  const { relax } = await import("../../methods/relax/relax.js");
  const start = await readOne(file, flags);
  await checkOutputs(flags, start, 1);
  const result = await usingPotential(flags, start, (engine) =>
    monitored(flags.checkpoint, (watch) => relax(start, { ...jobOptions(flags), ...watch, ...engine })),
  );
  const { molecule, history, ...figures } = result;
  const format = new EnergyFormat(flags.units);
  const rows = (saved: Row) =>
    table([
      ["energy", format.fixed(result.energy, 6)],
      result.enthalpy !== undefined && ["enthalpy", format.fixed(result.enthalpy, 6)],
      ["largest force", `${rounded(result.maxForce, 2)} eV/Å`],
      electronsRow(result),
      costRow(result),
      saved,
    ]);
  await deliver(result, flags, {
    frames: [molecule],
    json: figures,
    summary: (saved) => `${headline(result, "relaxation")}\n${rows(saved)}`,
  });
}

export function addRelax(program: Command): void {
  withCheckpoint(
    withSolver(addCommand(program, "relax <FILE>", "the nearest minimum of the energy", EXAMPLES)),
  )
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .action(run);
}
