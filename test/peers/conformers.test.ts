// RDKit's conformers as ends, and its reading of the SMILES that we write.
import { findMechanism, gfn2, readXyz, units } from "birkhoff";
import { expect, test } from "vitest";
import { smilesOfFrame } from "../../src/workflows/smiles/write.js";
import { CONFORMER_PAIRS, conformerPairs } from "../support/conformer-pairs.js";
import { python } from "../support/peers.js";

test("pairs of RDKit's conformers are joined without inverting a centre", async () => {
  for (const [start, end] of conformerPairs(CONFORMER_PAIRS.slice(0, 5))) {
    const { converged, barrier, steps } = await findMechanism(start, end, { potential: gfn2() });
    expect([converged, barrier < 15 * units.kcalPerMol]).toEqual([true, true]);
    expect(steps.map(({ description }) => description).join()).not.toMatch(/inverts C/);
  }
});

const MOLECULES =
  String.raw`C[C@H](N)C(=O)O C/C=C/C=C\C F/C=C(/Cl)Br C[C@@H]1CCCC[C@H]1O O[C@@H]1C[C@H]2CC[C@@H]1C2 c1ccc2[nH]ccc2c1 CN=[N+]=[N-]
  C/C(=N/O)CC [O-][N+](=O)c1ccccc1 C[C@]12CCCC[C@@H]1CCC2=O C1CCC/C=C/CC1 C/C=C1\CCCC1=O OC[C@H]1O[C@@H](O)[C@H](O)[C@@H](O)[C@@H]1O C[N+](C)(C)C CC(=O)[O-]`.split(
    /\s+/,
  );

test("RDKit reads the SMILES of a structure as the stereoisomer that it sees in the structure", () => {
  const built = python(
    `
from rdkit import Chem
from rdkit.Chem import AllChem
def structure(smiles):
    mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
    AllChem.EmbedMolecule(mol, randomSeed=1)
    AllChem.MMFFOptimizeMolecule(mol)
    # RDKit may build another isomer than it was asked for, so its reading of the structure is the reference.
    Chem.AssignStereochemistryFrom3D(mol)
    return [Chem.MolToXYZBlock(mol), Chem.GetFormalCharge(mol), Chem.MolToSmiles(Chem.RemoveHs(mol))]
answer([structure(smiles) for smiles in given])`,
    MOLECULES,
  );
  const written = built.map(([xyz, charge]) => smilesOfFrame(readXyz(xyz)[0], { charge }));
  const canonical = (list) =>
    python("from rdkit import Chem\nanswer([Chem.CanonSmiles(smiles) for smiles in given])", list);
  expect(canonical(written)).toEqual(canonical(built.map(([, , smiles]) => smiles)));
});
