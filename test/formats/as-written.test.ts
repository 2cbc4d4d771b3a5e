// A file means what its format's manual says, and what is written keeps what the format can hold.
import { readFileSync } from "node:fs";
import {
  Molecule,
  distance,
  interpolate,
  parseStructures,
  readPdb,
  units,
  writePdb,
  writePoscar,
  writeXyz,
} from "birkhoff";
import { writeStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { expectError, expectNear, scratch } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";

function read(text, name, options = {}) {
  const warnings = [];
  return {
    frames: parseStructures(text, { name, onWarning: (warning) => warnings.push(warning), ...options }),
    warnings,
  };
}

async function written(molecule, name) {
  const [path, warnings] = [scratch()(name), []];
  await writeStructures(path, molecule, { onWarning: (warning) => warnings.push(warning) });
  return { text: readFileSync(path, "utf8"), warnings };
}

const lengths = (frames) => frames.map(({ atoms }) => distance(atoms[0], atoms[1]));
const gaussianJob = (route) => `#p ${route}\n\ntitle\n\n0 1\nLi 0 0 0\nH 0 0 3\n\n`;

test.each([
  ["Units = AU", units.bohr],
  ["unit=bohr", units.bohr],
  ["opt,units (rad,\n au)", units.bohr],
  ["UNITS=( DEG AU )", units.bohr],
  ["units=ang,hf/aug-cc-pvdz", 1],
])("Gaussian's %j is read", (route, unit) =>
  expectNear(lengths(read(gaussianJob(route), "a.gjf").frames), [3 * unit], 1e-12),
);

test("each job of a Gaussian file has its own units, and an unknown one is refused", async () => {
  const text = [gaussianJob("units=au"), "# geom=allcheck freq\n\n", gaussianJob("hf")].join("--Link1--\n");
  expectNear(lengths(read(text, "a.gjf").frames), [3 * units.bohr, 3], 1e-12);
  await expectError(() => read(gaussianJob("units=nm"), "a.gjf"), "InputError", /the unit "nm"/);
});

test("each job of an ORCA file has its own units, and one that inherits bohr says so", () => {
  const job = (keywords) => `* xyz 0 1\nLi 0 0 0\nH 0 0 3\n*\n${keywords}\n`;
  const { frames, warnings } = read(
    ["! HF", "!Bohrs", "! MP2", "%coords units angs end"].map(job).join("$new_job\n"),
    "a.inp",
  );
  expectNear(lengths(frames), [3, 3 * units.bohr, 3 * units.bohr, 3], 1e-12);
  expect(warnings).toEqual([expect.stringMatching(/line 13: this job names no unit/)]);
});

const crystal = new Molecule({
  symbols: ["Cu", "O"],
  positions: [0.25, 0.5, 0.75, 1.5, 1.25, 1.75],
  cell: [4.5, 0, 0, 0, 4.5, 0, 0, 0, 4.5],
});
const WITH_NUMBERS = {
  ...SAMPLES,
  "b.xyz": writeXyz(crystal),
  "c.xyz": "2\n\nH 0 0 0\nH 1 0.5 2\n",
  "b.pdb": writePdb(crystal),
  POSCAR: writePoscar(crystal),
  "b.gjf":
    "# hf geom=connectivity\n\ntitle\n\n0 1\nO 0 0 0\nH(Iso=2.014) 1 0.96\nH 1 0.96 2 104.5\n\n1 2 1.0 3 1.0\n2\n3\n\n",
  "b.inp": "! HF\n* gzmt 0 1\nO\nH 1 0.96\nH 1 0.96 2 104.5\n*\n",
};

test.each(Object.entries(WITH_NUMBERS))(
  "a decimal comma in %s changes no structure in silence",
  (name, text) => {
    const facts = (given) =>
      read(given, name).frames.map(({ positions, cell, masses, numbers }) => [
        positions,
        cell,
        masses,
        numbers,
      ]);
    const points = [...text.matchAll(/(?<=\d)\.(?=\d)/g)].map(
      ({ index }) => `${text.slice(0, index)},${text.slice(index + 1)}`,
    );
    const outcomes = [...points, text.replace(/(?<=\d)\.(?=\d)/g, ",")].map((changed) => {
      try {
        return JSON.stringify(facts(changed)) === JSON.stringify(facts(text)) ? "unused" : changed;
      } catch (error) {
        return /comma|symmetry operation/.test(error.message) ? "refused" : error.message;
      }
    });
    expect([outcomes.filter((one) => !["unused", "refused"].includes(one)), outcomes.at(-1)]).toEqual([
      [],
      "refused",
    ]);
  },
);

test.each([
  ["Ni", 12.011, "Ni", true],
  ["Ca", 12.011, "C", true],
  ["CA", 12.011, "C", false],
  ["C", 14.003, "C", true],
  ["H", 3.024, "H", false],
  ["OW", 1.008, "H", false],
  ["FE", 1.008, "H", true],
])("LAMMPS's type %s of mass %d is %s", (label, mass, symbol, warned) => {
  const box = [..."xyz"].map((axis) => `0 5 ${axis}lo ${axis}hi`).join("\n");
  const { frames, warnings } = read(
    `\n1 atoms\n1 atom types\n${box}\n\nMasses\n\n1 ${mass} # ${label}\n\nAtoms # atomic\n\n1 1 0 0 0\n`,
    "a.data",
  );
  expect([frames[0].symbols, warnings.length > 0]).toEqual([[symbol], warned]);
});

test("a label and a mass that disagree are warned of in other formats too, and an isotope is not", () => {
  const xyz = (mass) =>
    read(`1\nProperties=species:S:1:pos:R:3:masses:R:1\nC 0 0 0 ${mass}\n`, "a.xyz").warnings;
  expect([xyz(14.007), xyz(1), xyz(14.003242), xyz(13)].map(({ length }) => length)).toEqual([1, 1, 0, 0]);
  expect(read(SAMPLES["a.con"].replace("63.546", "195.08"), "a.con").warnings).toEqual([
    expect.stringMatching(/labelled Cu, but has the mass 195.08/),
  ]);
  const dump = SAMPLES["a.lammpstrj"]
    .replaceAll("c_pe[1]", "mass")
    .replace(/Al|Cu/g, "C")
    .replaceAll("-2.5", "26.982")
    .replaceAll("-3.5", "63.546");
  expect(read(dump, "a.lammpstrj").frames[0].symbols).toEqual(["Cu", "Al"]);
});

function molfile(atoms, bonds) {
  const rows = (name, list) => [`BEGIN ${name}`, ...list.map((row, k) => `${k + 1} ${row}`), `END ${name}`];
  const entries = [
    "BEGIN CTAB",
    `COUNTS ${atoms.length} ${bonds.length} 0 0 0`,
    ...rows("ATOM", atoms),
    ...rows("BOND", bonds),
    "END CTAB",
  ];
  return `\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n${entries.map((entry) => `M  V30 ${entry}\n`).join("")}M  END\n`;
}

test.each([
  ["Sn 0 0 0 0 VAL=4", 3],
  ["Sn 0 0 0 0 VAL=1", 0],
  ["Ge 0 0 0 0", 3],
  ["C 0 0 0 0 RAD=2 VAL=3", 2],
  ["Na 0 0 0 0", 0],
])("the molfile atom %s, with one bond, implies %i hydrogens", (atom, count) => {
  const { warnings } = read(molfile([atom, "F 0 0 2 0"], ["1 1 2"]), "a.mol");
  expect(warnings).toEqual(count ? [expect.stringMatching(`implied, ${count} in all`)] : []);
});

test("a molfile keeps coordination bonds, and a nitrene's spin, and says what it cannot hold", async () => {
  const [complex] = read(molfile(["Cl 0 0 0 0 CHG=-1", "Ag 0 0 2.3 0 CHG=1"], ["9 1 2"]), "a.mol").frames;
  expect((await written(complex, "b.mol")).text).toMatch(/^M {2}V30 1 9 1 2$/m);
  expect((await written(complex, "b.pdb")).warnings).toEqual([
    expect.stringMatching(/does not keep coordination bonds/),
  ]);
  const nitrene = new Molecule({ symbols: ["N", "H"], positions: [0, 0, 0, 0, 0, 1.04] });
  for (const multiplicity of [1, 3]) {
    nitrene.info.set("multiplicity", multiplicity);
    expect(await written(nitrene, "b.mol")).toEqual({
      text: expect.stringContaining(`M  RAD  1   1   ${multiplicity}`),
      warnings: [],
    });
  }
  const iron = new Molecule({ symbols: ["Fe"], positions: [0, 0, 0] });
  iron.info.set("charge", 3).set("multiplicity", 6);
  expect(await written(iron, "b.mol")).toEqual({
    text: expect.stringContaining("M  CHG  1   1   3"),
    warnings: [expect.stringMatching(/does not keep the spin, of 5/)],
  });
});

test("pyridine on a metal gets a coordination bond, and no radical", async () => {
  const ring = [0, 1, 2, 3, 4, 5].map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3), 0]);
  const at = (radius) => (point) => point.map((value) => radius * value);
  const positions = [...ring.map(at(1.38)), at(3.5)(ring[0]), ...ring.slice(1).map(at(2.46))];
  const { text } = await written(
    new Molecule({ symbols: [..."NCCCCC", "Pd", ..."HHHHH"], positions }),
    "a.mol",
  );
  expect([/V30 \d+ 9 1 7$/m.test(text), text.includes("RAD")]).toEqual([true, false]);
});

