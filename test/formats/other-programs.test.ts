import { readFileSync } from "node:fs";
import { dihedral, distance, parseStructures, readXyz, units } from "birkhoff";
import { expect, test } from "vitest";
import { ROOT, expectError, expectNear } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";

function read(name, text = SAMPLES[name], elements = undefined) {
  const warnings = [];
  const frames = parseStructures(text, { name, elements, onWarning: (message) => warnings.push(message) });
  return { frames, first: frames[0], warnings };
}
const changed = (name, from, to) => () => read(name, SAMPLES[name].replace(from, to));
const orders = ({ bonds }) => bonds.map(({ a1, a2, order }) => [a1.index, a2.index, order]);

test.each(Object.keys(SAMPLES))(
  "%s reads without a warning, and the same without its name or with CRLF",
  (name) => {
    const { frames, warnings } = read(name);
    expect(warnings).toEqual([]);
    for (const other of [read("unnamed", SAMPLES[name]), read(name, SAMPLES[name].replaceAll("\n", "\r\n"))])
      expect(other.frames.map((frame) => [frame.symbols, frame.positions])).toEqual(
        frames.map((frame) => [frame.symbols, frame.positions]),
      );
  },
);

test("an SD file gives charges, isotopes, bonds and data fields", () => {
  const { frames, first } = read("a.sdf");
  expect([frames.length, first.title, orders(first)]).toEqual([2, "hydroxide", [[0, 1, 1]]]);
  expect(Object.fromEntries(first.info)).toEqual({ source: "no. 1e5", pKa: 15.7, charge: -1 });
  expectNear([first.columns.get("formal_charges").values, first.masses[1]], [-1, 0, 2.014], 1e-3);
});

test("a molfile whose title is a number is not taken for XYZ", () => {
  expect(changed("a.sdf", /^.*\n.*\n/, "961\n\n")().first.title).toBe("961");
});

test("V3000 gives radicals and continued lines", () => {
  const { first } = read("a.mol");
  expect([first.info.get("multiplicity"), first.masses[0], first.bonds.length]).toEqual([2, 13, 3]);
});

test("a CIF's operations fill the cell, with each special position once", () => {
  expect(read("crystal.cif").first.symbols.join("")).toBe("CsCsClClClCl");
});

test("a data file is sorted by identifier, and unwrapped by its image flags", () => {
  const { first } = read("a.data");
  expect([first.symbols, orders(first).length]).toEqual([["O", "H", "H"], 2]);
  expectNear(
    [first.positions, first.cell],
    [1, 1, 1, 1.9, 1, 1, 1.5, 11, 0, 10, 0, 0, 1, 10, 0, 0, 0, 10],
    1e-12,
  );
  expectNear(first.columns.get("momenta").values[0], (0.01 * first.masses[0]) / units.fs, 1e-12);
});

test("a dump's fractions are of the tilted box, and not of the bounds around it", () => {
  const { frames, first } = read("a.lammpstrj");
  expect([first.symbols, first.pbc, frames[1].info.get("timestep")]).toEqual([
    ["Cu", "Al"],
    [true, true, false],
    100,
  ]);
  expectNear(
    [first.cell, first.positions, first.columns.get("c_pe_1").values],
    [4, 0, 0, -1, 5, 0, 0, 0, 6, 0, 0, 2.5, 5.5, 2.5, 4, -3.5, -2.5],
    1e-12,
  );
});

test("a .con file gives masses, and flags for whole atoms and for axes", () => {
  const { first } = read("a.con");
  expectNear([first.frozen, first.masses[2]], [1, 1, 1, 0, 0, 0, 0, 0, 1, 2.014], 0);
});

test("a Z-matrix gives the distances and the signed dihedral that it states", () => {
  const { atoms, info, title, masses } = read("a.gjf").first;
  expect([title, Object.fromEntries(info)]).toEqual(["peroxide cation", { charge: 1, multiplicity: 2 }]);
  expectNear(
    [
      distance(atoms[0], atoms[1]),
      distance(atoms[1], atoms[3]),
      dihedral(atoms[3], atoms[1], atoms[0], atoms[2]) / units.degree,
    ],
    [1.45, 0.97, 245],
    1e-10,
  );
  expectNear(masses[3], 2.014, 1e-3);
});

test("ORCA's internal coordinates give what Gaussian's do", () => {
  const int = "* int 1 2\nO 0 0 0 0 0 0\nO 1 0 0 1.45 0 0\nH 1 2 0 0.97 100 0\nH 2 1 3 0.97 100 -115\n*\n";
  const gzmt = "*gzmt 1 2\nO\nO 1 1.45\nH 1 0.97 2 100\nH 2 0.97 1 100 3 -115\n*\n";
  for (const text of [int, gzmt])
    expectNear(read("a.inp", text).first.positions, read("a.gjf").first.positions, 1e-12);
});

test("inputs give units, freeze codes, cells, and QST3's guess between its ends", () => {
  const orca = read("a.inp", `${SAMPLES["a.inp"]}! Bohrs\n`).first;
  expectNear(
    [orca.positions[3], orca.frozen, orca.info.get("charge")],
    [0.97 * units.bohr, 0, 0, 1, 0, 0, 0, -1],
    1e-12,
  );
  const chain = read(
    "a.com",
    "# pbe units=au\n\n1 2\n\n0 1\nC -1 0. 0. 0.\nC 0 2. 0. 0.\nTv 4. 0. 0.\n\n",
  ).first;
  expectNear(
    [chain.cell[0], chain.frozen, chain.pbc.map(Number)],
    [4 * units.bohr, 1, 1, 1, 0, 0, 0, 1, 0, 0],
    1e-12,
  );
  const block = (x) => `title\n\n0 1\nH 0. 0. 0.\nH ${x} 0. 0.\n\n`;
  expect(
    read("a.gjf", `# opt=qst3\n\n${[1, 3, 2].map(block).join("")}`).frames.map(
      ({ positions }) => positions[3],
    ),
  ).toEqual([1, 2, 3]);
});

