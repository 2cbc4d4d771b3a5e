import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../../errors.js";
import type { Screening, ScreenOptions } from "../../node/screen/options.js";
import { SCREEN, type ScreenProgress } from "../../options/services.js";
import { addCommand, withOptions } from "../flags.js";
import { CLEAR_LINE, Interrupted, monitored } from "../monitor.js";
import { type Row, conclude, costRow, headline, print, table, warn } from "../output.js";
import { potentialsHelp } from "../potential.js";

type Flags = ScreenOptions & { json?: boolean };

const EXAMPLES = [
  "screen reactions.csv -o results --potential gfn2 --temperature 298",
  "screen hops.csv -o results --potential emt --relax-ends --shard 0/8",
];
/** How often the progress is shown, in milliseconds: on a terminal, and in a log. */
const EVERY = { terminal: 200, log: 30_000 };

function shard(text: string): [number, number] {
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? [];
  if (index === undefined) throw new InvalidArgumentError("Write it as K/N, such as 0/8.");
  return [Number(index), Number(count)];
}

function progressLine({ done, total, failed, secondsLeft }: ScreenProgress): string {
  const [size, unit] = secondsLeft < 100 ? [1, "s"] : secondsLeft < 6000 ? [60, "min"] : [3600, "h"];
  return `${done} of ${total} reactions${failed > 0 ? `, ${failed} failed` : ""}; about ${Math.ceil(secondsLeft / size)} ${unit} left`;
}

function summary(result: Screening, { output, shard: part }: Flags): string {
  const counts = Object.entries(result.counts).map(
    ([status, count]): Row | false => count > 0 && [status, String(count)],
  );
  const where = part
    ? "run again without --shard to gather it"
    : `${join(output, "results.csv")} and index.html`;
  return `${headline(result, part ? `shard ${part.join("/")}` : "screen")}\n${table([...counts, ["solved now", String(result.solved)], costRow(result), ["table", where]])}`;
}

async function run(list: string, flags: Flags): Promise<void> {
  const { screenReactions } = await import("../../node/screen/screen.js");
  const { json, ...options } = flags;
  if (options.potential === undefined)
    throw new InputError(
      "The required option --potential is missing. For molecules, try --potential gfn2; --help lists them all.",
    );
  const { stderr } = process;
  let shown = -Infinity;
  const onProgress = (progress: ScreenProgress) => {
    if (performance.now() - shown < (stderr.isTTY ? EVERY.terminal : EVERY.log)) return;
    shown = performance.now();
    stderr.write(stderr.isTTY ? CLEAR_LINE + progressLine(progress) : `${progressLine(progress)}\n`);
  };
  const result = await monitored(
    null,
    ({ signal }) => screenReactions(list, { ...options, signal, onProgress, onWarning: warn }),
    false,
  )
    .catch((error) => {
      if (error instanceof Interrupted)
        error.message += " What was finished is kept; the same line goes on from there.";
      throw error;
    })
    .finally(() => stderr.isTTY && stderr.write(CLEAR_LINE));
  print(json, result, () => summary(result, flags));
  conclude({ ...result, warnings: [] });
}

export function addScreen(program: Command): void {
  const command = addCommand(
    program,
    "screen <LIST.csv>",
    "a table of barriers, for a list of reactions",
    EXAMPLES,
  )
    .requiredOption(
      "-o, --output <FOLDER>",
      "for the table, the paths and the reports; a second run does only what is missing",
    )
    .option("--potential <P>", "one of the potentials below, but ipi (required)")
    .option("--shard <K/N>", "only every Nth row from row K on, counted from 0", shard);
  withOptions(command, SCREEN)
    .addHelpText(
      "after",
      () =>
        `\nLIST.csv has the columns name, then start and end (files beside the list) or smiles, and optionally charge, and spin or multiplicity.\n${potentialsHelp()}`,
    )
    .action(run);
}
