import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import { readBytes } from "../node/files.js";
import type { IpiOptions, IpiPotential } from "../node/ipi/server.js";
import type { XtbOptions } from "../node/xtb.js";
import { eam } from "../potentials/eam.js";
import { potentialNamed, settingsOf } from "../potentials/named.js";
import type { Potential } from "../potentials/potential.js";
import { MAX_FILE_BYTES } from "../text/decode.js";

/** The potential that `--potential` names, or the path of the module that holds it. */
async function parsePotential(spec: string, workers?: number): Promise<Potential | string> {
  const [name, rest = ""] = spec.split(/:(.*)/s);
  const kind = name.toLowerCase();
  const builtIn = potentialNamed(kind, rest);
  if (builtIn) return builtIn;
  if (kind === "xtb") {
    const { xtb } = await import("../node/xtb.js");
    return xtb({ processes: workers, ...settingsOf<XtbOptions>(kind, rest, ["command"]) });
  }
  if (kind === "ipi") {
    const { ipi } = await import("../node/ipi/server.js");
    return ipi(settingsOf<IpiOptions>(kind, rest, ["unix", "host"]));
  }
  if (kind === "eam" && rest) return eam(await readBytes(rest, MAX_FILE_BYTES), { name: rest });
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