test("a charge goes from a molfile through PDB to XYZ, and a format without one says so", async () => {
  const [hydroxide] = read(SAMPLES["a.sdf"], "a.sdf").frames;
  const [through] = readPdb((await written(hydroxide, "a.pdb")).text);
  expect(writeXyz(through)).toMatch(/ charge=-1 /);
  const charged = Object.assign(crystal.copy(), { title: "charge=1" });
  for (const name of ["POSCAR", "a.cif", "a.allxyz", "a.data", "a.pdb"])
    expect((await written(charged, name)).warnings).toEqual([expect.stringMatching(/charge/)]);
});

function cif(sites, tags = "disorder_group") {
  const cell = [..."abc"].map((axis) => `_cell_length_${axis} 10`).join("\n");
  const columns = ["label", "fract_x", "fract_y", "fract_z", "occupancy", tags].map(
    (tag) => `_atom_site_${tag}`,
  );
  const operations = ["x,y,z", "x,-y,z", "x+1/2,y,z", "x+1/2,-y,z"];
  return read(
    `data_a\n${cell}\nloop_\n_symmetry_equiv_pos_as_xyz\n${operations.join("\n")}\nloop_\n${[...columns, ...sites].join("\n")}\n`,
    "a.cif",
  );
}

test("a molecule that is disordered about a mirror plane is kept once, whole, beside other disordered parts", () => {
  const { frames, warnings } = cif([
    "F1 0.1 0.3 0.6 0.6 1",
    "F2 0.1 0.3 0.65 0.4 2",
    "C1 0.1 0.02 0.1 0.5 -1",
    "N1 0.1 -0.03 0.2 0.5 -1",
  ]);
  expect([frames[0].symbols.join(""), frames[0].bonds.length]).toEqual(["FFFFCCNN", 2]);
  expect(warnings).toContainEqual(expect.stringMatching(/special position/));
});

