import type { Command } from "commander";
import { rounded } from "../../checks.js";
import type { SaddleOptions } from "../../methods/saddle/find.js";
import { EnergyFormat } from "../../text/energy.js";
import { checkOutput, readOne, save } from "../files.js";
import { type PathFlags, addCommand, jobOptions, number, withJob, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { conclude, costRow, electronsRow, headline, print, savedRow, table } from "../output.js";
import { usingPotential } from "../potential.js";

type Flags = PathFlags & Pick<SaddleOptions, "hessian" | "verify">;

const EXAMPLES = [
  "saddle guess.xyz --potential gfn2 --verify -o saddle.xyz",
  "saddle gfn2-saddle.xyz --potential ipi:unix=dft --checkpoint run.chk --resume",
];

async function run(file: string, flags: Flags): Promise<void> {
  const { findSaddle } = await import("../../methods/saddle/find.js");
  const guess = await readOne(file, flags);
  await checkOutput(flags.output, false);
  const options = { ...jobOptions(flags), hessian: flags.hessian, verify: flags.verify };
  const result = await usingPotential(flags, guess, (engine) =>
    monitored(flags.checkpoint, (watch) => findSaddle(guess, { ...options, ...watch, ...engine })),
  );
  const { molecule, history, ...figures } = result;
  if (flags.output) await save(flags.output, molecule);
  const format = new EnergyFormat(flags.units);
  const rows = table([
    ["energy", format.fixed(result.energy, 6)],
    result.enthalpy !== undefined && ["enthalpy", format.fixed(result.enthalpy, 6)],
    ["largest force", `${rounded(result.maxForce, 2)} eV/Å`],
    [
      "negative curvatures",
      `${result.negativeCurvatures}${flags.verify ? "" : " found by probes; --verify counts them"}`,
    ],
    electronsRow(result),
    costRow(result),
    savedRow(flags.output),
  ]);
  print(flags.json, figures, () => `${headline(result, "saddle")}\n${rows}`);
  conclude(result);
}

export function addSaddle(program: Command): void {
  withJob(withSolver(addCommand(program, "saddle <FILE>", "the saddle near one guess", EXAMPLES)))
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .option("--hessian", "start from the whole Hessian, which helps a poor guess")
    .option("--verify", "count the negative curvatures")
    .action(run);
}
