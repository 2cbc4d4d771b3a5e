import { readXyz } from "birkhoff";
import { python } from "./peers.ts";

/** Chains, rings and biaryls. */
export const CONFORMER_PAIRS =
  `CCCC CC(C)CC CC1CCCC1 OC1CCCCC1 C=CCC(C)C CCCCC CCOCC CC(C)C(C)C NCCO CCC(=O)OC FC(F)(F)CCO CC(C)(C)CCO
  C[C@H](O)CC ClC1CCCCC1 C1CCOC(C)C1 C1CCCCCC1 C1=CCC(C)CC1 c1ccccc1-c1ccccc1F c1ccsc1-c1cccs1 Cc1ccccc1-c1ccccn1`.split(
    /\s+/,
  );

/** For each SMILES, the two of twelve conformers from RDKit whose heavy atoms differ most, in RDKit's order of atoms. */
export function conformerPairs(list) {
  const program = `
from itertools import combinations
from rdkit import Chem
from rdkit.Chem import AllChem
def pair(smiles):
    mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
    ids = list(AllChem.EmbedMultipleConfs(mol, 12, randomSeed=7, useExpTorsionAnglePrefs=False))
    AllChem.MMFFOptimizeMoleculeConfs(mol, maxIters=2000)
    heavy = Chem.RemoveHs(mol)
    chosen = max(combinations(ids, 2), key=lambda two: AllChem.GetBestRMS(Chem.Mol(heavy), heavy, *two))
    return "".join(Chem.MolToXYZBlock(mol, confId=one) for one in chosen)
answer([pair(smiles) for smiles in given])`;
  return python(program, list).map((text) => readXyz(text));
}
