import { expect, test } from "vitest";
import { chemMolecule, loadChem } from "../../src/workflows/smiles/draw.js";
import { readSides } from "../../src/workflows/smiles/read/reaction.js";
import { comparedByRdkit, embeddedByRdkit, fromBareAtoms, rewritten } from "../support/lewis-round-trip.ts";
import { python } from "../support/peers.ts";
import { differenceFromRdkit } from "../support/smiles-compare.ts";
import { readByRdkit, templateMolecules } from "../support/smiles-corpus.ts";

test("over 8,000 SMILES give RDKit's atoms, bonds, charges, radical electrons and handedness", () => {
  const all = readByRdkit(2);
  expect(all.length).toBeGreaterThan(8000);
  expect(
    all.flatMap((one) => (differenceFromRdkit(one) ? `${one.smiles}: ${differenceFromRdkit(one)}` : [])),
  ).toEqual([]);
  // The comparison notices a mirror image.
  const chiral = all.find(({ centres }) => centres.length === 1);
  const mirrored = chiral.smiles.replace(/@+/, (marks) => (marks === "@" ? "@@" : "@"));
  expect(differenceFromRdkit({ ...chiral, smiles: mirrored })).toMatch(/handedness/);
});

test("a drawing shows the molecule that was read, with its stereochemistry", async () => {
  const chem = await loadChem();
  const given =
    String.raw`[Al]C#N c1cc[nH+]cc1 c1ccpcc1 C[C@H](N)O C[S@](=O)CC C/C=C\C F/C(Cl)=C(/Br)I [CH2]C [CH2+]C C[SiH]C [BH4-] C[C@H]1CC[C@@H](C)CC1`.split(
      " ",
    );
  const drawn = given.map((smiles) => chemMolecule(chem, readSides(`${smiles}>>C`).sides[0]).toMolfile());
  const [names, expected] = python(
    `from rdkit import Chem
answer([[Chem.MolToSmiles(Chem.MolFromMolBlock(text)) for text in given[0]], [Chem.CanonSmiles(smiles) for smiles in given[1]]])`,
    [drawn, given],
  );
  expect(names).toEqual(expected);
});

// RDKit leaves one template's double bond open, and coordinates cannot.
const molecules = () =>
  embeddedByRdkit(templateMolecules().filter((smiles, k) => k % 10 < 4 && !smiles.includes("CCC1=C/")));

test("a molfile that we read and write again is the same molecule to RDKit, with or without its hydrogens", () => {
  const texts = molecules().flatMap(({ whole, bare }) => [whole, bare]);
  const verdicts = comparedByRdkit(texts.map((text) => [text, rewritten(text).text]));
  expect([texts.length > 1000, verdicts.filter((verdict) => verdict !== "same")]).toEqual([true, []]);
});

test("a molfile that we make from bare atoms, a charge and a spin is the same molecule to RDKit", () => {
  // RDKit's geometries around metals and six-fold sulfur are too poor to tell the bonds from.
  const all = molecules().filter(({ smiles }) => !/->|<-|\[(Cu|Rh|Fe|Pd|Ti|Zn|Hg)|FS\(F/.test(smiles));
  const verdicts = comparedByRdkit(all.map((one) => [one.whole, fromBareAtoms(one).text]));
  expect(verdicts.filter((verdict) => !["same", "resonance"].includes(verdict))).toEqual([]);
  expect(verdicts.filter((verdict) => verdict === "same").length / all.length).toBeGreaterThan(0.95);
});
