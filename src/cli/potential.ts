import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { readBytes } from "../node/files.js";
import type { IpiOptions, IpiPotential } from "../node/ipi/server.js";
import type { XtbOptions } from "../node/xtb.js";
import { type Definition, settingsOf } from "../potentials/definition.js";
import type { Potential } from "../potentials/potential.js";
import { POTENTIALS } from "../potentials/registry.js";
import { MAX_FILE_BYTES } from "../text/decode.js";
import { type Row, table, warn } from "./output.js";

/** The built-in potentials, and the outside engines. */
function choices(workers?: number): Definition[] {
  const engines: Definition[] = [
    {
      name: "xtb",
      usage: "xtb[:charge=-1,spin=1]",
      summary: "GFN2-xTB, by the program xtb; spin counts unpaired electrons; also solvent=, gfn=",
      parse: async (settings) =>
        (await import("../node/xtb.js")).xtb({
          processes: workers,
          ...settingsOf<XtbOptions>("xtb", settings, ["command", "solvent"]),
        }),
    },
    {
      name: "ipi",
      usage: "ipi:unix=NAME  or  ipi:port=N",
      summary: "i-PI clients such as ASE, LAMMPS or CP2K; also host=, frame=, timeout= (60 s)",
      parse: async (settings) =>
        (await import("../node/ipi/server.js")).ipi({
          onWarning: warn,
          ...settingsOf<IpiOptions>("ipi", settings, ["unix", "host", "frame"]),
        }),
    },
  ];
  return [...POTENTIALS, ...engines];
}

export function potentialsHelp(): string {
  const module: Row = ["./my-potential.mjs", "a module whose default export has evaluate(molecule)"];
  return `\nPotentials:\n${table([...choices().map(({ usage, summary }): Row => [usage, summary]), module])}`;
}

/** The potential that `--potential` names, or the path of the module that holds it. */
async function parsePotential(spec: string, workers?: number): Promise<Potential | string> {
  const [name, rest = ""] = spec.split(/:(.*)/s);
  const named = choices(workers).find((choice) => choice.name === name.toLowerCase());
  if (named) return named.parse(rest, (path) => readBytes(path, MAX_FILE_BYTES));
  if (/\.eam(\.\w+)?$/.test(spec))
    throw new InputError(`--potential ${spec}: write an EAM file as eam:${spec}.`);
  if (existsSync(spec) || name === "file") return spec;
  const names = choices().map((choice) => choice.name);
  throw new InputError(
    `--potential ${spec}: there is no such potential or module. Choose ${names.join(", ")}, or the path of a module; --help has the details.`,
  );
}

function noPotential(molecule: Molecule | undefined): InputError {
  const suited = POTENTIALS.filter(({ name, suits }) => (molecule ? suits?.(molecule) : name === "gfn2")).map(
    ({ name }) => `--potential ${name}`,
  );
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
  const potential = await parsePotential(spec, workers);
  const server =
    typeof potential === "object" && "listening" in potential ? (potential as IpiPotential) : undefined;
  if (server) process.stderr.write(`Waiting for i-PI clients on ${await server.listening}\n`);
  // An outside engine spreads a batch by itself.
  const threaded = workers !== undefined && (typeof potential === "string" || !potential.evaluateBatch);
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work({ potential, ...(threaded && { workers }) });
  } finally {
    process.stdout.write = write;
    await server?.close();
  }
}
