import type { Command } from "commander";
import type { Irc } from "../../methods/irc/follow.js";
import { IRC } from "../../options/jobs.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, withOptions, withOutput, withReport } from "../flags.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = FlagsOf<typeof IRC>;

const EXAMPLES = [
  "irc saddle.xyz --potential gfn2 -o irc.xyz",
  "irc saddle.xyz --potential emt --step 0.2 --report irc.html",
];

function summary(result: Irc, flags: Flags, saved: Row): string {
  const format = new EnergyFormat(flags.units);
  const { energies, distances, saddleIndex } = result;
  const drop = (frame: number) => `${format.fixed(energies[saddleIndex] - energies[frame])} below it`;
  const figures = table([
    ["saddle", `frame ${saddleIndex}, at ${format.fixed(energies[saddleIndex], 6)}`],
    ["first frame", drop(0)],
    [`frame ${energies.length - 1}`, drop(energies.length - 1)],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  const drawn = energies.length > 1 ? `\n\n${profile(energies, distances, "Å·sqrt(amu)", format)}` : "";
  return `${headline(result, "intrinsic reaction coordinate")}\n${figures}${drawn}`;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { followIrc } = await import("../../methods/irc/follow.js");
  const saddle = await readOne(file, flags);
  await checkOutputs(flags, saddle);
  const result = await runJob(IRC, flags, saddle, (options) => followIrc(saddle, options));
  const { frames, history, ...figures } = result;
  await deliver(result, flags, { frames, json: figures, summary: (saved) => summary(result, flags, saved) });
}

export function addIrc(program: Command): void {
  const command = addCommand(
    program,
    "irc <SADDLE>",
    "the mass-weighted steepest descent, both ways from a saddle",
    EXAMPLES,
  );
  withReport(withOutput(withOptions(command, IRC))).action(run);
}
