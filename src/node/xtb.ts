import { execFile } from "node:child_process";
import { existsSync, promises as fs, realpathSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { knownOptions, positive, show, wholeNumber } from "../checks.js";
import { InputError, PotentialError } from "../errors.js";
import { transformed } from "../geometry/superpose.js";
import { transpose } from "../math/mat3.js";
import { pointAt } from "../math/vec3.js";
import { type ElectronOptions, checkElectronOptions, electronicState } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";
import type { Evaluation, Potential } from "../potentials/potential.js";
import { words } from "../text/lines.js";
import { parseReal } from "../text/values.js";
import { settleBatch } from "./batch.js";
import { afterRunningFor } from "./machine.js";

export interface XtbOptions extends ElectronOptions {
  /** The GFN method: 0, 1 or 2. Default 2. */
  gfn?: number;
  /** A solvent that xtb knows, such as "water", for its implicit model ALPB. Default: a vacuum. */
  solvent?: string;
  /** How many programs run at once, each on one thread. Default: the number of cores. */
  processes?: number;
  /** The most that one call may take, in seconds. Default 3600. */
  timeout?: number;
  /** The program. Default "xtb", from the PATH. */
  command?: string;
}

const KEYS = ["charge", "spin", "gfn", "solvent", "processes", "timeout", "command"];

/** xtb's default leaves noise in the forces that is too near the default tolerance of a saddle. */
const ACCURACY = "0.01";

/**
 * We rotate each structure before we send it, because xtb's gradient is wrong where two atoms share a coordinate
 * (grimme-lab/xtb, report 986). The angles are irrational, so that no direction of a lattice lands in a plane of the axes.
 */
const TURN = eulerRotation(1, Math.SQRT2 / 2, Math.E);

function eulerRotation(...angles: number[]): number[] {
  const [[a, b, c], [x, y, z]] = [angles.map(Math.cos), angles.map(Math.sin)];
  return [
    a * c - x * b * z,
    x * c + a * b * z,
    y * z,
    -a * z - x * b * c,
    a * b * c - x * z,
    y * c,
    x * y,
    -a * y,
    b,
  ];
}

/** The programs run in other folders, so paths must not be relative. GFN0's parameters are in the installation's share/xtb. */
function environmentFor(program: string): NodeJS.ProcessEnv {
  const listed = (variable: string) =>
    (process.env[variable] ?? "")
      .split(delimiter)
      .filter(Boolean)
      .map((folder) => resolve(folder));
  const found = listed("PATH")
    .map((folder) => resolve(folder, program))
    .concat(program)
    .find(existsSync);
  const shared = found ? [join(dirname(realpathSync(found)), "..", "share", "xtb")] : [];
  const threads = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  const paths = {
    PATH: listed("PATH").join(delimiter),
    XTBPATH: [...listed("XTBPATH"), ...listed("XTBHOME"), ...shared].join(delimiter),
  };
  return { ...process.env, ...threads, ...paths };
}

/** The way out of a failure, by what xtb said. */
function adviceOn(output: string): string {
  if (/param_gfn\S+ not found/.test(output))
    return "Set XTBPATH to the folder that holds that file, which is share/xtb where xtb is installed.";
  return /solv|ALPB/i.test(output)
    ? 'Check the name of the solvent against "man xtb".'
    : "Check the geometry, charge and spin.";
}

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

/** A file's name and text. xtb 6.5's GFN0 crashes on memory that it never set if it gets XYZ, but not on Turbomole's coord. */
function inputFor({ symbols, positions }: Molecule, gfn: number): [name: string, text: string] {
  const turned = transformed(positions, TURN);
  const place = (atom: number) =>
    pointAt(turned, atom)
      .map((x) => (gfn === 0 ? x / units.bohr : x).toFixed(14))
      .join(" ");
  const rows = symbols.map((symbol, atom) =>
    gfn === 0 ? `${place(atom)} ${symbol.toLowerCase()}\n` : `${symbol} ${place(atom)}\n`,
  );
  return gfn === 0
    ? ["coord", `$coord\n${rows.join("")}$end\n`]
    : ["input.xyz", `${rows.length}\n\n${rows.join("")}`];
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
  return { energy, forces: transformed(forces, transpose(TURN)) };
}

function run(command: string, args: string[], cwd: string, seconds: number): Promise<void> {
  const env = environmentFor(command);
  return new Promise((done, fail) => {
    const stop = () => child.kill("SIGKILL");
    const cancel = afterRunningFor(seconds, stop);
    const child = execFile(command, args, { cwd, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      process.off("exit", stop);
      cancel();
      if (!error) return done();
      if (error.code === "ENOENT")
        return fail(
          new InputError(
            `The program ${command} was not found. Install it with "apt install xtb" or "conda install -c conda-forge xtb", and put it on the PATH.`,
            { cause: error },
          ),
        );
      const reason = error.killed
        ? `it took over ${seconds} s`
        : (/^-1- (.*)/m.exec(stdout)?.[1] ??
          (stderr.trim().split("\n")[0] || `it ended with ${error.signal ?? error.code}`));
      fail(
        new PotentialError(`xtb: ${reason.trim().replace(/[.!]+$/, "")}. ${adviceOn(reason)}`, {
          cause: error,
        }),
      );
    });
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
  const {
    gfn = 2,
    processes = availableParallelism(),
    timeout = 3600,
    command: named = "xtb",
    solvent,
  } = options;
  const command = /[\\/]/.test(named) ? resolve(named) : named;
  if (solvent !== undefined && (!/^[a-z][a-z0-9-]{0,30}$/i.test(solvent) || gfn === 0))
    throw new InputError(
      `xtb: the solvent is ${show(solvent)}. It must be a name such as water, with gfn 1 or 2.`,
    );
  const args = [
    "--grad",
    "--acc",
    ACCURACY,
    "--norestart",
    "--gfn",
    wholeNumber(gfn, "gfn", 0, 2),
    ...(solvent ? ["--alpb", solvent.toLowerCase()] : []),
  ];
  checkElectronOptions(options);
  const given = { charge: options.charge, spin: options.spin };
  const stateOf = (molecule: Molecule) => electronicState(molecule, given, "xtb");
  const limited = limiter(wholeNumber(processes, "processes", 1));
  wholeNumber(Math.ceil(positive(timeout, "timeout")), "timeout", 1, 2e6);

  const evaluate = async (molecule: Molecule) => {
    const { charge, spin } = stateOf(molecule);
    const [name, text] = inputFor(molecule, gfn);
    return limited(async () => {
      const folder = await fs.mkdtemp(join(tmpdir(), "birkhoff-xtb-"));
      try {
        await fs.writeFile(join(folder, name), text);
        await run(command, [name, ...args, "--chrg", charge, "--uhf", spin].map(String), folder, timeout);
        return parseGradient(
          await fs.readFile(join(folder, "gradient"), "utf8").catch(() => ""),
          molecule.atomCount,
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
