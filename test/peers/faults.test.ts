// Files that were once read wrongly, with the values that their own programs give.
import { readFileSync } from "node:fs";
import { distance, eam, emt, parseStructures, writeXyz } from "birkhoff";
import { readStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { birkhoff, expectError, expectNear, scratch } from "../support/checks.js";
import { dataPath } from "../support/peers.js";

const fault = (name) => dataPath(`faults/${name}`);
function read(name, elements = undefined) {
  const warnings = [];
  const frames = parseStructures(readFileSync(fault(name)), {
    name,
    elements,
    onWarning: (message) => warnings.push(message),
  });
  return { frames, first: frames[0], warnings: warnings.join("\n") };
}
const bond = ({ atoms }) => distance(atoms[0], atoms[1]);

test.each([
  ["crystal-cif/a.cif", "CuCuCuCu", 1],
  ["extxyz-spec-keys/a4.xyz", "C", 1],
  ["foreign-format-message/a.con", "CuCu", 1],
  ["foreign-format-message/a.sdf", "COHHHH", 1],
  ["foreign-format-message/a.traj", "CuCuCuCu", 1],
  ["orca-allxyz/a.allxyz", "OHH", 2],
  ["pdb-inferred-element/h.pdb", "HgHeCaHClCNCuSi", 1],
  ["xdatcar-first-frame/XDATCAR", "CuCuCuCu", 3],
  ["xyz-extra-leading-column/b.xyz", "OHH", 1],
  ["xyz-trailing-text/a.xyz", "OHH", 1],
  ["xyz-trailing-text/b.xyz", "OHH", 1],
])("%s holds %s", (name, symbols, count) => {
  const { frames, first } = read(name);
  expect([first.symbols.join(""), frames.length]).toEqual([symbols, count]);
});

test.each(["foreign-format-message/a.data", "foreign-format-message/a.dump", "lammps-xyz-types/a.xyz"])(
  "%s needs its types named",
  async (name) => {
    await expectError(() => read(name), "InputError", /`elements`/);
    expect(read(name, ["Cu"]).first.symbols.join("")).toBe("CuCuCuCu");
  },
);

test("units, cells and columns mean what their programs mean", () => {
  const { first } = read("ipi-xyz-units-cell/a.xyz");
  expectNear(
    [bond(first), first.cell[0], bond(read("xyz-extra-leading-column/a.xyz").first)],
    [0.9622, 10.5835, 0.962],
    1e-3,
  );
  expectNear(read("pdb-scale/scale.pdb").first.cell.slice(0, 3), [0, 10, 0], 1e-9);
  expectNear(read("extxyz-spec-keys/a3.xyz").first.masses[0], 2.014, 0);
  expectNear(emt().evaluate(read("xdatcar-first-frame/XDATCAR").frames[2]).energy, 0.685209, 1e-6);
});

test("matrices, and strings that look like numbers, are written back as they were", () => {
  expect(writeXyz(read("extxyz-spec-keys/a1.xyz").frames)).toMatch(/\[\[1.*2.*\],.*\[3.*4.*\]\]/);
  expect(read("extxyz-spec-keys/a6.xyz").first.info.get("uid")).toBe("1e5");
});

test("a POSCAR's velocities, surplus rows and title are read or told of", () => {
  for (const name of ["p2", "p4"]) {
    const { first, warnings } = read(`poscar-dropped-data/${name}.vasp`);
    expect(first.columns.has("momenta") || /velocities/.test(warnings)).toBe(true);
  }
  const told = (name) => birkhoff(scratch()(), `convert ${fault(name)} out.xyz`).stderr;
  expect(told("poscar-dropped-data/p11.vasp")).toMatch(/count/);
  expect(told("poscar-title-elements/p6.vasp")).toMatch(/--elements/);
  expect(told("altloc-doubled-atoms/a.pdb")).toMatch(/leaves 3 of 4 atoms/);
});

test.each(["eam-he/t.eam.he", "eam-same-element/dup.eam.alloy"])("%s is refused", (name) =>
  expectError(
    () => eam(readFileSync(fault(name)), { name }).evaluate(read(name.replace(/[^/]*$/, "dimer.xyz")).first),
    "InputError",
    /eam\/he|several tables/,
  ),
);

test("VTST's folders are a path", async () => {
  expect(await readStructures(fault("vtst-folders"))).toHaveLength(3);
});
