import { type Command } from "commander";
import { rounded } from "../../checks.js";
import type { TrajectoryOptions } from "../../methods/trajectory/find.js";
import type { Trajectory } from "../../methods/trajectory/result.js";
import { TRAJECTORY } from "../../options/jobs.js";
import { EnergyFormat } from "../../text/energy.js";
import { readPath } from "../files.js";
import { type FlagsOf, addCommand, withEnds, withOptions, withOutput } from "../flags.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = FlagsOf<typeof TRAJECTORY>;

const EXAMPLES = [
  "trajectory reactant.xyz product.xyz --potential gfn2 --ends basins -o path.xyz",
  "trajectory start.xyz end.xyz --potential emt --ends basins --above 0.02 --end-tolerance 0.1",
  "trajectory start.xyz end.xyz --potential emt --verify -o path.xyz",
  "trajectory start.xyz end.xyz --potential emt --energy 2000 -o path.xyz",
  "trajectory start.xyz end.xyz --potential emt --energy 2000 --method birkhoff --nodes 12",
  "trajectory fcc.xyz bcc.xyz --potential eam:Cu.eam.alloy --energy 50 --pressure 0 --json",
];

/** A search between exact ends that has taken this long, in ms, is likely to fail. */
const PATIENCE = 5000;
const HARD = `note: no exact trajectory yet. Holding every atom at both ends is mostly beyond this search at low energies, if more than a few atoms are free. --ends basins works at any size.\n`;

/** The same options, with progress that also says early when a search between exact ends is likely to fail. */
function warningEarly(options: TrajectoryOptions): TrajectoryOptions {
  let due =
    options.ends === "basins" || options.method === "birkhoff" ? Infinity : performance.now() + PATIENCE;
  return {
    ...options,
    onProgress(progress) {
      if (performance.now() > due) {
        due = Infinity;
        process.stderr.write(process.stderr.isTTY ? `\n${HARD}` : HARD);
      }
      options.onProgress?.(progress);
    },
  };
}

function summary(result: Trajectory, { units, ends }: Flags, saved: Row): string {
  const format = new EnergyFormat(units);
  const figures = table([
    ["total energy", format.significant(result.energy, 9)],
    ["time", `${rounded(result.timeFs, 7)} fs in ${result.nodes} nodes`],
    ["action", `${rounded(result.action, 8)} Å·sqrt(amu·eV)`],
    ["residual", `${rounded(result.residual, 2)} eV/Å`],
    result.movement !== undefined && ["movement", `${rounded(result.movement, 2)} Å in the last sweep`],
    result.saddleEnergy !== undefined && [
      "above the saddle",
      format.significant(result.energy - result.saddleEnergy, 4),
    ],
    result.endMiss !== undefined && ["ends missed by", `${rounded(result.endMiss, 2)} Å`],
    result.replayMiss !== undefined && ["replay misses by", `${rounded(result.replayMiss, 2)} Å`],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  const heading = headline(
    result,
    ends === "basins" ? "trajectory between basins" : `trajectory by the ${result.method} method`,
  );
  return `${heading}\n${figures}\n\n${profile(result.energies, result.times, "fs", format)}`;
}

async function run(startFile: string, endFiles: string[], flags: Flags): Promise<void> {
  const { findTrajectory } = await import("../../methods/trajectory/find.js");
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0], flags.nodes);
  const result = await runJob(TRAJECTORY, flags, given[0], (options) =>
    findTrajectory(given[0], given[given.length - 1], warningEarly(options)),
  );
  const { frames, momenta, history, ...figures } = result;
  await deliver(result, flags, { frames, json: figures, summary: (saved) => summary(result, flags, saved) });
}

export function addTrajectory(program: Command): void {
  const command = addCommand(
    program,
    "trajectory",
    "the classical motion from one structure to another",
    EXAMPLES,
  );
  withEnds(withOutput(withOptions(command, TRAJECTORY))).action(run);
}
