import * as birkhoff from "birkhoff";
import { expect, test } from "vitest";
import { expectError, expectNear } from "../support/checks.js";
import { peptide, record } from "../support/peptide.js";

const {
  assignBiopolymerBonds,
  assignUniqueHydrogenNames,
  buildAssembly,
  insertTerRecords,
  readPdb,
  warnAssemblies,
} = birkhoff;
const read = (lines) => readPdb(lines.join("\n"))[0];
const bonded = (molecule) => (assignBiopolymerBonds(molecule), molecule);
const links = ({ bonds }) =>
  bonds
    .filter(({ a1, a2 }) => a1.residue !== a2.residue)
    .map(({ a1, a2 }) => `${a1.residue} ${a1.name}–${a2.name} ${a2.residue}`);
const BROKEN = [...peptide([1, 2, 5]), ...peptide([2], { chain: "B", flip: -1, first: 30 })];

test("links follow the geometry: a break stays a break, and a disulfide is found", () => {
  const molecule = bonded(read(BROKEN));
  expect(links(molecule)).toEqual(["CYS A1 C–N CYS A2", "CYS A2 SG–SG CYS B2"]);
  expect(
    molecule.bonds
      .slice(0, 6)
      .map(({ a1, a2, order }) => `${a1.name}${" -="[order]}${a2.name}`)
      .sort(),
  ).toEqual(["C=O", "CA-C", "CA-CB", "CB-SG", "N-CA", "N-HN"]);
});

test("alternate locations bond to the common atoms, and not to each other", () => {
  const atoms = [" CA ", " CB A", " CB B", " OG A", " OG B"].map((name, k) =>
    record(k + 1, name, "SER A   1", [k, 0, 0]),
  );
  expect(bonded(read(atoms)).bonds.map(String)).toEqual(["C0–C1", "C0–C2", "C1–O3", "C2–O4"]);
});

test("TER records go after each end and break, once", () => {
  const text = `${BROKEN.join("\n")}\nEND\n`;
  const marked = insertTerRecords(read(BROKEN), text);
  expect(
    marked.split("\n").flatMap((line, k) => (line.startsWith("TER") ? `${k} ${line.slice(17)}` : [])),
  ).toEqual(["14 CYS A   2 ", "22 CYS A   5 ", "30 CYS B   2 "]);
  expect(Buffer.from(insertTerRecords(read(BROKEN), Buffer.from(marked))).toString()).toBe(marked);
});

test("hydrogens get the dictionary's names, or new unique ones", () => {
  const extra = (residue, places) => places.map((place) => record(0, " H", residue, place));
  const molecule = read([
    ...peptide([0]),
    ...extra("CYS A   0", [
      [1.2, 2.3, 1],
      [1.2, 2.3, -1],
      [1.2, 0.8, 1],
    ]),
    ...extra("LIG A   9", [
      [9, 0, 0],
      [9, 2, 0],
      [9, 4, 0],
    ]),
  ]);
  assignUniqueHydrogenNames(molecule);
  expect(molecule.atoms.slice(6).map(({ name }) => name)).toEqual(["H", "HB2", "HB3", "HA", "H", "H1", "H2"]);
});

test("each block of an assembly applies to its own chains", async () => {
  const shift = (n, z) =>
    [1, 2, 3].map(
      (i) =>
        `  BIOMT${i}   ${n}  ${[1, 2, 3].map((j) => (i === j ? "1.0" : "0.0")).join(" ")} ${i === 3 ? z : 0}`,
    );
  const remarks = [
    "BIOMOLECULE: 1",
    "A TRIMER",
    "APPLY THE FOLLOWING TO CHAINS: Q,",
    "AND CHAINS: A",
    ...shift(1, 0),
    ...shift(2, 9),
    "APPLY THE FOLLOWING TO CHAINS: B",
    ...shift(3, 20),
  ];
  const molecule = bonded(read([...remarks.map((line) => `REMARK 350 ${line}`), ...BROKEN]));
  const [desc, chains, transforms] = molecule.assemblies[1];
  expect([desc, chains, transforms.length]).toEqual(["A TRIMER", ["Q", "A", "B"], 3]);
  const built = buildAssembly(molecule, 1);
  expect(built.chains.map(({ name, atoms }) => [name, atoms.length, atoms[0].position[2]])).toEqual([
    ["A", 21, 0],
    ["C", 21, 9],
    ["B", 7, 20],
  ]);
  expect(links(built)).toEqual(["CYS A1 C–N CYS A2", "CYS C1 C–N CYS C2"]);
  const heard = [];
  for (const one of [molecule, built])
    warnAssemblies(one, one.assemblies, { onWarning: (message) => heard.push(message) });
  expect(heard).toEqual([expect.stringMatching(/buildAssembly.*1 \(3 × chains Q, A, B\)/)]);
  await expectError(() => buildAssembly(molecule, "2"), "InputError", /no assembly "2". Choose one of: 1/);
});

test("getAllAtoms flattens, and repeats no atom", async () => {
  const molecule = read(BROKEN);
  expect(
    birkhoff
      .getAllAtoms(molecule.atoms[22], [molecule.residues[0], [molecule.chains[1]]], molecule.atoms[0])
      .map(({ index }) => index),
  ).toEqual([22, 0, 1, 2, 3, 4, 5, 6, 21, 23, 24, 25, 26, 27]);
  await expectError(() => birkhoff.getAllAtoms("CA"), "InputError", /given "CA"/);
});

test("kinetic energy and temperature have their closed forms", () => {
  expect(
    birkhoff.kineticEnergy(
      [
        [2, 0, 0],
        [0, 3, 3],
      ],
      [2, 9],
    ),
  ).toBe(2);
  expectNear(birkhoff.kineticTemperature(1.5, 3), 11604.52, 0.01);
});

test("colormap spreads numbers, and tells categories apart", () => {
  expect(birkhoff.colormap([5, -1, 5])).toEqual(["#fde725", "#440154", "#fde725"]);
  expect(birkhoff.colormap(["C", "N", "C"])).toEqual(["#1f77b4", "#ff7f0e", "#1f77b4"]);
  expect(birkhoff.colormap([0, 1], { mplmap: "Greys" })).toEqual(["#ffffff", "#000000"]);
  expect(new Set(birkhoff.colormap("abcdefghijklmnopqrst")).size).toBe(20);
});

test("a grid spans its positions with the padding, z fastest", () => {
  const grid = new birkhoff.VolumetricGrid(
    [
      [0, 0, 0],
      [1, 2, 3],
    ],
    { padding: 1, npoints: 2 },
  );
  expectNear(
    [grid.origin(), grid.xyzlist().slice(3, 9), grid.xyzlist().slice(-3)],
    [-1, -1, -1, -1, -1, 4, -1, 3, -1, 2, 3, 4],
    1e-14,
  );
});
