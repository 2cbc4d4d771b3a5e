/** Reactions from an organic chemistry course, as SMILES. */
export const TEXTBOOK = {
  "Diels–Alder": "C=CC=C.C=C>>C1=CCCCC1",
  "Claisen rearrangement": "C=CCOC=C>>C=CCCC=O",
  "Cope rearrangement": "C=CC(C)CC=C>>C/C=C/CCC=C",
  "Ene reaction": "C=CC.C=O>>C=CCCO",
  "Ring opening of cyclobutene": "C1=CCC1>>C=CC=C",
  "Ring closure of hexatriene": "C=C/C=C\\C=C>>C1=CCCC=C1",
  "[1,5] hydrogen shift": "CC1C=CC=C1>>CC1=CC=CC1",
  "Azide–alkyne cycloaddition": "CN=[N+]=[N-].C#C>>Cn1ccnn1",
  "Ester pyrolysis": "CCOC(C)=O>>C=C.CC(=O)O",
  "Keto–enol tautomerism": "CC=O>>C=CO",
  "SN2, an anion": "[Cl-].CBr>>ClC.[Br-]",
  "5-exo cyclisation, a radical": "C=CCCC[CH2]>>[CH2]C1CCCC1",
};
