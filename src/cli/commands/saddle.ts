import type { Command } from "commander";
import { rounded } from "../../checks.js";
import type { SaddleOptions } from "../../methods/saddle/find.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type PathFlags, addCommand, jobOptions, number, withJob, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, costRow, electronsRow, headline, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = PathFlags & Pick<SaddleOptions, "hessian" | "verify">;

const EXAMPLES = [
  "saddle guess.xyz --potential gfn2 --verify -o saddle.xyz",
  "saddle gfn2-saddle.xyz --potential ipi:unix=dft --checkpoint run.chk --resume",
];

async function run(file: string, flags: Flags): Promise<void> {
  const { findSaddle } = await import("../../methods/saddle/find.js");
  const guess = await readOne(file, flags);
  await checkOutputs(flags, guess, 1);
  const options = { ...jobOptions(flags), hessian: flags.hessian, verify: flags.verify };
  const result = await usingPotential(flags, guess, (engine) =>
    monitored(flags.checkpoint, (watch) => findSaddle(guess, { ...options, ...watch, ...engine })),
  );
  const { molecule, history, ...figures } = result;
  const format = new EnergyFormat(flags.units);
  const rows = (saved: Row) =>
    table([
      ["energy", format.fixed(result.energy, 6)],
      result.enthalpy !== undefined && ["enthalpy", format.fixed(result.enthalpy, 6)],
      ["largest force", `${rounded(result.maxForce, 2)} eV/Å`],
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
  withJob(withSolver(addCommand(program, "saddle <FILE>", "the saddle near one guess", EXAMPLES)))
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .option("--hessian", "start from the whole Hessian, which helps a poor guess")
    .option("--verify", "count the negative curvatures")
    .action(run);
}
