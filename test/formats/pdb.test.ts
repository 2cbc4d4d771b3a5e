import { writeFileSync } from "node:fs";
import {
  Molecule,
  distance,
  getConectRecords,
  getPdbAssemblies,
  guessAtnumFromName,
  parseStructures,
  readPdb,
  writePdb,
} from "birkhoff";
import { readStructures, writeStructures } from "birkhoff/node";
import fc from "fast-check";
import { expect, test } from "vitest";
import { IRREGULAR, Records } from "../../src/formats/pdb/record.js";
import { decodeHybrid36, encodeHybrid36 } from "../../src/formats/pdb/hybrid36.js";
import { expectError, expectNear, scratch } from "../support/checks.js";
import { peptide, record } from "../support/peptide.js";
import { adatomHop, fcc, moved, tumbled, random } from "../support/structures.js";

const FULL = `HEADER    A TEST
TITLE     TWO WORDS
CRYST1   10.000   20.000   30.000  90.00 100.00  90.00 P 1 21 1      2
ATOM  99998  CA 1ALA A9999      -1.000   2.000   3.000  0.40 11.50      SEG1 C  
ANISOU99998  CA 1ALA A9999      100    200    300      1      2      3  SEG1 C  
ATOM  99999  CA 2ALA A9999      -1.100   2.000   3.000  0.60 11.50      SEG1 C  
ATOM  A0000 HD21 ASN AA000B      0.000   0.000   0.000  1.00  0.00           D  
TER   A0001      ASN AA000B
HETATMA0002 CA    CA B  -5    9999.999-999.999   0.000  1.00  0.00          CA2+
HETATMA0003  OH2 TIP3W   1       5.000   5.000   5.000  1.00  0.00           O1-
CONECT99999A0000A0000
CONECTA00009999999999
END
`;

test("every field of a record is read, and written back as it was", () => {
  const [molecule] = parseStructures(FULL);
  expect(molecule.symbols).toEqual(["C", "C", "H", "Ca", "O"]);
  expect(molecule.residues.map(String)).toEqual(["ALA A9999", "ASN A10000B", "CA B-5", "TIP3 W1"]);
  expect(molecule.atoms[1].site).toEqual({
    serial: 99999,
    altLoc: "2",
    occupancy: 0.6,
    bFactor: 11.5,
    charge: 0,
    hetero: false,
    segment: "SEG1",
  });
  expect(molecule.atoms.map(({ site }) => site.charge)).toEqual([0, 0, 0, 2, -1]);
  expect(molecule.bonds.map((bond) => `${bond} ${bond.order}`)).toEqual(["C1–H2 2"]);
  expect([molecule.title, molecule.pbc[0], molecule.masses[2] > 2]).toEqual(["TWO WORDS", false, true]);
  expect(writePdb(molecule.copy())).toBe(FULL);
  expect(getConectRecords(FULL)).toEqual({ 99999: { 100000: 2 }, 100000: { 99999: 2 } });
});

test.each([
  FULL.replaceAll("\n", "\r\n"),
  FULL.replaceAll("\n", "\r"),
  FULL.replace(/ +$/gm, ""),
  Buffer.from(`\uFEFF${FULL}`, "utf16le"),
  FULL.replaceAll("\n", "\n\n"),
])("saving it in way %# changes nothing", (source) => expect(writePdb(readPdb(source))).toBe(FULL));

test("hybrid-36 has its published limits, and is its own inverse", () => {
  expect(["99999", "A0000", "ZZZZZ", "a0000", "zzzzz"].map((field) => decodeHybrid36(field, 5))).toEqual([
    99999, 100000, 43770015, 43770016, 87440031,
  ]);
  expect([encodeHybrid36(87440032, 5), encodeHybrid36(-10000, 5)]).toEqual([undefined, undefined]);
  fc.assert(
    fc.property(
      fc.integer({ min: -999, max: 2436111 }),
      (value) =>
        readPdb(record(1, " C", `ALA A${encodeHybrid36(value, 4)}`, [0, 0, 0]))[0].residues[0].number ===
        value,
    ),
    { seed: 1 },
  );
});

test.each([
  [" CA ", "ALA", "C"],
  ["CA  ", " CA", "Ca"],
  [" CA ", " CA", "Ca"],
  ["HG21", "THR", "H"],
  ["HG  ", " HG", "Hg"],
  ["1HB ", "LIG", "H"],
  ["FE  ", "HEM", "Fe"],
  [" NA ", "HEM", "N"],
  [" SOD", "SOD", "Na"],
  [" CL1", "LIG", "Cl"],
  ["SE  ", "MSE", "Se"],
  ["HO5'", "LIG", "H"],
  [" MW ", "SOL", "X"],
  ["CD  ", "ILE", "C"],
])("without an element column, %j of %s is %s", (name, residue, symbol) => {
  expect(readPdb(record(1, name, `${residue} A   1`, [0, 0, 0], ""))[0].symbols).toEqual([symbol]);
});

test("an atomic number is guessed from a name", () => {
  expect(["C", "C1", "cl3", "CL", "1HB", "OXT"].map(guessAtnumFromName)).toEqual([6, 6, 17, 17, 1, 8]);
});

