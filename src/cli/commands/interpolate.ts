import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { INTERPOLATE } from "../../options/jobs.js";
import { pick } from "../../options/option.js";
import { JOB } from "../../options/shared.js";
import { readPath } from "../files.js";
import { type FlagsOf, addCommand, withEnds, withOptions, withOutput } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, headline, table } from "../output.js";
import { checkOutputs, deliver } from "../results.js";

const EXAMPLES = [
  "interpolate reactant.xyz product.xyz -o guess.xyz",
  "interpolate folded.pdb open.pdb --nodes 33 -o morph.pdb",
];

async function run(startFile: string, endFiles: string[], flags: FlagsOf<typeof INTERPOLATE>): Promise<void> {
  const { interpolate } = await import("../../methods/interpolation/interpolate.js");
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0], flags.nodes ?? INTERPOLATE.nodes.default);
  const result = await monitored(flags.checkpoint, (watch) =>
    interpolate(given[0], given[given.length - 1], { ...pick(INTERPOLATE, flags), ...watch }),
  );
  const { frames, history, ...figures } = result;
  const summary = (saved: Row) =>
    `${headline(result, "geodesic interpolation")}\n${table([["frames", `${result.nodes}, in ${rounded(result.seconds, 2)} s`], saved])}`;
  await deliver(result, flags, { frames, json: figures, summary });
}

export function addInterpolate(program: Command): void {
  const command = addCommand(
    program,
    "interpolate",
    "a path without clashes, found without a potential",
    EXAMPLES,
  );
  // It makes no force calls, and takes --workers only so that one script can pass it to every command.
  withEnds(withOutput(withOptions(command, { ...INTERPOLATE, workers: JOB.workers }))).action(run);
}
