import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BioAssembly, buildAssembly, writePdb, writeXyz } from "birkhoff";
import { readStructures } from "birkhoff/node";
import { data, python } from "../test/support/peers.ts";
import { fcc, rattled } from "../test/support/structures.ts";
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

/** The text of a file of each kind, from frames of copper as their own programs would write them. */
function longFiles(cells, count) {
  const crystal = fcc(["Cu"], 3.6, [cells, cells, cells]);
  const [edge, atoms] = [3.6 * cells, crystal.atomCount];
  const frames = Array.from({ length: count }, (_, seed) => rattled(crystal, 0.1, seed + 1).atoms);
  const each = (head, line) =>
    frames
      .map((frame, k) => head(k) + frame.map(({ position }, atom) => `${line(position, atom)}\n`).join(""))
      .join("");
  const fixed = (values, width) => values.map((value) => value.toFixed(8).padStart(width)).join("");
  return {
    "path.xyz": each(
      () =>
        `${atoms}\nLattice="${edge} 0 0 0 ${edge} 0 0 0 ${edge}" Properties=species:S:1:pos:R:3 pbc="T T T"\n`,
      (position) => `Cu${fixed([...position], 17)}`,
    ),
    XDATCAR: `Cu\n1\n${edge} 0 0\n0 ${edge} 0\n0 0 ${edge}\nCu\n${atoms}\n${each(
      (k) => `Direct configuration= ${k + 1}\n`,
      (position) =>
        fixed(
          [...position].map((x) => x / edge),
          12,
        ),
    )}`,
    "path.lammpstrj": each(
      (k) =>
        `ITEM: TIMESTEP\n${k}\nITEM: NUMBER OF ATOMS\n${atoms}\nITEM: BOX BOUNDS pp pp pp\n${`0 ${edge}\n`.repeat(3)}ITEM: ATOMS id type x y z\n`,
      (position, atom) => `${atom + 1} 1 ${[...position].map((x) => Number(x.toPrecision(6))).join(" ")}`,
    ),
  };
}

export async function trajectoryFiles() {
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  for (const [cells, count] of [
    [4, 1000],
    [10, 25],
    [10, 250],
  ]) {
    for (const [name, text] of Object.entries(longFiles(cells, count))) {
      const path = join(folder, name);
      writeFileSync(path, text);
      const ase = () => python('import ase.io\nanswer(seconds(lambda: ase.io.read(given, ":"), 0))', path);
      const ours = () => seconds(() => readStructures(path, { elements: ["Cu"] }));
      ratio(`Read ${name}, ${count} frames of ${4 * cells ** 3} atoms`, "ASE", await inTurns(ours, ase, 1));
    }
  }
  rmSync(folder, { recursive: true });
}

export async function drive() {
  const given = {
    text: writeXyz(rattled(fcc(["Cu"], 3.6, [4, 4, 4]), 0.1)),
    command: [process.execPath, "dist/packed/cli.js"],
  };
  const times = python(
    `
sys.path.insert(0, "examples")
sys.dont_write_bytecode = True
from ase_calculator import birkhoff
from ase.calculators.emt import EMT
atoms, = frames(given["text"])
random = np.random.default_rng(1)
def call(calculator):
    atoms.calc = calculator
    def work():
        atoms.positions += random.normal(0, 0.002, atoms.positions.shape)
        atoms.get_forces()
    return seconds(work, 1)
with birkhoff(atoms, "emt", given["command"]) as driven:
    own = EMT()
    answer(np.min([[call(driven), call(own)] for _ in range(3)], axis=0))`,
    given,
  );
  ratio("A force call from ASE through `drive`, EMT on 256 atoms", "ASE's EMT", times);
}
