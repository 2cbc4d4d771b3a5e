import type { Command } from "commander";
import { units } from "../../molecule/units.js";
import { withDecimals } from "../../text/numbers.js";
import { readAll } from "../files.js";
import { type CommonFlags, addCommand, number } from "../flags.js";
import { print } from "../output.js";

interface Flags extends CommonFlags {
  radians?: boolean;
  nearestImage?: boolean;
}

const EXAMPLES = ["measure path.xyz 0 1 2 3", "measure slab.xyz 12 4 --nearest-image --json"];

async function run(
  file: string,
  indices: (number | undefined)[],
  { radians, nearestImage, json, elements }: Flags,
): Promise<void> {
  const { measurePath } = await import("../../geometry/measure-path.js");
  const { KINDS } = await import("../../geometry/measure.js");
  const atoms = indices.filter((index) => index !== undefined);
  const unit = atoms.length === 2 ? "Å" : radians ? "radian" : "degree";
  const measured = measurePath(await readAll(file, { elements }), [atoms], { nearestImage });
  const values = measured.map(([value]) => (unit === "degree" ? value / units.degree : value));
  if (process.stderr.isTTY && !json)
    process.stderr.write(`${KINDS[atoms.length]} ${atoms.join("–")} (${unit})\n`);
  print(json, { kind: KINDS[atoms.length], atoms, unit, values }, () =>
    values.map((value) => withDecimals(value, 6)).join("\n"),
  );
}

export function addMeasure(program: Command): void {
  addCommand(
    program,
    "measure <FILE>",
    "a distance (Å), angle or dihedral (degrees), one line a frame",
    EXAMPLES,
  )
    .argument("<I>", "the atoms' indices, from 0", number)
    .argument("<J>", "", number)
    .argument("[K]", "", number)
    .argument("[L]", "", number)
    .option("--radians", "give angles in radians")
    .option("--nearest-image", "take each atom at its periodic image nearest to the one before")
    .action((file, i, j, k, l, flags) => run(file, [i, j, k, l], flags));
}
