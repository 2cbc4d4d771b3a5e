// Thousands of SMILES, spelled by RDKit in several ways from templates, each with the molecule that RDKit reads back.
import { python } from "./peers.ts";

/** Each {} takes a substituent. */
const SCAFFOLDS = String.raw`
  c1ccccc1{} c1cc({})ncc1 c1cc[nH]c1{} c1ccn({})c1 c1coc({})c1 c1csc({})c1 c1cnc({})[nH]1 c1nnn({})n1 c1cc({})[nH+]cc1
  c1cc[n+]({})cc1 c1cc({})[o+]cc1 c1cc({})[s+]cc1 c1cc({})pcc1 c1cc({})[pH]c1 c1ccp({})c1 c1cc({})[se]c1 c1cc({})[te]c1
  O=c1cc({})cc[nH]1 O=c1cc({})occ1 O=c1[nH]cc({})c(=O)[nH]1 Nc1ncnc2c1ncn2{} c1ccc2c(c1)cc({})[nH]2 c1ccc2cc({})ccc2c1
  c1cc2cc({})ccc2cc1 c1ccc2cc({})cc2cc1 c1ccn2cc({})cc2c1 c1cc({})c[cH-]1 c1cc({})cc[cH+]c1 c1c({})[cH+]1 c1cc({})[n-]c1
  [O-][n+]1ccc({})cc1 c1cc({})cc[c]1 c1cc({})cc[c-]1 c1cc({})cc[c+]1 c1ccc(cc1)-c1ccc({})cc1 O=c1cccc({})cc1 c1cc({})bcc1
  c1cc2ccc3cc({})cc4ccc(c1)c2c34 Cn1cc[n+]({})c1 Cn1ccn({})[c]1 C/N=c1/sccn1{} c1nc({})on1 [13cH]1ccc({})cc1 c1cc({})[15n]cc1
  C[C@H](N){} C[C@@](O)(F){} [C@H](F)(Cl){} [2H][C@H](C){} C[S@](=O){} C[S@@](=O){} [S@](=O)(C){} C[S@+]([O-]){} C[S@@+](CC){}
  C[P@](CC){} C[P@@H]{} C[P@](=O)(OC){} C[P@@+](CC)(CCC){} C[Si@H](F){} C[N@+](CC)(CCC){} C[Se@](=O){} C[S@](=O)(=N){}
  O=[S@]1CCC[C@H]1{} C[P@]1CCC[C@@H]1{} C[S@+]1CCOC1{} C1CC[P@]({})OC1 C[N@]1C[C@@H]1{} C[C@H]1CC[C@@H]({})CC1
  C[C@@]12CC[C@@H](C1)C({})C2=O [C@H]12CCCC[C@H]1CC({})CC2 O[C@H]([C@@H](O){})[C@H](O)C C/C=C/{} C/C=C\{} F/C(Cl)=C(/Br){}
  C/C=C/C=C\{} O/N=C/{} [H]/N=C(/C){} C/N=N\{} C1CCC/C=C/CC1{} C/C=C1/CCCC1{} C/C=C1\C=CCC1=C/{} [2H]/C=C/{} C=C=C{} C#C{}
  [CH2]{} [CH]{} [C]{} [CH2+]{} [CH2-]{} [NH]{} [N]{} [O]{} [O-]{} [S]{} [NH3+]{} [NH-]{} [OH2+]{} [O]O{} C[N]([O]){} [SiH2]{} [SiH3]{}
  [BH3-]{} [BH2]{} [PH3+]{} [PH]{} [SH2+]{} C[NH+]{} [18OH]{} [14CH3]{} [3H]{} [C-]#[N+]{} [N-]=[N+]=N{} [N-]=[N+]=C{} [O-][N+]#C{}
  [O-][N+](=O){} N#[N+]{} [O+]#C{} OS(=O)(=O){} FS(F)(F)(F)(F){} OP(=O)(O){} C=P(C)(C){} ClI(Cl){} C[I+]{} [O-]C(=O){} NC(=[NH2+]){}
  [Li]{} [Na]{} Br[Mg]{} C[Al](C){} [AlH3-]{} [Al]{} [AlH2]{} C[Zn]{} C[Sn](C)(C){} [SnH3]{} [GeH3]{} C[Ga]{} Cl[Hg]{} [Cu]{} Cl[Pd]{}
  Cl[Ti](Cl)(Cl){} C[Pb](C)(C){} C[As](C){} C[Sb](C){} C[Bi](C){} [Fe]{} [RhH2]{} N->[Cu]{} CP(C)(C)->[Au]{} O->[Zn](<-N){}
  c1ccccn1->[Pt]{} CN(C)(C)->B(F)(F){} C1CCCO1->[Li]{} [O+]#[C-]->[Ni]{} C1CN->[Pd]({})<-N1`;
