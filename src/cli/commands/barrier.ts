import type { Command } from "commander";
import { rounded } from "../../checks.js";
import type { BarrierOptions } from "../../methods/barrier/find.js";
import type { Barrier } from "../../methods/barrier/result.js";
import { checkPathOutputs, readPath, savePath } from "../files.js";
import { type PathFlags, addCommand, number, pathOptions, withPath, withSolver } from "../flags.js";
import { monitored } from "../monitor.js";
import { conclude, costRow, electronsRow, print, profile, savedRow, table } from "../output.js";
import { usingPotential } from "../potential.js";

type Flags = PathFlags & Pick<BarrierOptions, "relaxEnds" | "fullPath" | "verify">;

const EXAMPLES = [
  "barrier reactant.xyz product.xyz --potential gfn2 --verify",
  "barrier start.xyz end.xyz --potential emt -o path.xyz",
  "barrier reactant.xyz product.xyz --potential gfn2:charge=-1 --relax-ends",
  "barrier my-frames.xyz --potential ipi:unix=dft --checkpoint run.chk --resume",
];

function summary(result: Barrier, flags: Flags): string {
  const { verification, pathResidual } = result;
  const unit = flags.pressure === undefined ? "eV" : "eV (enthalpy)";
  const figures = table([
    ["barrier", `${result.barrier.toFixed(4)} ${unit}`],
    ["reverse barrier", `${result.reverseBarrier.toFixed(4)} ${unit}`],
    [
      "saddle",
      `frame ${result.saddleIndex}, at ${result.saddleEnergy.toFixed(6)} eV; largest force ${rounded(result.maxForce, 2)} eV/Å`,
    ],
    [
      "path",
      pathResidual === undefined
        ? "rough; --full-path converges it"
        : `largest force across it ${rounded(pathResidual, 2)} eV/Å`,
    ],
    verification && ["negative curvatures", String(verification.negativeCurvatures)],
    verification && [
      "saddle joins",
      verification.descents
        .map(({ reaches, energy }) => `${reaches} (${energy.toFixed(4)} eV)`)
        .join(" and "),
    ],
    electronsRow(result),
    costRow(result),
    savedRow(flags.output),
  ]);
  return `${result.converged ? "Converged" : "NOT converged"}: barrier\n${figures}\n\n${profile(result.energies, result.distances, "Å")}`;
}

async function run(startFile: string, endFile: string | undefined, flags: Flags): Promise<void> {
  const { findBarrier } = await import("../../methods/barrier/find.js");
  const given = await readPath(startFile, endFile);
  await checkPathOutputs(flags);
  const { relaxEnds, fullPath, verify } = flags;
  const options = { ...pathOptions(flags), guess: given.slice(1, -1), relaxEnds, fullPath, verify };
  const result = await usingPotential(flags, given[0], (engine) =>
    monitored(flags.checkpoint, (watch) =>
      findBarrier(given[0], given[given.length - 1], { ...options, ...watch, ...engine }),
    ),
  );
  await savePath(flags, result);
  const { frames, saddle, history, verification, ...figures } = result;
  const verified = verification && {
    ...verification,
    descents: verification.descents.map(({ molecule, ...descent }) => descent),
  };
  print(flags.json, { ...figures, verification: verified }, () => summary(result, flags));
  conclude(result);
}

export function addBarrier(program: Command): void {
  withPath(
    withSolver(
      addCommand(program, "barrier", "the saddle between two structures, and the barriers to it", EXAMPLES),
    ),
  )
    .option("--nodes <N>", "frames, both ends included (default: 9, or as many as were given)", number)
    .option("--tolerance <T>", "the largest force left on an atom at the saddle (default: 1e-3 eV/Å)", number)
    .option("--no-align", "do not superpose free molecules")
    .option("--relax-ends", "relax both ends first")
    .option("--full-path", "also converge the minimum-energy path")
    .option("--verify", "count the negative curvatures, and descend both ways")
    .action(run);
}
