import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BioAssembly, buildAssembly, writePdb } from "birkhoff";
import { readStructures } from "birkhoff/node";
import { data, python } from "../test/support/peers.ts";
import { inTurns, ratio, seconds, short } from "./measure.js";

const PEAK = `
import { readStructures } from "birkhoff/node";
await readStructures(process.argv[1]);
console.log(process.resourceUsage().maxRSS / 1024);`;

/** The text of one model with so many copies of a protein's records. */
function manyCopies(copies) {
  const [protein] = data("pdb-entries/1KBU.pdb.gz");
  const { chains, transforms } = protein.assemblies[1];
  const one = writePdb(buildAssembly(protein, new BioAssembly("", chains, transforms.slice(0, 1))));
  return one.replace(/^(?!ATOM|HETATM|TER).*\n/gm, "").repeat(copies);
}

export async function formats() {
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  const path = join(folder, "protein.pdb");
  for (const copies of [1, 15, 147]) {
    writeFileSync(path, manyCopies(copies));
    const [{ atomCount }] = await readStructures(path);
    const peak =
      copies > 100
        ? `, peak ${short(Number(execFileSync(process.execPath, ["--input-type=module", "-e", PEAK, path])))} MB`
        : "";
    const gemmi = () => python("import gemmi\nanswer(seconds(lambda: gemmi.read_pdb(given)))", path);
    ratio(
      `Read a PDB file of ${atomCount.toLocaleString("en-US")} atoms${peak}`,
      "gemmi",
      await inTurns(() => seconds(() => readStructures(path)), gemmi, 2),
    );
  }
  rmSync(folder, { recursive: true });
}
