import { gzipSync } from "node:zlib";
import { Molecule, readXyz, writeXyz } from "birkhoff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectError } from "../support/checks.js";

const CLEAN = "3\nwater\nO 0.0 0.0 0.001\nH 0.96 0.0 0.0\nCl -0.24 0.93 0.0\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(
  Object.entries({
    "a byte-order mark": Buffer.from(`\uFEFF${CLEAN}`),
    "UTF-16": utf16(`\uFEFF${CLEAN}`),
    "big-endian UTF-16 without a mark": utf16(CLEAN).swap16(),
    "Latin-1": Buffer.from(CLEAN.replace("water", "Ångström"), "latin1"),
    gzip: gzipSync(CLEAN),
    "two gzip members": Buffer.concat([gzipSync(CLEAN.slice(0, 20)), gzipSync(CLEAN.slice(20))]),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    tabs: CLEAN.replaceAll(" ", "\t"),
    commas: CLEAN.replaceAll(" ", ", "),
    "lower case": CLEAN.toLowerCase(),
    "upper case": CLEAN.toUpperCase(),
    "atomic numbers": CLEAN.replace("O ", "8 ").replace("H ", "1 ").replace("Cl", "17"),
    labels: CLEAN.replace("O ", "O1 ").replace("Cl", "Cl12a"),
    "Fortran's exponents": CLEAN.replace("0.001", "1.0D-3"),
    "blank lines": `\n\n${CLEAN}\n \n`,
    "double spacing": CLEAN.replaceAll("\n", "\n\n"),
    "no comment line": CLEAN.replace("water\n", ""),
    "no final newline": CLEAN.trimEnd(),
    "a comment that looks like an atom": CLEAN.replace("water", "H 1 2 3"),
    "undeclared columns": CLEAN.replace(/(\.\d+)\n/g, "$1 0.5\n"),
  }),
)("a file with %s reads like a clean one", (_, source) => {
  const frames = readXyz(source);
  expect(frames.map(({ symbols }) => symbols)).toEqual([["O", "H", "Cl"]]);
  expect([...frames[0].positions]).toEqual([0, 0, 0.001, 0.96, 0, 0, -0.24, 0.93, 0]);
});

test("extended XYZ gives the cell, flags, masses, values and columns", () => {
  const [molecule] = readXyz(`2
Lattice="2 0 0, 0 3 0, 0 0 4" Properties=species:S:1:pos:R:3:move_mask:L:3:masses:R:1:site:S:1 pbc="T F T" energy=-1.5 note="a \\"b\\"" flag
H 0 0 0 F T F 2.5 top
D 1 0 0 T T T 2.0 "two words"
`);
  expect([...molecule.cell]).toEqual([2, 0, 0, 0, 3, 0, 0, 0, 4]);
  expect(molecule.pbc).toEqual([true, false, true]);
  expect([...molecule.frozen, ...molecule.masses]).toEqual([1, 0, 1, 0, 0, 0, 2.5, 2]);
  expect(Object.fromEntries(molecule.info)).toEqual({ energy: -1.5, note: 'a "b"', flag: true });
  expect(molecule.columns.get("site").values).toEqual(["top", "two words"]);
});

test("writing and reading keeps every bit, and any title", () => {
  const real = fc.double({ noNaN: true, noDefaultInfinity: true });
  const six = (items) => fc.array(items, { minLength: 6, maxLength: 6 });
  const property = fc.property(six(real), six(fc.nat(1)), fc.string(), (positions, frozen, title) => {
    const molecule = Object.assign(new Molecule({ symbols: ["C", "Pt"], positions }), { title });
    molecule.frozen.set(frozen);
    expect(readXyz(writeXyz([molecule, molecule]))).toEqual([molecule, molecule]);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["", /line 1: the file is empty/],
  [CLEAN.slice(0, 39), /should have 3 atoms, but the file ends after 2/],
  [CLEAN.slice(0, -6), /line 5: atom 2 of 3 needs the 4 fields/],
  [CLEAN.replace("0.96", "NaN"), /line 4: a coordinate is "NaN"/],
  [CLEAN.replace("0.96", "0,96"), /line 4: .*decimal point, not a comma/],
  [CLEAN.replace("Cl", "Qq"), /line 5: "Qq" is no element/],
  [CLEAN.replace("3", "2"), /line 5: expected the number of atoms.*too small/],
  [CLEAN.replace("3", "999999999999"), /line 1: expected the number of atoms/],
  [CLEAN.replace("water", 'Lattice="1 2 3 4"'), /line 2: Lattice has 4 numbers/],
  [CLEAN.replace("water", 'Lattice="1 0 0 1 0 0 0 0 1"'), /cell is singular/],
  [CLEAN.replace("water", "Properties=species:S:1:pos:R:2"), /line 2: Properties has the bad/],
  [gzipSync(CLEAN).subarray(0, 40), /gzip data is truncated/],
  [gzipSync(Buffer.alloc(2 ** 26, 32)), /expands past the limit/],
  [Buffer.from([0, 0, 0, 1, 2]), /binary file/],
])("bad file %# gets its name and the cause", (source, message) =>
  expectError(
    () => readXyz(source, { name: "a.xyz" }),
    "InputError",
    new RegExp(`^a.xyz.*${message.source}`),
  ),
);
