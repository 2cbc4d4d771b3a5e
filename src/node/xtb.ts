import { execFile } from "node:child_process";
import { promises as fs } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { knownOptions, positive, wholeNumber } from "../checks.js";
import { InputError, PotentialError } from "../errors.js";
import { pointAt } from "../math/vec3.js";
import { type ElectronOptions, checkElectronOptions, electronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";
import type { Evaluation, Potential } from "../potentials/potential.js";
import { words } from "../text/lines.js";
import { parseReal } from "../text/values.js";
import { settleBatch } from "./batch.js";

export interface XtbOptions extends ElectronOptions {
  /** The GFN method: 0, 1 or 2. Default 2. */
  gfn?: number;
  /** How many programs run at once, each on one thread. Default: the number of cores. */
  processes?: number;
  /** The most that one call may take, in seconds. Default 3600. */
  timeout?: number;
  /** The program. Default "xtb", from the PATH. */
  command?: string;
}

const KEYS = ["charge", "spin", "gfn", "processes", "timeout", "command"];

/** xtb's default leaves noise in the forces that is too near the default tolerance of a saddle. */
const ACCURACY = "0.01";

/** Lets only so many tasks run at once. */
function limiter(slots: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  return async (task) => {
    if (slots-- <= 0) await new Promise<void>((wake) => waiting.push(wake));
    try {
      return await task();
    } finally {
      slots++;
      waiting.shift()?.();
    }
  };
}

/** Turbomole's gradient file: a line with the energy, the positions, and then the gradient, in atomic units. */
function parseGradient(text: string, atoms: number): Evaluation {
  const lines = text.trim().split("\n");
  const energy = parseReal(/energy =\s*(\S+)/.exec(text)?.[1] ?? "") * units.hartree;
  const forces = Float64Array.from(
    lines.slice(-1 - atoms, -1).flatMap(words),
    (field) => (-parseReal(field) * units.hartree) / units.bohr,
  );
  if (Number.isNaN(energy) || forces.length !== 3 * atoms || forces.some(Number.isNaN))
    throw new PotentialError("xtb wrote no usable gradient. Are two atoms too close?");
  return { energy, forces };
}

function run(command: string, args: string[], cwd: string, seconds: number): Promise<void> {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  return new Promise((done, fail) => {
    const stop = () => child.kill("SIGKILL");
    const child = execFile(
      command,
      args,
      { cwd, env, timeout: 1000 * seconds, killSignal: "SIGKILL", maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => {
        process.off("exit", stop);
        if (!error) return done();
        if (error.code === "ENOENT")
          return fail(
            new InputError(
              `The program ${command} was not found. Install it with "apt install xtb" or "conda install -c conda-forge xtb", and put it on the PATH.`,
            ),
          );
        const reason = error.killed
          ? `it took over ${seconds} s`
          : (/^-1- (.*)/m.exec(stdout)?.[1] ??
            (stderr.trim().split("\n")[0] || `it ended with ${error.signal ?? error.code}`));
        fail(
          new PotentialError(`xtb: ${reason.trim()}. Check the geometry, charge and spin.`, { cause: error }),
        );
      },
    );
    process.setMaxListeners(process.getMaxListeners() + 1).once("exit", stop);
    child.on("close", () => process.setMaxListeners(process.getMaxListeners() - 1));
  });
}

/**
 * Tight-binding forces from the program xtb (Bannwarth, Ehlert and Grimme, 2019). Each call runs in a temporary
 * folder of its own and from a fresh guess, so its answer does not depend on the calls before it.
 */
export function xtb(options: XtbOptions = {}): Potential {
  knownOptions(options, "xtb", KEYS);
  const { gfn = 2, processes = availableParallelism(), timeout = 3600, command = "xtb" } = options;
  const args = [
    "input.xyz",
    "--grad",
    "--acc",
    ACCURACY,
    "--norestart",
    "--gfn",
    wholeNumber(gfn, "gfn", 0, 2),
  ];
  checkElectronOptions(options);
  const given = { charge: options.charge, spin: options.spin };
  const stateOf = (molecule: Molecule) => electronicState(molecule, given, "xtb");
  const limited = limiter(wholeNumber(processes, "processes", 1));
  wholeNumber(Math.ceil(positive(timeout, "timeout")), "timeout", 1, 2e6);

  const evaluate = async (molecule: Molecule) => {
    const { charge, spin } = stateOf(molecule);
    const rows = molecule.symbols.map(
      (symbol, atom) =>
        `${symbol} ${pointAt(molecule.positions, atom)
          .map((x) => x.toFixed(14))
          .join(" ")}\n`,
    );
    return limited(async () => {
      const folder = await fs.mkdtemp(join(tmpdir(), "birkhoff-xtb-"));
      try {
        await fs.writeFile(join(folder, "input.xyz"), `${rows.length}\n\n${rows.join("")}`);
        await run(command, [...args, "--chrg", charge, "--uhf", spin].map(String), folder, timeout);
        return parseGradient(
          await fs.readFile(join(folder, "gradient"), "utf8").catch(() => ""),
          rows.length,
        );
      } finally {
        await fs.rm(folder, { recursive: true, force: true });
      }
    });
  };
  return {
    evaluate,
    electronicState: stateOf,
    evaluateBatch: (molecules) => settleBatch(molecules.map(evaluate)),
  };
}
