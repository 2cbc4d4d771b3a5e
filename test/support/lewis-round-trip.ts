import { Molecule } from "birkhoff";
import { molChunks } from "../../src/formats/sdf/write.js";
import { readSdf } from "../../src/formats/sdf/read.js";
import { python } from "./peers.ts";

const READ = `
from rdkit import Chem, RDLogger
from rdkit.Chem import AllChem
RDLogger.DisableLog("rdApp.*")
`;

/** Each molecule that RDKit can embed alone: its molfile with and without hydrogens, and its bare atoms. */
export function embeddedByRdkit(molecules) {
  return python(
    `${READ}
found = []
for smiles in given:
    drawn = Chem.MolFromSmiles(smiles)
    if drawn is None or "." in smiles: continue
    mol = Chem.AddHs(drawn)
    if AllChem.EmbedMolecule(mol, randomSeed=1, maxAttempts=20) != 0: continue
    found.append({"smiles": smiles, "whole": Chem.MolToMolBlock(mol), "bare": Chem.MolToMolBlock(Chem.RemoveHs(mol)),
                  "numbers": [a.GetAtomicNum() for a in mol.GetAtoms()], "positions": mol.GetConformer().GetPositions(),
                  "masses": [a.GetMass() for a in mol.GetAtoms()], "charge": Chem.GetFormalCharge(mol),
                  "spin": sum(a.GetNumRadicalElectrons() for a in mol.GetAtoms())})
answer(found)`,
    molecules,
  );
}

/** Our molfile of a structure, and what writing it said was lost. */
function molfileOf(molecule) {
  const lost = [];
  return { text: molChunks(molecule, (what) => lost.push(what)).join(""), lost };
}

export const rewritten = (text) => molfileOf(readSdf(text, { onWarning() {} })[0]);

/** The molfile that we make from atoms, a charge and a spin alone, as from an XYZ file. */
export function fromBareAtoms({ numbers, positions, masses, charge, spin }) {
  const molecule = new Molecule({ numbers, positions, masses });
  molecule.info.set("charge", charge).set("unpaired", spin);
  return molfileOf(molecule);
}

/** For each pair of molfiles, how alike RDKit finds them: "same", "resonance" (another Lewis form of the molecule), or both SMILES. */
export function comparedByRdkit(pairs) {
  return python(
    `${READ}
def skeleton(mol):
    graph = Chem.RWMol(Chem.AddHs(mol))
    for bond in graph.GetBonds(): bond.SetBondType(Chem.BondType.SINGLE); bond.SetIsAromatic(False)
    for atom in graph.GetAtoms(): atom.SetFormalCharge(0); atom.SetNumRadicalElectrons(0); atom.SetNoImplicit(True); atom.SetIsAromatic(False)
    atoms = sorted((a.GetAtomicNum(), a.GetIsotope()) for a in graph.GetAtoms())
    return atoms, Chem.MolToSmiles(graph, isomericSmiles=False), Chem.GetFormalCharge(mol), sum(a.GetNumRadicalElectrons() for a in mol.GetAtoms())
def compare(texts):
    mols = [Chem.MolFromMolBlock(text) for text in texts]
    names = [mol and Chem.MolToSmiles(mol) for mol in mols]
    if names[0] == names[1]: return "same"
    return "resonance" if all(mols) and skeleton(mols[0]) == skeleton(mols[1]) else f"{names[0]} became {names[1]}"
answer([compare(pair) for pair in given])`,
    pairs,
  );
}
