import { spawnSync } from "node:child_process";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { Molecule, emt, parseStructures, readPdb, withOneLocation, writeXyz } from "birkhoff";
import { readStructures, writeStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { CLI, birkhoff, expectError, expectNear, scratch } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";
import { adatomHop, deformed, fcc, rattled, tumbled } from "../support/structures.js";

const quiet = { onWarning() {} };
const sample = (name) => parseStructures(SAMPLES[name], { name });
async function rewritten(name, frames) {
  const path = scratch();
  await writeStructures(path(name), frames, quiet);
  return readStructures(path(name), { onWarning: (message) => expect.fail(message) });
}

test.each(["a.sdf", "a.mol"])("%s keeps its charges, radicals, isotopes and bonds", async (name) => {
  const facts = ({ symbols, masses, info, bonds, positions }) => [
    symbols,
    masses,
    info,
    bonds.map(String),
    positions,
  ];
  expect((await rewritten(name, sample(name))).map(facts)).toEqual(sample(name).map(facts));
});

test("a thousand atoms are written as V3000", async () => {
  const gas = fcc(["Ar"], 6, [7, 7, 7], false);
  expectNear((await rewritten("a.sdf", gas))[0].positions, gas.positions, 1e-6);
});

test.each(["a.cif", "a.data"])(
  "%s keeps the energy of a skewed, left-handed and turned crystal",
  async (name) => {
    const crystal = tumbled(
      rattled(deformed(fcc(["Cu", "Au"], 3.8, [1, 1, 2]), [1, 0, 0, 0.1, 1, 0, 0, 0.05, -1]), 0.1),
      1,
    );
    crystal.cell = crystal.cell.map((value, k) => value + (k >= 6 ? 2 * crystal.cell[k - 6] : 0));
    const [back] = await rewritten(name, crystal);
    expect(back.symbols).toEqual(crystal.symbols);
    expectNear(emt().evaluate(back).energy, emt().evaluate(crystal).energy, 1e-9);
  },
);

test.each(["a.con", "a.xsf", "XDATCAR", "a.traj", "a.lammpstrj", "a.gen", "a.xyz.bz2"])(
  "nothing is written as %s",
  (name) =>
    expectError(() => writeStructures(scratch()(name), sample("a.sdf")), "InputError", /cannot be written/),
);

test("a path goes into folders 00, 01 and so on, and comes back from them", async () => {
  const path = scratch();
  writeFileSync(path("ends.xyz"), writeXyz(adatomHop("Cu", "Cu", 3.6, 2)));
  const { json } = birkhoff(path(), "interpolate ends.xyz --nodes 5 -o neb/ --json");
  expect([json.converged, (await readStructures(path("neb"))).length]).toEqual([true, 5]);
  const barriers = ["neb", "neb/00/POSCAR neb/02/POSCAR neb/04/POSCAR"].map(
    (files) => birkhoff(path(), `barrier ${files} --potential emt --relax-ends --json`).json.barrier,
  );
  expectNear(barriers[0], barriers[1], 1e-3);
  expect(birkhoff(path(), "interpolate ends.xyz --nodes 3 -o neb").stderr).toMatch(
    /image 03 of a longer path/,
  );
  mkdirSync(path("neb/06"));
  await expectError(() => readStructures(path("neb")), "InputError", /06 stands where 5 should/);
});

test("standard output is appended to a log, and permissions and dangling links are kept", async () => {
  const path = scratch();
  const atom = new Molecule({ symbols: ["H"], positions: [0, 0, 0] });
  writeFileSync(path("log"), "keep\n");
  symlinkSync("target.xyz", path("link.xyz"));
  await writeStructures(path("link.xyz"), atom);
  chmodSync(path("target.xyz"), 0o666);
  await writeStructures(path("link.xyz"), atom);
  expect([lstatSync(path("link.xyz")).isSymbolicLink(), statSync(path("target.xyz")).mode & 0o777]).toEqual([
    true,
    0o666,
  ]);
  spawnSync(process.execPath, [CLI, "convert", path("link.xyz"), "/dev/stdout"], {
    stdio: [0, openSync(path("log"), "a"), 2],
  });
  expect(readFileSync(path("log"), "utf8")).toBe(`keep\n${writeXyz(atom)}`);
  expect(birkhoff(path(), "convert link.xyz /dev/stdout").stdout).toBe(writeXyz(atom));
});

test("only one of two alternate locations reaches a potential, or a format without them", async () => {
  const row = (serial, location, x, occupancy) =>
    `HETATM    ${serial} CU  ${location} CU A   1    ${x.toFixed(3).padStart(8)}   0.000   0.000  ${occupancy}  0.00          CU\n`;
  const [doubled] = readPdb(row(1, "A", 0, "0.30") + row(2, "B", 0.5, "0.70"));
  // The potential then holds a field for these elements already.
  emt().evaluate(new Molecule({ numbers: doubled.numbers, positions: doubled.positions }));
  await expectError(() => emt().evaluate(doubled), "InputError", /alternate locations/);
  expect([...withOneLocation(doubled).positions]).toEqual([0.5, 0, 0]);
  expect(
    await Promise.all(["a.xyz", "a.pdb"].map(async (name) => (await rewritten(name, doubled))[0].atomCount)),
  ).toEqual([1, 2]);
});
