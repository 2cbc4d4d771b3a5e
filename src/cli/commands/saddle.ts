import type { Command } from "commander";
import { SADDLE } from "../../options/jobs.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, withOptions, withOutput } from "../flags.js";
import { type Row, costRow, electronsRow, headline, stationaryRows, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = FlagsOf<typeof SADDLE>;

const EXAMPLES = [
  "saddle guess.xyz --potential gfn2 --verify -o saddle.xyz",
  "saddle gfn2-saddle.xyz --potential ipi:unix=dft --checkpoint run.chk --resume",
];

async function run(file: string, flags: Flags): Promise<void> {
  const { findSaddle } = await import("../../methods/saddle/find.js");
  const guess = await readOne(file, flags);
  await checkOutputs(flags, guess, 1);
  const result = await runJob(SADDLE, flags, guess, (options) => findSaddle(guess, options));
  const { molecule, history, ...figures } = result;
  const format = new EnergyFormat(flags.units);
  const rows = (saved: Row) =>
    table([
      ...stationaryRows(result, format),
      [
        "negative curvatures",
        `${result.negativeCurvatures}${flags.verify ? "" : " found by probes; --verify counts them"}`,
      ],
      electronsRow(result),
      costRow(result),
      saved,
    ]);
  await deliver(result, flags, {
    frames: [molecule],
    json: figures,
    summary: (saved) => `${headline(result, "saddle")}\n${rows(saved)}`,
  });
}

export function addSaddle(program: Command): void {
  const command = addCommand(program, "saddle <FILE>", "the saddle near one guess", EXAMPLES);
  withOutput(withOptions(command, SADDLE)).action(run);
}
