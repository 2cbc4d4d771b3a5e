import { findMechanism, gfn2 } from "birkhoff";
import { expect, test } from "vitest";
import { SYMBOLS } from "../../src/molecule/periodic-table.js";
import { stateOf } from "../../src/workflows/smiles/electrons.js";
import { checkAgainstText, readReaction, readSides } from "../../src/workflows/smiles/read/reaction.js";
import { parseSide } from "../../src/workflows/smiles/read/syntax.js";
import { expectError } from "../support/checks.js";

const sideOf = (smiles, suffix = "") => readSides(`${smiles}>>C${suffix}`).sides[0];

function formulaOf({ atoms }) {
  const symbols = atoms.map(({ number }) => SYMBOLS[number]);
  return [...new Set(symbols)]
    .sort()
    .map((symbol) => symbol + symbols.filter((one) => one === symbol).length)
    .join(" ");
}

test.each([
  ["[cH:1]1[cH:2][cH:3][o:4][cH:5]1", "C4 H4 O1"],
  ["[c:1]1([H:6])[n:2][c:3]([H:7])[s:4][c:5]1[H:8]", "C3 H3 N1 S1"],
  ["c1c[nH+]c[nH]1", "C3 H5 N2"],
  ["c1ccpcc1", "C5 H5 P1"],
  ["[Ga]Cl", "Cl1 Ga1"],
  ["C[Sn]C", "C2 H6 Sn1"],
  ["[HH].[2HH]", "H4"],
  ["Cl[Ag]<-P", "Ag1 Cl1 H3 P1"],
  ["[NH3][Au]Cl", "Au1 Cl1 H3 N1"],
  ["CN(=O)=O", "C1 H3 N1 O2"],
])("%s is %s", (smiles, formula) => expect(formulaOf(sideOf(smiles))).toBe(formula));

test("the aromatic and the Kekulé spelling of fused rings are one side", () => {
  const orders = (smiles) =>
    sideOf(smiles)
      .bonds.map(([, , order]) => order)
      .sort();
  expect(orders("C1=CC=C2C=CC=CC2=C1")).toEqual(orders("c1ccc2ccccc2c1"));
  expect(orders("C1C=CC2=CC=CC=C2C=1").filter((order) => order === 1.5)).toHaveLength(11);
});

test("a side that is not what its text states is caught", async () => {
  const written = parseSide("[CH3][OH]", { text: "[CH3][OH]", offset: 0 });
  checkAgainstText("[CH3][OH]", written, sideOf("[CH3][OH]"));
  for (const other of ["[CH3][OH2+]", "[CH3][O]", "[CH3][18OH]", "[CH3][OH+]"])
    await expectError(
      () => checkAgainstText("[CH3][OH]", written, sideOf(other)),
      "BirkhoffError",
      /not those that are written/,
    );
});

test("a CXSMILES suffix gives radicals and coordinate bonds, and its other fields are warned of", () => {
  const { sides, warnings, smiles } = readReaction("CCC>>CCC |^1:0,4,f:0,&1:1| propyl");
  expect([sides.map(formulaOf), sides[1].atoms[1].unpaired]).toEqual([["C3 H7", "C3 H7"], 1]);
  expect([warnings, readReaction(smiles).sides]).toEqual([
    [expect.stringMatching(/field "&1:1" is not read/)],
    sides,
  ]);
  expect(formulaOf(sideOf("O[Zn]", " |C:0.0|"))).toBe("H2 O1 Zn1");
  expect(sideOf("CC", " |^3:0|").atoms[0]).toMatchObject({ radicals: 2, unpaired: 0 });
});

test("a spin that nobody stated is warned of where it may not be the one meant", () => {
  const doubts = (smiles, potential = gfn2()) => stateOf(readReaction(smiles).sides, potential).doubts;
  expect(doubts("C=C.O=O>>C1COO1")).toEqual([expect.stringMatching(/O=O is taken as a singlet/)]);
  expect(doubts("[SiH]C>>[SiH3][CH]")).toEqual([expect.stringMatching(/taken as a triplet/)]);
  expect([
    doubts("C=C.O=O>>C1COO1", gfn2({ spin: 0 })),
    doubts("[CH3].O=O>>CO[O]"),
    doubts("OO>>[OH].[OH]"),
  ]).toEqual([[], [], []]);
});

test("the reader's warnings reach the result", async () => {
  const { warnings } = await findMechanism("C#N>>[C-]#[NH+] |(0,0,;1,0,;0,1,;1,1,)|", {
    potential: gfn2(),
    attempts: 1,
  });
  expect(warnings).toEqual([expect.stringMatching(/CXSMILES field/)]);
});

test.each([
  ["c1ccnc1", /aromatic NH is \[nH\]/],
  ["Cc", /aromatic atom must lie in a ring/],
  ["Cl[Pt@SP1](Cl)(N)N", /@SP1 cannot be built/],
  ["C/C(\\F)=C/C", /both groups of this atom on one side/],
  ["C=1CCC#1", /different marks/],
  ["C1C1", /two atoms twice/],
  ["CCl(C)C", /Cl has 3 bonds/],
  ["[CH4:10000]", /go up to 9999/],
])("%s is refused with its cause", (smiles, message) =>
  expectError(() => sideOf(smiles), "InputError", message),
);

test("a handedness that cannot be kept is warned of, and one at an atom with like groups is dropped", () => {
  expect(readSides("CC=[C@]=CC>>C").warnings).toEqual([expect.stringMatching(/@ is not used/)]);
  expect(
    ["C[C@H](C)O", "C[C@H]1CC[C@H](C)CC1", "C[C@H]([13CH3])O"].map((smiles) => sideOf(smiles).stereo.length),
  ).toEqual([0, 2, 1]);
});
