import type { Command } from "commander";
import { wholeNumber } from "../../checks.js";
import { readStructures, writeStructures } from "../../node/structures.js";
import { type CommonFlags, addCommand, number } from "../flags.js";
import { print } from "../output.js";

interface Flags extends CommonFlags {
  frame?: number;
}

const EXAMPLES = ["convert CONTCAR.gz slab.xyz", "convert path.xyz POSCAR --frame -1"];

async function run(input: string, output: string, { frame, json }: Flags): Promise<void> {
  let frames = await readStructures(input);
  if (frame !== undefined)
    frames = frames.splice(wholeNumber(frame, "--frame", -frames.length, frames.length - 1), 1);
  await writeStructures(output, frames);
  const atoms = frames[0].atomCount;
  print(
    json,
    { frames: frames.length, atoms },
    () => `Wrote ${frames.length} frame${frames.length > 1 ? "s" : ""} of ${atoms} atoms to ${output}`,
  );
}

export function addConvert(program: Command): void {
  addCommand(program, "convert <IN> <OUT>", "rewrite a file in the format that OUT's name asks for", EXAMPLES)
    .option("--frame <I>", "only this frame; 0 is the first, and -1 the last", number)
    .action(run);
}
