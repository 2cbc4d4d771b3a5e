// A potential as people type it.
import { existsSync } from "node:fs";
import { InputError, messageOf } from "../errors.js";
import type { Spec, Traits } from "../potentials/calculator.js";
import { type Context, type Definition, settingsOf } from "../potentials/definition.js";
import type { Potential } from "../potentials/potential.js";
import { baseOf, builtInDefinitions, potentialOf } from "../potentials/specs.js";
import { MAX_FILE_BYTES } from "../text/decode.js";
import { readBytes } from "./files.js";
import type { IpiOptions } from "./ipi/server.js";
import type { XtbOptions } from "./xtb.js";

const OUTSIDE_PROGRAMS: Definition[] = [
  {
    name: "xtb",
    usage: "xtb[:charge=-1,spin=1]",
    summary: "GFN2-xTB, by the program xtb; spin counts unpaired electrons; also solvent=, gfn=",
    traits: { cost: "high", noise: 1e-4, electrons: true, parallel: true },
    argument: { words: ["command", "solvent"] },
    create: async (settings: XtbOptions, { workers }) =>
      (await import("./xtb.js")).xtb({ processes: workers, ...settings }),
  },
  {
    name: "ipi",
    usage: "ipi:unix=NAME  or  ipi:port=N",
    summary: "i-PI clients such as ASE, LAMMPS or CP2K; also host=, frame=, timeout= (60 s)",
    traits: { cost: "high", noise: 1e-4, parallel: true, oneSystem: true },
    argument: { words: ["unix", "host", "frame"] },
    create: async (settings: IpiOptions, { onWarning }) =>
      (await import("./ipi/server.js")).ipi({ onWarning, ...settings }),
  },
];

/** The built-in potentials, and the outside programs. */
export function allDefinitions(): Definition[] {
  return [...builtInDefinitions(), ...OUTSIDE_PROGRAMS];
}

/** The spec that a text gives, as `name:settings` or as JSON. Undefined if the text is the path of a module. */
function specOf(text: string): Spec | undefined {
  if (text.trimStart().startsWith("{")) {
    try {
      return JSON.parse(text);
    } catch (cause) {
      throw new InputError(`\`potential\` starts as JSON does, but is none: ${messageOf(cause)}.`, { cause });
    }
  }
  const [name, rest = ""] = text.split(/:(.*)/s);
  const definition = allDefinitions().find((one) => one.name === name.toLowerCase());
  if (definition) return { [definition.name]: settingsOf(definition, rest) };
  if (/\.eam(\.\w+)?$/.test(text))
    throw new InputError(`\`potential\` ${text}: write an EAM file as eam:${text}.`);
  if (existsSync(text) || name === "file") return undefined;
  const names = allDefinitions().map((one) => one.name);
  throw new InputError(
    `\`potential\` ${text}: there is no such potential or module. Choose ${names.join(", ")}, or the path of a module.`,
  );
}

/** What the potential that a text names declares. A module declares nothing. */
export function traitsOf(text: string): Partial<Traits> {
  const spec = specOf(text);
  return spec ? baseOf(spec, allDefinitions()).definition.traits : {};
}

/**
 * The potential that a text names, or the path of the module that holds it.
 * @param electrons A charge and a spin that replace the text's own, if the potential takes them.
 */
export async function parsePotential(
  text: string,
  context: Partial<Context> = {},
  electrons: object = {},
): Promise<Potential | string> {
  const spec = specOf(text);
  const readFile = (path: string) => readBytes(path, MAX_FILE_BYTES);
  return spec
    ? potentialOf(spec, { readFile, ...context }, allDefinitions(), traitsOf(text).electrons ? electrons : {})
    : text;
}
