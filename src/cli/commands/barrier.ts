import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { rateFigures } from "../../report/figures.js";
import type { Molecule } from "../../molecule/molecule.js";
import { EnergyFormat } from "../../text/energy.js";
import type { Barrier, BarrierOptions } from "../../workflows/rates/barrier.js";
import { readPath } from "../files.js";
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
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = PathFlags & RateFlags & Pick<BarrierOptions, "relaxEnds" | "fullPath" | "verify">;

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
  if (options.temperature || options.freeRotor)
    return (await import("../../workflows/rates/barrier.js")).findBarrier(start, end, options);
  return (await import("../../methods/barrier/find.js")).runBarrier(
    start,
    end,
    options,
    async (_, barrier) => barrier,
  );
}

async function run(startFile: string, endFiles: string[], flags: Flags): Promise<void> {
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0], flags.nodes ?? (given.length > 2 ? given.length : "several"));
  const { relaxEnds, fullPath, verify, temperature, freeRotor } = flags;
  const options = {
    ...pathOptions(flags),
    guess: given.slice(1, -1),
    relaxEnds,
    fullPath,
    verify,
    temperature,
    freeRotor,
  };
  const result = await usingPotential(flags, given[0], (engine) =>
    monitored(flags.checkpoint, (watch) =>
      findBarrier(given[0], given[given.length - 1], { ...options, ...watch, ...engine }),
    ),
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
  withTemperature(
    withPath(
      withSolver(
        addCommand(program, "barrier", "the saddle between two structures, and the barriers to it", EXAMPLES),
      ),
    ),
    "also give free-energy barriers and rates; it relaxes the ends",
  )
    .option("--nodes <N>", "frames, both ends included (default: 9, or as many as were given)", number)
    .option("--tolerance <T>", "the largest force left on an atom at the saddle (default: 1e-3 eV/Å)", number)
    .option("--no-align", "do not superpose free molecules")
    .option("--relax-ends", "relax both ends first")
    .option("--full-path", "also converge the minimum-energy path")
    .option("--verify", "count the negative curvatures, and descend both ways")
    .action(run);
}
