import type { Command } from "commander";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { InputError } from "../../errors.js";
import { basename, dirname, join } from "node:path";
import { Molecule } from "../../molecule/molecule.js";
import { traitsOf } from "../../node/named-potential.js";
import { MECHANISM, SMILES_MECHANISM } from "../../options/jobs.js";
import {
  hasBarrier,
  overallFigures,
  profileFigures,
  rateFigures,
  stepFigures,
} from "../../report/figures.js";
import { EnergyFormat } from "../../text/energy.js";
import type { Mechanism } from "../../workflows/mechanism/result.js";
import { readPath } from "../files.js";
import { type FlagsOf, addCommand, withEnds, withOptions, withOutput } from "../flags.js";
import { type Row, costRow, electronsRow, headline, profile, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = FlagsOf<typeof MECHANISM & typeof SMILES_MECHANISM>;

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
    ...overallFigures(result, format),
    ...stepFigures(result, format),
    ...profileFigures(result, format),
    ...rateFigures(result, format),
    others.length > 0 && ["other saddles", `${others.length}${aside ? `, in ${aside}` : ""}`],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  const heading = headline(
    result,
    result.barrierless
      ? "barrierless reaction"
      : `mechanism of ${steps.length} step${steps.length === 1 ? "" : "s"}`,
  );
  const drawn = energies.length > 1 ? `\n\n${profile(energies, [...energies.keys()], "frames", format)}` : "";
  return `${heading}\n${figures}${drawn}`;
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
  const { cost, parallel } = flags.potential === undefined ? {} : traitsOf(flags.potential);
  const usual =
    cost === "high" && !parallel
      ? Math.min(flags.attempts ?? MOST_THREADS, availableParallelism())
      : undefined;
  const workers = flags.workers ?? usual;
  return runJob(SMILES_MECHANISM, { ...flags, workers }, undefined, (options) =>
    findMechanism(smiles, options),
  );
}

async function fromFiles(startFile: string, endFiles: string[], flags: Flags): Promise<Mechanism> {
  const { findMechanism } = await import("../../workflows/mechanism/find.js");
  if (endFiles.length === 0 && /^[^./]*(\.[A-Z[][^./]*)*$/.test(startFile) && !existsSync(startFile))
    throw new InputError(
      `${startFile}: there is no such file. If it is a SMILES, write it as "reactants>>products", in quotes, or the shell takes >> for its own.`,
    );
  if (flags.attempts !== undefined || flags.seed !== undefined)
    throw new InputError("--attempts and --seed are for a reaction SMILES. Leave them out.");
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0]);
  return runJob(MECHANISM, flags, given[0], (options) =>
    findMechanism(given[0], given[given.length - 1], options),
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
    ...(!hasBarrier(result) && { barrier: null, reverseBarrier: null, saddleEnergy: null, energySpan: null }),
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
  withEnds(withOutput(withOptions(command, { ...SMILES_MECHANISM, ...MECHANISM }))).action(run);
}