const SUBSTITUENTS = String.raw`Br O C(C)C C#N c9ccco9 C(=O)[O-].[Na+] OC.[HH] S.[H+] N.[H] I.[Fe+2]`;
/** Spellings that RDKit reads and never writes. */
const UNUSUAL = String.raw`CN(=O)=O CN=N#N C=N#N CC#N=O O=n1ccccc1 C=N(C)=O OCl(=O)(=O)=O OBr(=O)=O OI(=O)(=O)=O C=P(C)=O [HH] [2HH] [H][H]
  [H-] [H] [He] [C] [N] [O] [Cl] [Na] [Mg+2] [Al] [Cu+] [Cu+2] [Zn] O=O [O][O] [O-][O+]=O C1.C1 C%10CC%10 C%(123)CC%(123) C=1CCCCC=1 C(.O)C
  c1:c:c:c:c:c1 c1ccccc1c1ccccc1 c1cc=ccc1 C1=CC=CC=C1 [CH3--] [Fe++] [N++] S(C)(C)C P(C)(C)(C)C F[Xe]F F[Cl](F)F [Mo]$[Mo] C[C@TH1H](N)O C[C@TH2H](N)O
  C[C@H](C)O C[C@H]1CCCCC1 C/C(C)=C/C C1/C=C\CCC1 F/C=C/1CCCOC1 F/C=C1CCCOC/1 [P@]1(C)CCCO1 [S@]1(=O)CCCO1 [P@H](C)CC N[C@]([H])(C)O [H][C@](N)(C)O`;

const PROGRAM = `
import random
from rdkit import Chem, RDLogger, rdBase
RDLogger.DisableLog("rdApp.*")
rdBase.SeedRandomNumberGenerator(given["seed"])
random.seed(given["seed"])
KEEP_HYDROGENS = Chem.SmilesParserParams()
KEEP_HYDROGENS.removeHs = False
def mapped(mol):
    mol = Chem.Mol(mol)
    for atom, number in zip(mol.GetAtoms(), random.sample(range(1, 999), mol.GetNumAtoms())): atom.SetAtomMapNum(number)
    return mol
def spellings(mol):
    kekule = Chem.Mol(mol)
    Chem.Kekulize(kekule, clearAromaticFlags=True)
    shuffled = lambda mol, **options: Chem.MolToSmiles(mol, canonical=False, doRandom=True, **options)
    return [Chem.MolToSmiles(mol), shuffled(mol), shuffled(kekule, kekuleSmiles=True), shuffled(mapped(mol)),
            shuffled(mapped(Chem.AddHs(mol))), shuffled(mol, allHsExplicit=True, allBondsExplicit=True)]
def read(smiles):
    mol = Chem.MolFromSmiles(smiles, KEEP_HYDROGENS)
    if mol is None: return None
    Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    mol = Chem.AddHs(mol)
    signs = {Chem.ChiralType.CHI_TETRAHEDRAL_CW: 1, Chem.ChiralType.CHI_TETRAHEDRAL_CCW: -1}
    sides = {Chem.BondStereo.STEREOZ: 1, Chem.BondStereo.STEREOCIS: 1, Chem.BondStereo.STEREOE: -1, Chem.BondStereo.STEREOTRANS: -1}
    return {
        "smiles": smiles,
        "atoms": [[a.GetAtomicNum(), a.GetFormalCharge(), a.GetIsotope(), a.GetAtomMapNum(), a.GetNumRadicalElectrons()] for a in mol.GetAtoms()],
        "bonds": [[b.GetBeginAtomIdx(), b.GetEndAtomIdx(), b.GetBondTypeAsDouble()] for b in mol.GetBonds()],
        "centres": [[[b.GetOtherAtomIdx(a.GetIdx()) for b in a.GetBonds()] + [a.GetIdx()], signs[a.GetChiralTag()]] for a in mol.GetAtoms() if a.GetChiralTag() in signs],
        "doubles": [[[b.GetStereoAtoms()[0], b.GetBeginAtomIdx(), b.GetEndAtomIdx(), b.GetStereoAtoms()[1]], sides[b.GetStereo()]] for b in mol.GetBonds() if b.GetStereo() in sides],
    }
molecules = [Chem.MolFromSmiles(smiles) for smiles in given["molecules"]]
texts = {text for mol in molecules if mol for text in spellings(mol)} | set(given["unusual"])
answer([one for one in map(read, sorted(texts)) if one])`;

const listed = (text) => text.trim().split(/\s+/);

/** Every scaffold with every substituent. A counter-ion or a second molecule goes last. */
export function templateMolecules() {
  return listed(SCAFFOLDS).flatMap((scaffold) =>
    listed(SUBSTITUENTS).map((substituent) => {
      const [group, ...others] = substituent.split(".");
      return [scaffold.replace("{}", group), ...others].join(".");
    }),
  );
}

export function readByRdkit(seed, molecules = templateMolecules()) {
  return python(PROGRAM, { seed, molecules, unusual: listed(UNUSUAL) });
}
