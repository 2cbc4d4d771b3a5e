import type { Command } from "commander";
import { RELAX } from "../../options/jobs.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, withOptions, withOutput } from "../flags.js";
import { type Row, costRow, electronsRow, headline, stationaryRows, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

const EXAMPLES = [
  "relax slab.xyz --potential emt -o relaxed.xyz",
  "relax POSCAR --potential eam:Cu.eam.alloy --pressure 0 -o CONTCAR",
];

async function run(file: string, flags: FlagsOf<typeof RELAX>): Promise<void> {
  const { relax } = await import("../../methods/relax/relax.js");
  const start = await readOne(file, flags);
  await checkOutputs(flags, start, 1);
  const result = await runJob(RELAX, flags, start, (options) => relax(start, options));
  const { molecule, history, ...figures } = result;
  const format = new EnergyFormat(flags.units);
  const rows = (saved: Row) =>
    table([...stationaryRows(result, format), electronsRow(result), costRow(result), saved]);
  await deliver(result, flags, {
    frames: [molecule],
    json: figures,
    summary: (saved) => `${headline(result, "relaxation")}\n${rows(saved)}`,
  });
}

export function addRelax(program: Command): void {
  const command = addCommand(program, "relax <FILE>", "the nearest minimum of the energy", EXAMPLES);
  withOutput(withOptions(command, RELAX)).action(run);
}
