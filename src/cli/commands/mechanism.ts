import type { Command } from "commander";
import { basename, dirname, join } from "node:path";
import { rateFigures, stepFigures } from "../../report/figures.js";
import { EnergyFormat } from "../../text/energy.js";
import type { Mechanism } from "../../workflows/mechanism/result.js";
import { checkPathOutputs, readPath, save, savePath } from "../files.js";
import {
  type PathFlags,
  type RateFlags,
  addCommand,
  number,
  pathOptions,
  withPath,
  withSolver,
  withTemperature,
} from "../flags.js";
import { monitored } from "../monitor.js";
import { conclude, costRow, electronsRow, headline, print, profile, savedRow, table } from "../output.js";
import { usingPotential } from "../potential.js";

type Flags = PathFlags & RateFlags;

const EXAMPLES = [
  "mechanism reactant.xyz product.xyz --potential gfn2 -o steps.xyz",
  "mechanism reactant.xyz product.xyz --potential gfn2 --temperature 298,500 --units kcal/mol",
  "mechanism fcc.xyz ico.xyz --potential lj --checkpoint run.chk --resume",
];

function summary(result: Mechanism, flags: Flags, aside: string | undefined): string {
  const format = new EnergyFormat(flags.units);
  const { steps, energies, others } = result;
  const figures = table([
    ["barrier", `${format.fixed(result.barrier)}, to frame ${result.saddleIndex}`],
    ["reverse barrier", format.fixed(result.reverseBarrier)],
    ...stepFigures(result, format),
    ...rateFigures(result, format),
    others.length > 0 && ["other saddles", `${others.length}${aside ? `, in ${aside}` : ""}`],
    electronsRow(result),
    costRow(result),
    savedRow(flags.output),
  ]);
  const heading = headline(result, `mechanism of ${steps.length} step${steps.length === 1 ? "" : "s"}`);
  return `${heading}\n${figures}\n\n${profile(energies, [...energies.keys()], "frames", format)}`;
}

async function run(startFile: string, endFiles: string[], flags: Flags): Promise<void> {
  const { findMechanism } = await import("../../workflows/mechanism/find.js");
  const given = await readPath(startFile, endFiles, flags);
  await checkPathOutputs(flags);
  const { output, temperature, freeRotor } = flags;
  const { nodes, ...options } = { ...pathOptions(flags), temperature, freeRotor };
  const result = await usingPotential(flags, given[0], (engine) =>
    monitored(flags.checkpoint, (watch) =>
      findMechanism(given[0], given[given.length - 1], { ...options, ...watch, ...engine }),
    ),
  );
  await savePath(flags, result);
  const { frames, others, history, ...figures } = result;
  // A search that failed keeps all that it found.
  const aside =
    output && !result.converged && others.length > 0
      ? join(dirname(output), `others-${basename(output)}`)
      : undefined;
  if (aside) await save(aside, others.flat());
  print(flags.json, figures, () => summary(result, flags, aside));
  conclude(result);
}

export function addMechanism(program: Command): void {
  const command = addCommand(
    program,
    "mechanism",
    "the chain of minima and saddles between two structures",
    EXAMPLES,
  );
  withTemperature(withPath(withSolver(command)), "also give free-energy barriers and rates")
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .option("--no-align", "do not superpose free molecules")
    .action(run);
}
