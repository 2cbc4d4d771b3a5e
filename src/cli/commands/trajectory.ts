import { type Command, Option } from "commander";
import { rounded } from "../../checks.js";
import type { TrajectoryOptions } from "../../methods/trajectory/find.js";
import type { Trajectory } from "../../methods/trajectory/result.js";
import { EnergyFormat } from "../../text/energy.js";
import { readPath } from "../files.js";
import { type PathFlags, addCommand, number, pathOptions, withPath, withSolver } from "../flags.js";
import { type Watch, monitored } from "../monitor.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = PathFlags &
  Pick<
    TrajectoryOptions,
    | "energy"
    | "ends"
    | "above"
    | "endTolerance"
    | "method"
    | "localNodes"
    | "cellMass"
    | "relaxEnds"
    | "verify"
  > & {
    time?: number;
  };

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

/** A watch that also says early when a search between exact ends is likely to fail. */
function warningEarly({ onProgress, ...watch }: Watch, { ends, method }: Flags): Watch {
  let due = ends === "basins" || method === "birkhoff" ? Infinity : performance.now() + PATIENCE;
  return {
    ...watch,
    onProgress(progress) {
      if (performance.now() > due) {
        due = Infinity;
        process.stderr.write(process.stderr.isTTY ? `\n${HARD}` : HARD);
      }
      onProgress?.(progress);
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
  const { energy, method, localNodes, cellMass, align, relaxEnds, verify, time: timeFs } = flags;
  const options = {
    ...pathOptions(flags),
    ...{ ends: flags.ends, above: flags.above, endTolerance: flags.endTolerance },
    energy,
    method,
    localNodes,
    cellMass,
    align,
    relaxEnds,
    verify,
    timeFs,
  };
  const result = await usingPotential(flags, given[0], (engine) =>
    monitored(flags.checkpoint, (watch) =>
      findTrajectory(given[0], given[given.length - 1], {
        ...options,
        ...warningEarly(watch, flags),
        ...engine,
      }),
    ),
  );
  const { frames, momenta, history, ...figures } = result;
  await deliver(result, flags, { frames, json: figures, summary: (saved) => summary(result, flags, saved) });
}

export function addTrajectory(program: Command): void {
  withPath(
    withSolver(
      addCommand(program, "trajectory", "the classical motion from one structure to another", EXAMPLES),
    ),
  )
    .option(
      "--energy <EV>",
      "the total energy, on the potential's own scale (default: the lowest found above the barrier)",
      number,
    )
    .addOption(
      new Option(
        "--ends <KIND>",
        "hold every atom at both ends, or only go from one's basin into the other's",
      )
        .choices(["exact", "basins"])
        .default("exact"),
    )
    .option("--above <EV>", "basins: the total energy over the saddle's (default: 0.1)", number)
    .option("--end-tolerance <A>", "basins: pull every atom to within so many Å of both ends", number)
    .option("--time <FS>", "the duration, in place of the energy", number)
    .option("--verify", "replay the result by velocity Verlet, and report the miss at the far end")
    .option("--nodes <N>", "frames, both ends included (default: enough for the fastest vibration)", number)
    .addOption(
      new Option("--method <NAME>", "solve for the whole curve, or shorten it node by node")
        .choices(["global", "birkhoff"])
        .default("global"),
    )
    .option(
      "--tolerance <T>",
      "global: the residual, default 1e-4 eV/Å; birkhoff: the movement, default 1e-3 Å",
      number,
    )
    .option("--local-nodes <N>", "birkhoff: inner points of each local geodesic (default: 9)", number)
    .option(
      "--cell-mass <AMU>",
      "the mass of each cell component (default: the mean mass of the atoms)",
      number,
    )
    .option("--align", "superpose free molecules first, as --ends basins always does")
    .option("--relax-ends", "relax both ends first")
    .action(run);
}