test("ASE's trajectory gives its frames, constraint and results", () => {
  const { frames, first } = read("a.traj", readFileSync(`${ROOT}/test/samples/ase.traj`));
  expect([frames.length, first.symbols, first.pbc, [...frames[1].frozen]]).toEqual([
    2,
    ["Cu", "Au"],
    [true, true, false],
    [1, 1, 1, 0, 0, 0],
  ]);
  expectNear(
    [frames[1].positions[3], frames[1].info.get("energy"), frames[1].columns.get("forces").values[0]],
    [2.6, -1.5, 0.25],
    0,
  );
});

test("numbered types take their elements from the option", () => {
  const dump = SAMPLES["a.lammpstrj"].replaceAll(/ (element|Al|Cu)/g, "");
  expect(read("a.dump", dump, ["Ni", "Pt"]).first.symbols).toEqual(["Ni", "Pt"]);
  expect(read("a.data", SAMPLES["a.data"], ["S", "H"]).first.symbols[0]).toBe("S");
  return expectError(
    () => read("a.dump", dump),
    "InputError",
    /nothing tells the element of type 1.*`elements`/,
  );
});

test.each([
  [changed("a.mol", " 3D", " 2D"), /2D drawing/],
  [changed("a.mol", " RAD=2", ""), /hydrogens implied/],
  [changed("a.sdf", "  1  2  1  0", "  1  2  8  0"), /bonds of type 8/],
  [changed("a.sdf", "M  END", "M  STY  1   1 SUP\nM  END"), /properties other than/],
  [changed("a.data", "Velocities", "Pair Coeffs\n\n1 1 1\n\nVelocities"), /left out: Pair Coeffs/],
  [changed("a.con", "90.0 90.0 90.0", "80 90 90"), /read as γ, β and α/],
  [changed("a.data", "real", "lj"), /units are lj/],
  [changed("a.lammpstrj", / (Al|Cu)/g, " C"), /every type is called C/],
  [changed("a.gjf", /$/, "B 1 2 F\n"), /what follows the atoms/],
  [changed("a.inp", "*\n", "H: 0 0 3\n*\n"), /ghost atoms/],
  [changed("a.inp", "%pal", "%geom Constraints {B 0 1 C} end end\n%pal"), /constraints are left out/],
])("doubt %# is told", (reading, warning) => {
  expect(reading().warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  [changed("a.sdf", " O  ", " R# "), /line 5: "R#" is no element/],
  [changed("a.sdf", "  2  1  0", "  2  0  0"), /more rows than the counts/],
  [changed("a.sdf", "  1  2  1", "  1  9  1"), /a bonded atom is 9/],
  [changed("a.sdf", "$$$$\n", ""), /second molecule starts here/],
  [changed("a.mol", "COUNTS 4", "COUNTS 5"), /not what its COUNTS/],
  [changed("crystal.cif", "'-x, -y, -z'", "'process.exit(1), y, z'"), /process.exit/],
  [changed("a.data", "3 atoms", "4 atoms"), /Atoms should have 4 rows, but it has 3/],
  [changed("a.data", "2 1.008", "2 14.027"), /mass 14.027, which tells no element/],
  [changed("a.data", "# full", "# atomic"), /10 fields, and its style has 5/],
  [changed("a.data", "2 1 2 0.4", "1 1 2 0.4"), /two atoms have the identifier 1/],
  [changed("a.lammpstrj", "ATOMS\n2", "ATOMS\n1"), /count of atoms too small/],
  [changed("a.lammpstrj", "ATOMS\n2", "ATOMS\n9999999"), /should be 9999999 atoms/],
  [changed("a.lammpstrj", "2 2 Al", "1 2 Al"), /two atoms of this frame/],
  [changed("a.con", "2 1\n", "1 1\n"), /count of atoms wrong/],
  [changed("a.gjf", "roh 0.97\n", ""), /"roh"/],
  [changed("a.gjf", "H 1 roh", "H 7 roh"), /"7" names no earlier atom/],
  [changed("a.inp", "* xyz -1 1", "* xyzfile 0 1 start.xyz"), /atoms are in "start.xyz"/],
  [changed("a.inp", "*\n", ""), /ends before the \* that closes/],
  [
    () => read("a.traj", readFileSync(`${ROOT}/test/samples/ase.traj`).subarray(0, 700)),
    /truncated or damaged/,
  ],
  [() => read("a.mol2", "@<TRIPOS>MOLECULE\n"), /Tripos MOL2, which is not read. Convert it with: obabel/],
  [() => read("job.out", " Entering Gaussian System, Link 0\n"), /Gaussian output/],
  [() => read("cp.inp", "&GLOBAL\n&END\n"), /CP2K/],
  [() => read("a.xyz.bz2", Buffer.from("BZh91AY&SY\0")), /bzip2. Unpack it with bunzip2/],
])("fault %# is refused", (reading, message) => expectError(reading, "InputError", message));

test("XYZ under another format's name, as the first release wrote it, still opens", () => {
  const text = "2\nProperties=species:S:1:pos:R:3\nH 0.0 0.0 0.0\nH 0.7 0.0 0.0\n";
  for (const name of ["a.lmp", "a.con", "a.xsf", "a.XDATCAR", "a.allxyz", "a.inp"])
    expect(read(name, text).first.positions).toEqual(readXyz(text)[0].positions);
});
