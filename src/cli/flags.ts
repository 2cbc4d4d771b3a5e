// Makes flags from the descriptions of options, and holds those that are the command line's own.
import { type Command, InvalidArgumentError, Option } from "commander";
import { ENERGY_UNITS, type EnergyUnit } from "../text/energy.js";
import { parseReal } from "../text/values.js";
import { potentialsHelp } from "./potential.js";
import { type Given, type OptionTable, flagOf } from "../options/option.js";

export interface CommonFlags {
  json?: boolean;
  output?: string;
  elements?: string[];
}

/** The flags that no job of the library knows. */
export interface FrontFlags extends CommonFlags {
  potential?: string;
  units?: EnergyUnit;
  report?: string;
}

/** What a command's action gets. A flag that stands for an option has that option's key and unit. */
export type FlagsOf<Table extends OptionTable> = Omit<Given<Table>, "potential"> & FrontFlags;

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

function numbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(",").map((part) => number(part.trim()))];
}

function flagFor(key: string, option: OptionTable[string]): Option {
  const { kind, help, unit, placeholder = "N", choices, flagUnit = 1, required = false } = option;
  const usual = option.default === undefined ? option.otherwise : [option.default, unit].join(" ").trim();
  const name = flagOf(key, option);
  const flag = new Option(
    kind === "switch" ? name : `${name} <${placeholder}>`,
    usual ? `${help} (default: ${usual})` : help,
  );
  flag.attributeName = () => key;
  if (kind === "number") flag.argParser((text) => number(text) * flagUnit);
  if (kind === "numbers") flag.argParser(numbers);
  if (choices) flag.choices(choices);
  // Commander would otherwise report true for a --no- flag that is absent.
  return (flag.negate ? flag.default(null) : flag).makeOptionMandatory(required);
}

/** Adds a flag for each option of a table that has one, and those that choose a potential if it takes one. */
export function withOptions(command: Command, table: OptionTable): Command {
  if (table.potential?.kind === "code") withPotential(command);
  for (const [key, option] of Object.entries(table))
    if (option.kind !== "code" && option.flag !== null) command.addOption(flagFor(key, option));
  return command;
}

export function withOutput(
  command: Command,
  help = "write the result; the name chooses the format",
): Command {
  return command.option("-o, --output <FILE>", help);
}

export function withReport(command: Command): Command {
  return command.option("--report <FILE.html>", "write a page that shows the result, and works offline");
}

export function withEnds(command: Command): Command {
  return withReport(command)
    .argument(
      "<START>",
      "the first structure; or one file or folder, whose first and last frames are the ends",
    )
    .argument("[END...]", "the last structure, after any frames of a first guess");
}
