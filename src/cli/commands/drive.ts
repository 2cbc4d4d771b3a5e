import type { Command } from "commander";
import { DRIVE } from "../../options/services.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, withOptions } from "../flags.js";
import { conclude, costRow, print, table } from "../output.js";
import { runJob } from "../potential.js";

const EXAMPLES = [
  "drive molecule.xyz --potential gfn2 --unix ase",
  "drive POSCAR --potential emt --port 31415 --host node7",
];

async function run(file: string, flags: FlagsOf<typeof DRIVE>): Promise<void> {
  const { driveIpi } = await import("../../node/ipi/drive.js");
  const molecule = await readOne(file, flags);
  const result = await runJob(DRIVE, flags, molecule, (options) => driveIpi(molecule, options));
  print(flags.json, result, () => table([costRow(result)]));
  conclude(result);
}

export function addDrive(program: Command): void {
  const command = addCommand(
    program,
    "drive <FILE>",
    "serve a potential to ASE, i-PI or another i-PI server",
    EXAMPLES,
  );
  withOptions(command, DRIVE).action(run);
}
