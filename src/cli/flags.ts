// The options that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { units } from "../molecule/units.js";
import { ENERGY_UNITS, type EnergyUnit } from "../text/energy.js";
import { parseReal } from "../text/values.js";
import { potentialsHelp } from "./potential.js";

export interface CommonFlags {
  json?: boolean;
  output?: string;
  elements?: string[];
}

export interface SolverFlags extends CommonFlags {
  potential?: string;
  units?: EnergyUnit;
  pressure?: number;
  tolerance?: number;
  maxForceCalls?: number;
}

export interface PathFlags extends SolverFlags {
  nodes?: number;
  workers?: number;
  checkpoint?: string;
  resume?: boolean;
  report?: string;
  align?: boolean;
  matchAtoms?: boolean;
}

export function number(text: string): number {
  const value = parseReal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a finite number.");
  return value;
}

export function addCommand(
  program: Command,
  usage: string,
  description: string,
  examples: string[],
): Command {
  return program
    .command(usage)
    .description(description)
    .option("--json", "print one JSON object, and nothing else, on standard output")
    .option("--elements <A,B,...>", "the element of each type, for a file that has only numbers", (text) =>
      text.split(/[\s,]+/).filter(Boolean),
    )
    .addHelpText("after", `\nExamples:\n${examples.map((example) => `  birkhoff ${example}`).join("\n")}`);
}

export function withPotential(command: Command): Command {
  return command
    .option("--potential <P>", "one of the potentials below (required)")
    .addOption(
      new Option("--units <U>", "of the energies that people read; JSON stays in eV").choices(ENERGY_UNITS),
    )
    .addHelpText("after", potentialsHelp);
}

export function withSolver(command: Command): Command {
  return withPotential(command)
    .option("--pressure <GPA>", "let the cell move under this pressure", number)
    .option("--max-force-calls <N>", "stop, with the best result, within this many force calls", number)
    .option("-o, --output <FILE>", "write the result; the name chooses the format");
}

export function withJob(command: Command): Command {
  return withCheckpoint(
    command.option("--workers <N>", "threads for the force calls; the result does not depend on it", number),
  );
}

/** For a command whose run may be long. */
export function withCheckpoint(command: Command): Command {
  return command
    .option("--checkpoint <FILE>", "keep the run's state in this file")
    .option("--resume", "go on from the checkpoint");
}

export function withReport(command: Command): Command {
  return command.option("--report <FILE.html>", "write a page that shows the result, and works offline");
}

export function withPath(command: Command): Command {
  return withJob(withReport(command))
    .argument(
      "<START>",
      "the first structure; or one file or folder, whose first and last frames are the ends",
    )
    .argument("[END...]", "the last structure, after any frames of a first guess")
    .option("--match-atoms", "reorder like atoms of END to match START");
}

export interface RateFlags {
  temperature?: number[];
  freeRotor?: boolean;
}

export function withTemperature(command: Command, purpose: string): Command {
  const more = (text: string, earlier: number[] = []) => [
    ...earlier,
    ...text.split(",").map((part) => number(part.trim())),
  ];
  return command
    .option("--temperature <K[,K...]>", purpose, more)
    .option("--free-rotor", "give modes below about 100 cm⁻¹ the entropy of a free rotor");
}

/** The library's options for the flags that every solver has. */
export function solverOptions({ pressure, tolerance, maxForceCalls }: SolverFlags) {
  return { pressure: pressure === undefined ? undefined : pressure * units.GPa, tolerance, maxForceCalls };
}

export function jobOptions(flags: PathFlags) {
  return { ...solverOptions(flags), checkpoint: flags.checkpoint, resume: flags.resume };
}

export function pathOptions(flags: PathFlags) {
  const { nodes, matchAtoms } = flags;
  // A command with --no-align reports true when the flag is absent, which must not count as asking for it.
  return {
    ...jobOptions(flags),
    nodes,
    matchAtoms,
    align: flags.align === false ? false : undefined,
  };
}
