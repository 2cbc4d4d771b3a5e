import type { Command } from "commander";
import { wholeNumber } from "../../checks.js";
import { descriptorOf } from "../../node/files.js";
import { readAll, save } from "../files.js";
import { type CommonFlags, addCommand, number } from "../flags.js";
import { print, warn } from "../output.js";

interface Flags extends CommonFlags {
  frame?: number;
  assembly?: string;
}

const EXAMPLES = [
  "convert CONTCAR.gz slab.xyz",
  "convert path.xyz POSCAR --frame -1",
  "convert steps.xyz saddle.gjf --frame 2",
  "convert 1kbu.cif.gz octamer.pdb --assembly 1",
];

async function run(input: string, output: string, flags: Flags): Promise<void> {
  const { frame, assembly, json } = flags;
  let frames = await readAll(input, flags);
  if (frame !== undefined)
    frames = frames.splice(wholeNumber(frame, "--frame", -frames.length, frames.length - 1), 1);
  if (assembly !== undefined || frames[0].entry) {
    const { buildAssembly, warnAssemblies } = await import("../../biopolymers/assembly.js");
    if (assembly === undefined) warnAssemblies(frames[0], undefined, { onWarning: warn });
    else frames = frames.map((model) => buildAssembly(model, assembly));
  }
  await save(output, frames);
  if (descriptorOf(output) === 1 && !json) return;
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
    .option("--assembly <ID>", "build this biological assembly of a PDB or mmCIF file")
    .action(run);
}
