import type { Command } from "commander";
import type { Irc, IrcOptions } from "../../methods/irc/follow.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type PathFlags, addCommand, jobOptions, number, withJob, withReport, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = PathFlags & Pick<IrcOptions, "hessian" | "step">;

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
  const options = { ...jobOptions(flags), hessian: flags.hessian, step: flags.step };
  const result = await usingPotential(flags, saddle, (engine) =>
    monitored(flags.checkpoint, (watch) => followIrc(saddle, { ...options, ...watch, ...engine })),
  );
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
  withJob(withReport(withSolver(command)))
    .option(
      "--tolerance <T>",
      "the largest force left at the saddle and the minima (default: 1e-3 eV/Å)",
      number,
    )
    .option(
      "--step <S>",
      "the first step, in Å·sqrt(amu) (default: that which moves an atom by 0.05 Å)",
      number,
    )
    .option("--hessian", "start from the whole Hessian")
    .action(run);
}
