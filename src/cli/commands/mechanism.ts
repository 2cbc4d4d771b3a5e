import type { Command } from "commander";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { InputError } from "../../errors.js";
import { basename, dirname, join } from "node:path";
import { Molecule } from "../../molecule/molecule.js";
import { hasBarrier, rateFigures, separatedFigures, stepFigures } from "../../report/figures.js";
import { EnergyFormat } from "../../text/energy.js";
import type { Mechanism } from "../../workflows/mechanism/result.js";
import { readPath } from "../files.js";
import {
  type PathFlags,
  type RateFlags,
  addCommand,
  jobOptions,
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

type Flags = PathFlags & RateFlags & { attempts?: number; seed?: number };

const EXAMPLES = [
  'mechanism "C=CC=C.C=C>>C1=CCCCC1" --potential gfn2 --temperature 298 --report da.html',
  "mechanism reactant.xyz product.xyz --potential gfn2 -o steps.xyz",
  "mechanism reactant.xyz product.xyz --potential gfn2 --temperature 298,500 --units kcal/mol",
  "mechanism fcc.xyz ico.xyz --potential lj --checkpoint run.chk --resume",
];

function summary(result: Mechanism, flags: Flags, saved: Row, aside: string | undefined): string {
  const format = new EnergyFormat(flags.units);
  const { steps, energies, others } = result;
  const figures = table([
    [
      "barrier",
      hasBarrier(result)
        ? `${format.fixed(result.barrier)}, to frame ${result.saddleIndex}`
        : "none, since no step was found",
    ],
    ...separatedFigures(result, format),
    hasBarrier(result) && ["reverse barrier", format.fixed(result.reverseBarrier)],
    ...stepFigures(result, format),
    ...rateFigures(result, format),
    others.length > 0 && ["other saddles", `${others.length}${aside ? `, in ${aside}` : ""}`],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  const heading = headline(result, `mechanism of ${steps.length} step${steps.length === 1 ? "" : "s"}`);
  return `${heading}\n${figures}\n\n${profile(energies, [...energies.keys()], "frames", format)}`;
}

/** Past this many, threads would find no attempt to make. */
const MOST_THREADS = 4;

async function fromSmiles(smiles: string, flags: Flags): Promise<Mechanism> {
  const { findMechanism } = await import("../../workflows/mechanism/find.js");
  if (flags.pressure !== undefined)
    throw new InputError("A SMILES has no cell, and so no pressure. Leave --pressure out.");
  await checkOutputs(
    flags,
    new Molecule({ symbols: ["H"], positions: [0, 0, 0], name: "A molecule from a SMILES" }),
  );
  const { temperature, freeRotor, attempts, seed } = flags;
  const { pressure, ...options } = { ...jobOptions(flags), temperature, freeRotor, attempts, seed };
  const workers =
    flags.workers ??
    (/^gfn2\b/i.test(flags.potential ?? "")
      ? Math.min(attempts ?? MOST_THREADS, availableParallelism())
      : undefined);
  return usingPotential({ ...flags, workers }, undefined, (engine) =>
    monitored(flags.checkpoint, (watch) => findMechanism(smiles, { ...options, ...watch, ...engine })),
  );
}

async function fromFiles(startFile: string, endFiles: string[], flags: Flags): Promise<Mechanism> {
  const { findMechanism } = await import("../../workflows/mechanism/find.js");
  const { temperature, freeRotor, attempts, seed } = flags;
  if (endFiles.length === 0 && /^[^./]*(\.[A-Z[][^./]*)*$/.test(startFile) && !existsSync(startFile))
    throw new InputError(
      `${startFile}: there is no such file. If it is a SMILES, write it as "reactants>>products", in quotes, or the shell takes >> for its own.`,
    );
  if (attempts !== undefined || seed !== undefined)
    throw new InputError("--attempts and --seed are for a reaction SMILES. Leave them out.");
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0]);
  const { nodes, ...options } = { ...pathOptions(flags), temperature, freeRotor };
  return usingPotential(flags, given[0], (engine) =>
    monitored(flags.checkpoint, (watch) =>
      findMechanism(given[0], given[given.length - 1], { ...options, ...watch, ...engine }),
    ),
  );
}

async function run(start: string, endFiles: string[], flags: Flags): Promise<void> {
  const { output } = flags;
  const isSmiles = start.includes(">") && !existsSync(start);
  if (isSmiles && endFiles.length > 0)
    throw new InputError(
      `A reaction SMILES holds both ends, so ${endFiles[0]} is one argument too many. Quote the whole reaction.`,
    );
  const result = await (isSmiles ? fromSmiles(start, flags) : fromFiles(start, endFiles, flags));
  const { frames, others, history, ...figures } = result;
  // A search that failed keeps all that it found.
  const aside =
    output && !result.converged && others.length > 0
      ? join(dirname(output), `others-${basename(output)}`)
      : undefined;
  const json = {
    ...figures,
    ...(!hasBarrier(result) && { barrier: null, reverseBarrier: null, saddleEnergy: null }),
  };
  const more = aside ? { [aside]: others.flat() } : {};
  await deliver(result, flags, {
    frames,
    more,
    json,
    summary: (saved) => summary(result, flags, saved, aside),
  });
}

export function addMechanism(program: Command): void {
  const command = addCommand(
    program,
    "mechanism",
    "the chain of minima and saddles between two structures, or of a reaction SMILES",
    EXAMPLES,
  );
  withTemperature(withPath(withSolver(command)), "also give free-energy barriers and rates")
    .option("--tolerance <T>", "the largest force left on an atom (default: 1e-3 eV/Å)", number)
    .option("--attempts <N>", "for a SMILES: mappings and conformations to try (default: up to 12)", number)
    .option("--seed <S>", "for a SMILES: of its conformations (default: 0)", number)
    .option("--no-align", "do not superpose free molecules")
    .action(run);
}
