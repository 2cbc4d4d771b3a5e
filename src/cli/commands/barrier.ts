import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { BARRIER } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";
import { rateFigures } from "../../report/figures.js";
import type { Molecule } from "../../molecule/molecule.js";
import { EnergyFormat } from "../../text/energy.js";
import type { Barrier, BarrierOptions } from "../../workflows/rates/barrier.js";
import { readPath } from "../files.js";
import { type FlagsOf, addCommand, withEnds, withOptions, withOutput } from "../flags.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = FlagsOf<typeof BARRIER>;

const EXAMPLES = [
  "barrier reactant.xyz product.xyz --potential gfn2 --verify",
  "barrier start.xyz end.xyz --potential emt -o path.xyz",
  "barrier reactant.xyz product.xyz --potential gfn2:charge=-1 --relax-ends",
  "barrier my-frames.xyz --potential ipi:unix=dft --checkpoint run.chk --resume",
];

function summary(result: Barrier, flags: Flags, saved: Row): string {
  const { verification, pathResidual } = result;
  const format = new EnergyFormat(flags.units);
  const kind = flags.pressure === undefined ? "" : " (enthalpy)";
  const figures = table([
    ["barrier", format.fixed(result.barrier) + kind],
    ["reverse barrier", format.fixed(result.reverseBarrier) + kind],
    [
      "saddle",
      `frame ${result.saddleIndex}, at ${format.fixed(result.saddleEnergy, 6)}; largest force ${rounded(result.maxForce, 2)} eV/Å`,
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
        .map(({ reaches, energy }) => `${reaches} (${format.fixed(energy)})`)
        .join(" and "),
    ],
    ...rateFigures(result, format),
    result.checked.length > 0 && ["checked", result.checked.join("; ")],
    ["not checked", result.unchecked.join("; ")],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  return `${headline(result, "barrier")}\n${figures}\n\n${profile(result.energies, result.distances, "Å", format)}`;
}

/** Without rates, their code is not loaded. */
async function findBarrier(start: Molecule, end: Molecule, options: BarrierOptions): Promise<Barrier> {
  if (options.temperature)
    return (await import("../../workflows/rates/barrier.js")).findBarrier(start, end, options);
  const { runBarrier } = await import("../../methods/barrier/find.js");
  return runBarrier(start, end, checkOptions(BARRIER, options, "findBarrier"), async (_, barrier) => barrier);
}

async function run(startFile: string, endFiles: string[], flags: Flags): Promise<void> {
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0], flags.nodes ?? (given.length > 2 ? given.length : "several"));
  const result = await runJob(BARRIER, flags, given[0], (options) =>
    findBarrier(given[0], given[given.length - 1], { ...options, guess: given.slice(1, -1) }),
  );
  const { frames, saddle, history, verification, ...figures } = result;
  const verified = verification && {
    ...verification,
    descents: verification.descents.map(({ molecule, ...descent }) => descent),
  };
  await deliver(result, flags, {
    frames,
    json: { ...figures, verification: verified },
    summary: (saved) => summary(result, flags, saved),
  });
}

export function addBarrier(program: Command): void {
  const command = addCommand(
    program,
    "barrier",
    "the saddle between two structures, and the barriers to it",
    EXAMPLES,
  );
  withEnds(withOutput(withOptions(command, BARRIER))).action(run);
}