test("a path becomes models, each with its cell, turned into the standard orientation", () => {
  const frames = [3.6, 3.7].map((a) =>
    Object.assign(tumbled(fcc(["Cu"], a, [1, 2, 2]), 3), { bonds: [[0, 1, 3]] }),
  );
  const models = readPdb(writePdb(frames));
  expectNear(
    models.map(({ cell, atoms }) => [cell[4], distance(atoms[0], atoms[1], { nearestImage: true })]),
    [3.6, 3.7].map((a) => [2 * a, a / Math.SQRT2]),
    2e-3,
  );
  expect(models.map(({ bonds, pbc }) => [bonds[0].order, pbc[0]])).toEqual([
    [3, true],
    [3, true],
  ]);
  expect(
    readPdb([...peptide([1]), "END", ...peptide([1, 2]), "END"].join("\n")).map(({ atomCount }) => atomCount),
  ).toEqual([7, 14]);
});

test("what cannot be kept is said", async () => {
  const warnings = [];
  const options = { onWarning: (message) => warnings.push(message) };
  await writeStructures(scratch()("slab.pdb"), adatomHop(), options);
  await writeStructures(
    scratch()("a.xyz"),
    readPdb(FULL.replace("CONECT99999A0000", "CONECT99999   77"), options),
    options,
  );
  expect(warnings).toEqual(
    [
      /frozen flags, or open axes/,
      /CONECT names .* 77/,
      /alternate locations/,
      /residues and atom names, or bonds/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

const LINE = record(1, " CA", "ALA A   1", [1, 2, 3], "  1.00 10.00           C");

test.each([
  [`\n${LINE.replace("2.000", "2.0x0")}`, /line 2: y, in columns 39–46, is "2.0x0"/],
  [LINE.replace("1.00 10", "1,00 10"), /line 1: the occupancy/],
  [LINE.replace("A   1", "A   ?"), /line 1: the residue number/],
  [LINE.replace("   2.000", "        "), /line 1: y.* missing/],
  [`${LINE}\n${LINE.slice(0, 50)}\n`, /line 2: the record is cut off/],
  [LINE.slice(0, 64), /line 1: the record is cut off/],
  [LINE.replace(/ C$/, "QQ"), /line 1: "QQ".* unknown element/],
  [` ${LINE}`, /line 1: .*column 1/],
  ["HEADER\nEND\n", /line 2: the file has no atoms/],
  [`CRYST1   10.000   10.000   10.000 120.00 120.00 120.00\n${LINE}`, /line 1: .*singular/],
  [
    `REMARK 350 APPLY THE FOLLOWING TO CHAINS: A\nREMARK 350   BIOMT1   1  1.0 0.0 0.0 0.0\n${LINE}`,
    /cut off after BIOMT1/,
  ],
])("bad file %# gets its name and line", (text, message) =>
  expectError(
    () => readPdb(text, { name: "a.pdb" }),
    "InputError",
    new RegExp(`^a.pdb, .*${message.source}`),
  ),
);

test.each([
  [() => writePdb(moved(readPdb(LINE)[0], 0, [-1001])), /Atom C0: A coordinate, -1000, does not fit/],
  [
    () => writePdb(Object.assign(readPdb(LINE)[0].atoms[0], { name: "CA123" }).molecule),
    /The name, "CA123", does not fit/,
  ],
  [
    () =>
      writePdb(new Molecule({ symbols: ["C", "C"], positions: [0, 0, 0, 1, 0, 0], bonds: [[0, 1, 1.5]] })),
    /order 1.5/,
  ],
  [() => guessAtnumFromName("Q1"), /No element/],
  [() => getPdbAssemblies("REMARK 350   BIOMT2   1  1.0 0.0 0.0 0.0"), /line 1: expected BIOMT1/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));

test("a long file, read in pieces, gives what its text gives", async () => {
  const path = scratch()("long.pdb");
  const text = ["MODEL", ...peptide(Array.from({ length: 1500 }, (_, k) => k)), "ENDMDL", FULL].join("\r\n");
  writeFileSync(path, text);
  expect(writePdb(await readStructures(path))).toBe(writePdb(readPdb(text)));
  writeFileSync(path, text.slice(0, 600_010));
  await expectError(() => readStructures(path), "InputError", /long.pdb, line 8825: the record is cut off/);
});

test("the quick way through a number gives what the general one does, or declines", () => {
  const next = random(1);
  const pick = (marks) => marks[Math.floor(next() * marks.length)];
  const fields = Array.from({ length: 20_000 }, (_, k) => {
    const sound = ((next() - 0.3) * 10 ** (k % 4)).toFixed(k % 2 ? 3 : 2).padStart(k % 2 ? 8 : 6);
    return k % 3 ? sound : sound.replace(/./g, (mark) => (next() < 0.2 ? pick(" -+.09:/e\x10\x7f") : mark));
  });
  const records = new Records(fields.map((field) => `X9${field}\n`).join(""), "numbers");
  const taken = fields
    .map((field) => (records.advance(), [records.thousandths(3, records.length), field]))
    .filter(([value]) => value !== IRREGULAR);
  expect(taken.filter(([value, field]) => !Object.is(value / 1000, Number(field)))).toEqual([]);
  expect(taken.length).toBeGreaterThan(13_000);
});
