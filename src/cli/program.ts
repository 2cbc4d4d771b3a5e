import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { BirkhoffError, ConvergenceError, InputError } from "../errors.js";
import { addBarrier } from "./commands/barrier.js";
import { addConvert } from "./commands/convert.js";
import { addDrive } from "./commands/drive.js";
import { addEnergy } from "./commands/energy.js";
import { addFrequencies } from "./commands/frequencies.js";
import { addInterpolate } from "./commands/interpolate.js";
import { addIrc } from "./commands/irc.js";
import { addMeasure } from "./commands/measure.js";
import { addMechanism } from "./commands/mechanism.js";
import { addRelax } from "./commands/relax.js";
import { addSaddle } from "./commands/saddle.js";
import { addScreen } from "./commands/screen.js";
import { addShoot } from "./commands/shoot.js";
import { addSymmetry } from "./commands/symmetry.js";
import { addTrajectory } from "./commands/trajectory.js";
import { Interrupted } from "./monitor.js";
import { EXIT } from "./output.js";
import { inFlags } from "./wording.js";

const COMMANDS = new Map(
  Object.entries({
    barrier: addBarrier,
    mechanism: addMechanism,
    screen: addScreen,
    saddle: addSaddle,
    irc: addIrc,
    frequencies: addFrequencies,
    trajectory: addTrajectory,
    shoot: addShoot,
    interpolate: addInterpolate,
    relax: addRelax,
    energy: addEnergy,
    drive: addDrive,
    symmetry: addSymmetry,
    measure: addMeasure,
    convert: addConvert,
  }),
);

const AFTER_HELP = `
Examples:
  birkhoff mechanism "C=CC=C.C=C>>C1=CCCCC1" --potential gfn2 --temperature 298 --report da.html
  birkhoff barrier start.xyz end.xyz --potential emt -o path.xyz
  birkhoff trajectory start.xyz end.xyz --potential emt --energy 2000 -o path.xyz
  birkhoff energy cluster.xyz --potential lj:epsilon=1,sigma=1 --json
  birkhoff trajectory --help

Exit status: 0 done; 2 bad input or usage; 3 not converged, with the best result written; 1 anything else.`;

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  // A user's module may hold another copy of the library, whose errors have the same names.
  const name = error instanceof Error ? error.name : "";
  const known = error instanceof BirkhoffError || name === "InputError";
  process.stderr.write(
    `birkhoff: ${error instanceof Error ? (known ? inFlags(error.message) : error.stack) : String(error)}\n`,
  );
  if (error instanceof Interrupted) return error.status;
  if (error instanceof ConvergenceError) return EXIT.notConverged;
  return error instanceof InputError || name === "InputError" ? EXIT.badInput : EXIT.failure;
}

/** Runs one command, and returns its exit status. Each command imports its solver when it runs, for a quick start. */
export async function runProgram(args: string[]): Promise<number> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("birkhoff")
    .description("Finds how one molecular or crystal structure becomes another. Units are Å, eV, amu and fs.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Run it with --help for the options and examples.")
    .addHelpText("after", AFTER_HELP);
  // Only the command that is named is set up, unless the help or a message must list them all.
  const named = args[0] === "--version" ? [] : COMMANDS.get(args[0]);
  for (const add of named ? [named].flat() : COMMANDS.values()) add(program);
  try {
    await program.parseAsync(args, { from: "user" });
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    return statusOf(error);
  }
}
