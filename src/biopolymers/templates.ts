import { InputError } from "../errors.js";
import { isAminoAcid, templateName } from "./names.js";
import { AMINO_BACKBONE, AMINO_RESIDUES, NUCLEIC_BACKBONE, NUCLEIC_RESIDUES } from "./standard-bonds.js";

/** The bonds of one kind of residue, between atom names. */
export interface ResidueTemplate {
  name: string;
  bonds: [atom1: string, atom2: string, order: number][];
}

function bondsOf(name: string): string {
  if (name === "HOH") return "O-H1 O-H2";
  // The last bond of each is to a hydrogen that only the first residue of a chain has.
  if (isAminoAcid(name)) return `${AMINO_BACKBONE} ${AMINO_RESIDUES[name]} N-H3`;
  return `${NUCLEIC_BACKBONE} ${NUCLEIC_RESIDUES[name]} O5'-HO5'`;
}

function standardTemplate(name: string): ResidueTemplate {
  const bonds = bondsOf(name)
    .split(" ")
    .map((bond): ResidueTemplate["bonds"][number] => {
      const [first, second] = bond.split(/[-=]/);
      return [first, second, bond.includes("=") ? 2 : 1];
    });
  return { name, bonds };
}

/** Returns a function from a residue's name to its template: a user's, or else the standard one. */
export function templateFinder(
  own: readonly ResidueTemplate[] = [],
): (name: string) => ResidueTemplate | undefined {
  if (!Array.isArray(own) || !own.every((template) => Array.isArray(template?.bonds))) {
    throw new InputError("templates must be an array of { name, bonds }, as readResidueTemplates returns.");
  }
  const known = new Map<string, ResidueTemplate | undefined>(
    own.map((template) => [template.name, template]),
  );
  return (name) => {
    if (!known.has(name)) {
      const standard = templateName(name);
      known.set(name, standard === undefined ? undefined : standardTemplate(standard));
    }
    return known.get(name);
  };
}
