import type { Command } from "commander";
import { rounded } from "../../checks.js";
import { readAll, save } from "../files.js";
import type { MolecularSymmetry } from "../../symmetry/molecular-symmetry.js";
import { type CommonFlags, addCommand, number } from "../flags.js";
import { print, warn } from "../output.js";

const EXAMPLES = ["symmetry c60.xyz", "symmetry noisy.xyz --tolerance 0.2 -o exact.xyz"];

function describe({ symbol, rms, elems }: MolecularSymmetry) {
  const operations: Record<string, number> = {};
  for (const element of elems) operations[element.symbol] = (operations[element.symbol] ?? 0) + 1;
  return { pointGroup: symbol, rms, operations: /inf|K/.test(symbol) ? undefined : operations };
}

function line({ pointGroup, rms, operations }: ReturnType<typeof describe>): string {
  const counts = Object.entries(operations ?? {})
    .sort()
    .map(([symbol, count]) => `${count} ${symbol}`);
  return `${pointGroup.padEnd(6)} rms ${rounded(rms, 2)} Å${counts.length > 0 ? `   operations: ${counts.join(", ")}` : ""}`;
}

async function run(
  file: string,
  { tolerance, json, output, elements }: CommonFlags & { tolerance?: number },
): Promise<void> {
  const { getSymmetry } = await import("../../symmetry/find.js");
  const frames = await readAll(file, { elements });
  if (frames.some(({ pbc }) => pbc.includes(true)))
    warn(`${file} is periodic. Its cell is ignored: this is the point group of its atoms as a cluster.`);
  const found = frames.map((frame) => getSymmetry(frame, { tolerance }));
  if (output)
    await save(
      output,
      found.map((symmetry) => Object.assign(symmetry.mol, { positions: symmetry.getSymmetrizedCoords() })),
    );
  const results = found.map(describe);
  print(json, { ...results[results.length - 1], ...(results.length > 1 && { frames: results }) }, () =>
    results.map(line).join("\n"),
  );
}

export function addSymmetry(program: Command): void {
  addCommand(program, "symmetry <FILE>", "the point group of each frame", EXAMPLES)
    .option(
      "--tolerance <Å>",
      "how far an operation may leave an atom from its partner (default: 0.1)",
      number,
    )
    .option("-o, --output <FILE>", "write the exactly symmetric structures")
    .action(run);
}
