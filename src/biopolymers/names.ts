// The names that simulation programs and older files give to standard residues and their atoms.
import { AMINO_RESIDUES, NUCLEIC_RESIDUES } from "./standard-bonds.js";

const VARIANTS: [standard: string, others: RegExp][] = [
  ["HOH", /^(HOH|WAT|SOL|H2O|DOD|TIP[345]?|T[345]P|SPCE?)$/],
  ["HIS", /^(HI[DEP]|HS[DEP]|HIS[ABDEH12])$/],
  ["CYS", /^(CY[XM]|CYS[H2])$/],
  ["ASP", /^(ASH|ASP[HP])$/],
  ["GLU", /^(GLH|GLU[HP])$/],
  ["LYS", /^(LYN|LSN|LYS[HN])$/],
  ["A", /^ADE$/],
  ["C", /^CYT$/],
  ["G", /^GUA$/],
  ["U", /^URA$/],
  ["DT", /^(THY|T)$/],
];

const ATOM_VARIANTS = new Map(
  Object.entries({
    O1P: "OP1",
    O2P: "OP2",
    O3P: "OP3",
    C5M: "C7",
    OT1: "O",
    OT2: "OXT",
    OC1: "O",
    OC2: "OXT",
    O1: "O",
    O2: "OXT",
    OW: "O",
    OH2: "O",
  }),
);

export function isAminoAcid(standard: string | undefined): boolean {
  return standard !== undefined && Object.hasOwn(AMINO_RESIDUES, standard);
}

export function isNucleotide(standard: string | undefined): boolean {
  return standard !== undefined && Object.hasOwn(NUCLEIC_RESIDUES, standard);
}

/** The standard residue that a name stands for, if any. */
export function templateName(name: string): string | undefined {
  const upper = name.toUpperCase();
  // Amber marks terminal residues as NALA and CALA, and DA5 and RA3.
  const bare = /^[NC]\w{3}$/.test(upper)
    ? [upper, upper.slice(1)]
    : [upper, upper.replace(/^R?(D?[ACGTU])[35N]?$/, "$1")];
  return bare
    .map((one) =>
      isAminoAcid(one) || isNucleotide(one) ? one : VARIANTS.find(([, others]) => others.test(one))?.[0],
    )
    .find(Boolean);
}

/** The name that a template, which has the atoms `known`, gives to an atom of a file. */
export function standardAtomName(name: string, known: ReadonlySet<string>): string {
  const primed = name.replaceAll("*", "'");
  if (known.has(primed)) return primed;
  // CHARMM and GROMACS call isoleucine's last carbon CD.
  const variant = primed === "CD" ? "CD1" : ATOM_VARIANTS.get(primed);
  return variant && known.has(variant) ? variant : primed;
}