test("split sites without a group, and hydrogens that are only counted, are warned of", () => {
  expect(cif(["K1 0.1 0.03 0.1 0.5 ."]).warnings).toContainEqual(
    expect.stringMatching(/K1 and its own image overlap/),
  );
  expect(cif(["O1 0.1 0.2 0.1 1 2"], "attached_hydrogens").warnings).toEqual([
    expect.stringMatching(/counts hydrogens/),
  ]);
});

/** Glycine's heavy atoms, with their names, in some order. */
function glycine(order, lift, rename = (name) => name, residue = "GLY A   1") {
  const places = { N: [0, 0], CA: [1.45, 0], C: [2, 1.4], O: [1.3, 2.4], OXT: [3.3, 1.5] };
  const line = (name, k) =>
    `ATOM  ${String(k + 1).padStart(5)}  ${rename(name).padEnd(3)} ${residue}    ${[...places[name], name === "N" ? lift : 0].map((x) => x.toFixed(3).padStart(8)).join("")}  1.00  0.00           ${name[0]}\n`;
  return readPdb(order.split(" ").map(line).join(""), { name: `${lift}.pdb` })[0];
}

test("two ends are paired by name, also under other residue numbers, and names that differ are refused", async () => {
  const pathTo = async (end, options) =>
    (await interpolate(glycine("N CA C O OXT", 0), end, { nodes: 3, ...options })).frames[1].positions;
  const expected = await pathTo(glycine("N CA C O OXT", 0.5));
  expect(await pathTo(glycine("N C CA OXT O", 0.5))).toEqual(expected);
  expect(await pathTo(glycine("OXT C CA N O", 0.5, undefined, "GLY B  17"))).toEqual(expected);
  const renamed = glycine("N C CA OXT O", 0.5, (name) => ({ O: "OT1", OXT: "OT2" })[name] ?? name);
  await expectError(
    () => pathTo(renamed),
    "InputError",
    /has O of GLY 1 in chain A, but 0.5.pdb has no atom of that name/,
  );
  expectNear(await pathTo(renamed, { matchAtoms: true }), expected, 1e-9);
  const one = await interpolate(
    glycine("N CA C O OXT", 0),
    glycine("N CA C OXT O", 0.5, (name) => (name === "OXT" ? "O2" : name)),
  );
  expect(one.warnings).toEqual([expect.stringMatching(/OXT of GLY 1 .* is taken to be O2/)]);
});
