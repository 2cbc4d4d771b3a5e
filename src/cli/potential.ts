import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import type { IpiPotential } from "../node/ipi/server.js";
import { allDefinitions, parsePotential, traitsOf } from "../node/named-potential.js";
import type { Potential } from "../potentials/potential.js";
import { type Verdict, monitored } from "./monitor.js";
import { type Row, table, warn } from "./output.js";
import { type Given, type OptionTable, pick } from "../options/option.js";

export function potentialsHelp(): string {
  const module: Row = ["./my-potential.mjs", "a module whose default export has evaluate(molecule)"];
  return `\nPotentials:\n${table([...allDefinitions().map(({ usage, summary }): Row => [usage, summary]), module])}`;
}

function noPotential(molecule: Molecule | undefined): InputError {
  const suited = allDefinitions()
    .filter(({ suits, traits }) => (molecule ? suits?.(molecule) : suits && traits.electrons))
    .map(({ name }) => `--potential ${name}`);
  const advice =
    suited.length > 0
      ? `For these atoms, try ${suited.join(" or ")}`
      : "No built-in one suits these atoms without parameters: try eam:FILE for a metal, or ipi:unix=NAME for an outside program";
  return new InputError(`The required option --potential is missing. ${advice}; --help lists them all.`);
}

export interface Engine {
  potential: Potential | string;
  workers?: number;
}

/** Lends the named potential to `work`. Meanwhile, what a user's module prints goes to standard error. */
export async function usingPotential<T>(
  { potential: spec, workers }: { potential?: string; workers?: number },
  molecule: Molecule | undefined,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  if (spec === undefined) throw noPotential(molecule);
  const potential = await parsePotential(spec, { workers, onWarning: warn });
  const server =
    typeof potential === "object" && "listening" in potential ? (potential as IpiPotential) : undefined;
  if (server) process.stderr.write(`Waiting for i-PI clients on ${await server.listening}\n`);
  // An outside engine spreads a batch by itself.
  const threaded = workers !== undefined && !traitsOf(spec).parallel;
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work({ potential, ...(threaded && { workers }) });
  } finally {
    process.stdout.write = write;
    await server?.close();
  }
}

/** Runs a job on the potential that the flags name, with the options that they give, and shows its progress. */
export function runJob<Table extends OptionTable, Result extends Verdict>(
  table: Table,
  flags: { potential?: string; workers?: number; checkpoint?: string },
  molecule: Molecule | undefined,
  solve: (options: Given<Table>) => Promise<Result>,
): Promise<Result> {
  return usingPotential(flags, molecule, (engine) =>
    monitored(
      "checkpoint" in table ? flags.checkpoint : null,
      (watch) => solve(pick(table, { ...flags, workers: undefined, ...engine, ...watch })),
      "onProgress" in table,
    ),
  );
}
