import { existsSync } from "node:fs";
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { readBytes } from "../node/files.js";
import { type IpiOptions, type IpiPotential, ipi } from "../node/ipi/server.js";
import { type XtbOptions, xtb } from "../node/xtb.js";
import { eam } from "../potentials/eam.js";
import { emt } from "../potentials/emt.js";
import { muellerBrown } from "../potentials/mueller-brown.js";
import { type MorseOptions, lennardJones, morse } from "../potentials/pair.js";
import type { Potential } from "../potentials/potential.js";
import { MAX_FILE_BYTES } from "../text/decode.js";
import { parseReal } from "../text/lines.js";

/** The settings of `name:a=1,b=2`, as numbers, but for those named as `text`. */
function settingsOf<T>(name: string, list: string, text: string[] = []): T {
  const entries = list.split(",").filter((entry) => entry.trim() !== "");
  return Object.fromEntries(
    entries.map((entry) => {
      const [key, value = ""] = entry.split(/=(.*)/).map((part) => part.trim());
      if (text.includes(key)) return [key, value];
      if (Number.isNaN(parseReal(value)))
        throw new InputError(`--potential ${name}: ${show(entry)} must be a name, "=" and a number.`);
      return [key, parseReal(value)];
    }),
  ) as T;
}

/** The potential that `--potential` names, or the path of the module that holds it. */
async function parsePotential(spec: string, workers?: number): Promise<Potential | string> {
  const [name, rest = ""] = spec.split(/:(.*)/s);
  switch (`${name.toLowerCase()}${rest && ":"}`) {
    case "emt":
      return emt();
    case "mueller-brown":
      return muellerBrown();
    case "lj":
    case "lj:":
      return lennardJones(settingsOf(name, rest));
    case "morse":
    case "morse:":
      return morse(settingsOf<MorseOptions>(name, rest));
    case "xtb":
    case "xtb:":
      return xtb({ processes: workers, ...settingsOf<XtbOptions>(name, rest, ["command"]) });
    case "ipi":
    case "ipi:":
      return ipi(settingsOf<IpiOptions>(name, rest, ["unix", "host"]));
    case "eam:":
      return eam(await readBytes(rest, MAX_FILE_BYTES), { name: rest });
  }
  if (/\.eam(\.\w+)?$/.test(spec))
    throw new InputError(`--potential ${spec}: write an EAM file as eam:${spec}.`);
  if (existsSync(spec) || name === "file") return spec;
  throw new InputError(
    `--potential ${spec}: there is no such potential or module. Choose emt, lj:…, morse:…, eam:FILE, xtb, ipi:…, or the path of a module; --help has the details.`,
  );
}

export interface Engine {
  potential: Potential | string;
  workers?: number;
}

/** Lends the named potential to `work`. Meanwhile, what a user's module prints goes to standard error. */
export async function usingPotential<T>(
  { potential: spec, workers }: { potential: string; workers?: number },
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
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
