import type { Command } from "commander";
import type { AddressOptions } from "../../node/ipi/address.js";
import { readOne } from "../files.js";
import { type SolverFlags, addCommand, number, withPotential } from "../flags.js";
import { monitored } from "../monitor.js";
import { conclude, costRow, print, table } from "../output.js";
import { usingPotential } from "../potential.js";

const EXAMPLES = [
  "drive molecule.xyz --potential gfn2 --unix ase",
  "drive POSCAR --potential emt --port 31415 --host node7",
];

async function run(file: string, flags: SolverFlags & AddressOptions & { timeout?: number }): Promise<void> {
  const { driveIpi } = await import("../../node/ipi/drive.js");
  const molecule = await readOne(file, flags);
  const { unix, port, host, timeout, maxForceCalls } = flags;
  const result = await usingPotential(flags, molecule, ({ potential }) =>
    monitored(null, ({ signal }) =>
      driveIpi(molecule, { potential, unix, port, host, timeout, maxForceCalls, signal }),
    ),
  );
  print(flags.json, result, () => table([costRow(result)]));
  conclude(result);
}

export function addDrive(program: Command): void {
  withPotential(
    addCommand(program, "drive <FILE>", "serve a potential to ASE, i-PI or another i-PI server", EXAMPLES),
  )
    .option("--unix <NAME>", "the server's Unix socket, /tmp/ipi_NAME")
    .option("--port <N>", "or its TCP port", number)
    .option("--host <HOST>", "with --port; the default is this machine")
    .option("--timeout <S>", "how long to wait for the server to start (default 60)", number)
    .option("--max-force-calls <N>", "leave the server after this many force calls", number)
    .action(run);
}
