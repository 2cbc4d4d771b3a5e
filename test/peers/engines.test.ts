import { execFileSync, spawn } from "node:child_process";
import { readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { eam, emt, gfn2, units, writeXyz } from "birkhoff";
import { ipi, xtb } from "birkhoff/node";
import { expect, onTestFinished, test } from "vitest";
import { CLI, ROOT, birkhoff, expectError, expectNear, scratch } from "../support/checks.js";
import {
  LAMMPS_POTENTIALS,
  ONE_THREAD,
  PYTHON,
  data,
  dataPath,
  lammpsData,
  python,
  run,
} from "../support/peers.js";
import { deformed, fcc, moved, rattled, tumbled } from "../support/structures.js";

const ESPRESSO_PSEUDO = process.env.ESPRESSO_PSEUDO ?? "/usr/share/espresso/pseudo";
const fault = (name) => dataPath(`faults/${name}`);

async function served(program, args, cwd, options = {}) {
  const name = `birkhoff-test-${process.pid}`;
  const server = ipi({ unix: name, timeout: 20, ...options });
  await server.listening;
  const child = spawn(program, args(name), {
    cwd,
    env: { ...ONE_THREAD, LAMMPS_POTENTIALS, ESPRESSO_PSEUDO },
    stdio: "ignore",
  });
  const ended = new Promise((done) => child.on("close", done));
  onTestFinished(() => server.close().then(() => ended));
  return server;
}

test("two ASE clients under mpirun supply forces and stress", async () => {
  const path = scratch();
  const crystal = tumbled(rattled(fcc(["Cu", "Au"], 3.8, [1, 1, 2]), 0.1), 1);
  writeFileSync(path("crystal.xyz"), writeXyz(crystal));
  const client = `import os, sys, ase.io, ase.parallel
from ase.calculators.emt import EMT
from ase.calculators.socketio import SocketClient
atoms = ase.io.read("crystal.xyz", parallel=False)
atoms.calc = EMT()
for _ in SocketClient(unixsocket=sys.argv[1], comm=ase.parallel.DummyMPI()).irun(atoms, use_stress=True):
    open("served-by-%d" % os.getpid(), "w").close()`;
  const asRoot = process.getuid() === 0 ? ["--allow-run-as-root"] : [];
  const server = await served(
    "mpirun",
    (name) => [...asRoot, "--oversubscribe", "-np", "2", PYTHON, "-c", client, name],
    path(),
  );
  const batch = Array.from({ length: 300 }, (_, seed) => rattled(crystal, 0.05, seed));
  expectNear(
    (await server.evaluateBatch(batch)).map(Object.values),
    batch.map((one) => Object.values(emt().evaluate(one))),
    1e-8,
  );
  expect(readdirSync(path()).filter((name) => name.startsWith("served-by"))).toHaveLength(2);
});

test("LAMMPS's fix ipi supplies forces and stress", async () => {
  const path = scratch();
  const crystal = rattled(deformed(fcc(["Cu"], 3.6, [3, 3, 3]), [1, 0, 0, 0.05, 1, 0, 0.02, -0.03, 1]), 0.1);
  const file = `${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`;
  writeFileSync(path("data"), lammpsData(crystal));
  writeFileSync(
    path("input"),
    `units metal\natom_modify map array sort 0 0\nread_data data\npair_style eam/alloy\npair_coeff * * ${file} Cu\nneigh_modify delay 0 every 1 check no\nfix 1 all ipi \${name} 0 unix\nrun 100000\n`,
  );
  const server = await served(
    "lmp",
    (name) => ["-in", "input", "-log", "none", "-var", "name", name],
    path(),
  );
  for (const one of [crystal, tumbled(rattled(crystal, 0.05), 1)])
    expectNear(
      Object.values(await server.evaluate(one)),
      Object.values(eam(readFileSync(file)).evaluate(one)),
      1e-4,
    );
});

test("the Python example gets a barrier from an ASE calculator", () => {
  const output = execFileSync(PYTHON, [`${ROOT}/examples/ase_barrier.py`, process.execPath, CLI], {
    cwd: scratch()(),
    encoding: "utf8",
    env: ONE_THREAD,
  });
  expect(output).toMatch(/barrier 0.374[45] eV/);
});

const copper = () => eam(readFileSync(`${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`));
function lammpsClient(input, change = (text) => text) {
  const path = scratch();
  writeFileSync(path("input"), change(readFileSync(fault(input), "utf8")));
  return served("lmp", (name) => ["-in", "input", "-log", "none", "-var", "name", name], path());
}

test.each([
  ["ipi-lammps-cells/left.in", "ipi-lammps-cells/left.xyz"],
  ["ipi-lammps-cells/prim.in", "ipi-lammps-cells/prim.xyz"],
  ["ipi-lammps-cells/tft.in", "ipi-lammps-cells/tft.xyz"],
  ["ipi-lammps-cells/primortho.in", "ipi-lammps-cells/primortho.xyz"],
  ["ipi-lammps-open-axis/ppf.in", "ipi-lammps-open-axis/start.xyz"],
])("LAMMPS on %s gives what our EAM does, wherever the atoms lie", async (input, file) => {
  const server = await lammpsClient(input, (text) =>
    input.includes("ortho") ? text.replace("pair_style", "change_box all triclinic\npair_style") : text,
  );
  const [structure] = data(`faults/${file}`);
  const unwrapped = moved(
    rattled(structure, 0.05),
    1,
    structure.cell.slice(0, 3).map((value) => -7 * value),
  );
  const far = structure.copy();
  far.positions = far.positions.map((value) => value + 60);
  for (const one of [structure, unwrapped, tumbled(unwrapped, 1), far]) {
    const [theirs, ours] = [await server.evaluate(one), copper().evaluate(one)];
    expectNear(
      [theirs.energy, theirs.forces, theirs.stress ?? []],
      [ours.energy, ours.forces, theirs.stress ? ours.stress : []],
      1e-4,
    );
  }
});

test.each([
  ["ipi-lammps-cells/primortho.in", "ipi-lammps-cells/primortho.xyz", /triclinic box/],
  [
    "ipi-lammps-fewer-atoms/fewer.in",
    "ipi-lammps-fewer-atoms/start.xyz",
    /no notice of the last of the 13 atoms/,
  ],
])("LAMMPS on %s is caught", async (input, file, message) => {
  const server = await lammpsClient(input);
  await expectError(() => server.evaluate(data(`faults/${file}`)[0]), "PotentialError", message);
});

test("pw.x through i-PI gives what it does by itself, on an oblique cell", async () => {
  const [path, input] = [scratch(), fault("ipi-qe-rotated-cell/prim.in")];
  const output = execFileSync("pw.x", ["-in", input], {
    cwd: path(),
    env: { ...ONE_THREAD, ESPRESSO_PSEUDO },
    encoding: "utf8",
    stdio: "pipe",
  });
  const rydberg = units.hartree / 2;
  const forces = [...output.matchAll(/atom +\d+ type +\d+ +force = +(\S+) +(\S+) +(\S+)/g)].flatMap((match) =>
    match.slice(1).map((text) => (text * rydberg) / units.bohr),
  );
  const server = await served("pw.x", (name) => ["-in", input, "--ipi", `${name}:UNIX`], path(), {
    onWarning: (message) => expect.fail(message),
  });
  const answer = await server.evaluate(data("faults/ipi-qe-rotated-cell/prim.xyz")[0]);
  expectNear(answer.energy, /! +total energy += +(\S+)/.exec(output)[1] * rydberg, 1e-5);
  expectNear(answer.forces, forces, 1e-3);
});

test("pw.x without nosym is warned of", async () => {
  const warnings = [];
  const server = await served(
    "pw.x",
    (name) => ["-in", fault("ipi-qe-symmetry/sym.in"), "--ipi", `${name}:UNIX`],
    scratch()(),
    { onWarning: (message) => warnings.push(message) },
  );
  await server.evaluate(data("faults/ipi-qe-symmetry/sym.xyz")[0]);
  expect(warnings).toEqual([expect.stringMatching(/nosym/)]);
});

test("ASE's constraints act along the structure's own axes", async () => {
  const path = scratch();
  const crystal = tumbled(rattled(fcc(["Cu"], 3.6, [1, 1, 1]), 0.1), 1);
  writeFileSync(path("crystal.xyz"), writeXyz(crystal));
  const client = `import sys, ase.io
from ase.calculators.emt import EMT
from ase.calculators.socketio import SocketClient
from ase.constraints import FixCartesian
atoms = ase.io.read("crystal.xyz")
atoms.set_constraint(FixCartesian(0, [0, 0, 1]))
atoms.calc = EMT()
SocketClient(unixsocket=sys.argv[1]).run(atoms)`;
  const server = await served(PYTHON, (name) => ["-c", client, name], path());
  expectNear((await server.evaluate(crystal)).forces, emt().evaluate(crystal).forces.with(2, 0), 1e-8);
});

test("ASE gets energy, forces and stress from drive", () => {
  const crystal = tumbled(
    rattled(deformed(fcc(["Cu", "Au"], 3.8, [2, 1, 1]), [1, 0, 0, 0.1, 1, 0, 0, 0.05, 1]), 0.1),
    1,
  );
  const [driven, own] = python(
    `
sys.path.insert(0, given["examples"])
sys.dont_write_bytecode = True
from ase_calculator import birkhoff
from ase.calculators.emt import EMT
atoms, = frames(given["text"])
results = lambda: [atoms.get_potential_energy(), atoms.get_forces(), atoms.get_stress()]
with birkhoff(atoms, "emt", given["command"]) as atoms.calc:
    driven = results()
atoms.calc = EMT()
answer([driven, results()])`,
    { examples: `${ROOT}/examples`, text: writeXyz(crystal), command: [process.execPath, CLI] },
  );
  expectNear(driven, own, 1e-8);
});

test("the Python example relaxes water on GFN2", () => {
  expect(run(scratch()(), PYTHON, `${ROOT}/examples/ase_calculator.py`, process.execPath, CLI)).toMatch(
    /energy -137.976\d eV, O-H 0.959\d A/,
  );
});

const [water] = data("faults/xtb-aligned-gradient/h2o.xyz");

test("xtb's forces are right where a bond lies along an axis", async () => {
  expectNear((await xtb().evaluate(water)).forces, gfn2().evaluate(water).forces, 1e-4);
});

test.each([{ gfn: 0 }, { gfn: 1 }, { solvent: "water" }])(
  "xtb with %o gives the slope of its energy",
  async (options) => {
    const potential = xtb(options);
    const [here, ahead, behind] = await potential.evaluateBatch(
      [0, 1e-3, -1e-3].map((step) => moved(water, 0, [0, step, 0])),
    );
    expectNear(here.forces[1], (behind.energy - ahead.energy) / 2e-3, 2e-3);
    expect(Math.abs(here.energy - gfn2().evaluate(water).energy)).toBeGreaterThan(0.1);
  },
);

test("xtb runs from a relative command, counts a lanthanide's electrons, and refuses an unknown solvent", async () => {
  const path = scratch();
  symlinkSync(run(path(), "which", "xtb").trim(), path("own-xtb"));
  expectNear(
    birkhoff(path(), `energy ${fault("xtb-command-gfn0/h2o.xyz")} --potential xtb:command=./own-xtb --json`)
      .json.energy,
    -137.97215,
    1e-5,
  );
  expectNear(
    (await xtb({ spin: 0 }).evaluate(data("faults/xtb-lanthanide-spin/cecl3.xyz")[0])).energy,
    -404.94016,
    1e-4,
  );
  await expectError(() => xtb({ solvent: "tea" }).evaluate(water), "PotentialError", /name of the solvent/);
});
