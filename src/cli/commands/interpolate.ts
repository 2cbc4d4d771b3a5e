import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { readPath } from "../files.js";
import { type PathFlags, addCommand, number, pathOptions, withPath } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, headline, table } from "../output.js";
import { checkOutputs, deliver } from "../results.js";

const EXAMPLES = [
  "interpolate reactant.xyz product.xyz -o guess.xyz",
  "interpolate folded.pdb open.pdb --nodes 33 -o morph.pdb",
];

async function run(startFile: string, endFiles: string[], flags: PathFlags): Promise<void> {
  const { interpolate } = await import("../../methods/interpolation/interpolate.js");
  const given = await readPath(startFile, endFiles, flags);
  await checkOutputs(flags, given[0], flags.nodes ?? 17);
  const { nodes, align, matchAtoms, checkpoint, resume } = pathOptions(flags);
  const result = await monitored(checkpoint, (watch) =>
    interpolate(given[0], given[given.length - 1], {
      nodes,
      align,
      matchAtoms,
      checkpoint,
      resume,
      ...watch,
    }),
  );
  const { frames, history, ...figures } = result;
  const summary = (saved: Row) =>
    `${headline(result, "geodesic interpolation")}\n${table([["frames", `${result.nodes}, in ${rounded(result.seconds, 2)} s`], saved])}`;
  await deliver(result, flags, { frames, json: figures, summary });
}

export function addInterpolate(program: Command): void {
  withPath(addCommand(program, "interpolate", "a path without clashes, found without a potential", EXAMPLES))
    .option("--nodes <N>", "frames, both ends included (default: 17)", number)
    .option("--no-align", "do not superpose free molecules")
    .option("-o, --output <FILE>", "write the frames; the name chooses the format")
    .action(run);
}
