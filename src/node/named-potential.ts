// A potential as people type it.
import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import { type Definition, settingsOf } from "../potentials/definition.js";
import type { Potential } from "../potentials/potential.js";
import { POTENTIALS } from "../potentials/registry.js";
import { MAX_FILE_BYTES } from "../text/decode.js";
import { readBytes } from "./files.js";
import type { IpiOptions } from "./ipi/server.js";
import type { XtbOptions } from "./xtb.js";

export interface Context {
  /** How many outside programs may run at once. */
  workers?: number;
  onWarning?: (message: string) => void;
  /** Reads a file of parameters. */
  read?: (path: string) => Promise<Uint8Array>;
}

/** The built-in potentials, and the outside engines. */
export function choices({ workers, onWarning }: Context = {}): Definition[] {
  const engines: Definition[] = [
    {
      name: "xtb",
      usage: "xtb[:charge=-1,spin=1]",
      summary: "GFN2-xTB, by the program xtb; spin counts unpaired electrons; also solvent=, gfn=",
      parse: async (settings) =>
        (await import("./xtb.js")).xtb({
          processes: workers,
          ...settingsOf<XtbOptions>("xtb", settings, ["command", "solvent"]),
        }),
    },
    {
      name: "ipi",
      usage: "ipi:unix=NAME  or  ipi:port=N",
      summary: "i-PI clients such as ASE, LAMMPS or CP2K; also host=, frame=, timeout= (60 s)",
      parse: async (settings) =>
        (await import("./ipi/server.js")).ipi({
          onWarning,
          ...settingsOf<IpiOptions>("ipi", settings, ["unix", "host", "frame"]),
        }),
    },
  ];
  return [...POTENTIALS, ...engines];
}

/** The potential that a text names, or the path of the module that holds it. */
export async function parsePotential(spec: string, context: Context = {}): Promise<Potential | string> {
  const [name, rest = ""] = spec.split(/:(.*)/s);
  const named = choices(context).find((choice) => choice.name === name.toLowerCase());
  if (named) return named.parse(rest, context.read ?? ((path) => readBytes(path, MAX_FILE_BYTES)));
  if (/\.eam(\.\w+)?$/.test(spec))
    throw new InputError(`\`potential\` ${spec}: write an EAM file as eam:${spec}.`);
  if (existsSync(spec) || name === "file") return spec;
  const names = choices().map((choice) => choice.name);
  throw new InputError(
    `\`potential\` ${spec}: there is no such potential or module. Choose ${names.join(", ")}, or the path of a module.`,
  );
}
