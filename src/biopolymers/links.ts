// Bonds between residues, which follow the geometry: a gap in a chain stays a gap.
import type { Atom } from "../molecule/atom.js";
import { IDENTITY } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Residue } from "../molecule/residues.js";
import { length, minus } from "../math/vec3.js";
import { findPairs } from "../wasm/neighbours.js";
import { isAminoAcid, isNucleotide, templateName } from "./names.js";

/** The atoms that link two residues, and the longest such bond in Å: about 0.6 Å over the usual one. */
const LINKS = [
  { from: /^C$/, to: /^N$/, longest: 2.0, backbone: true },
  { from: /^O3['*]$/, to: /^P$/, longest: 2.2, backbone: true },
  { from: /^SG$/, to: /^SG$/, longest: 2.6, backbone: false },
];

export function separation(a: Atom, b: Atom): number {
  return length(minus(a.position, b.position));
}

/** Whether two atoms are ever present together. */
export function coexist(a: Atom, b: Atom): boolean {
  const { codes } = a.molecule.labelled.altLoc;
  return codes[a.index] === 0 || codes[b.index] === 0 || codes[a.index] === codes[b.index];
}

/** The peptide, phosphodiester and disulfide bonds among these residues, in linear time. */
export function findLinks(residues: readonly Residue[]): [from: Atom, to: Atom, backbone: boolean][] {
  const all = residues.flatMap((residue) => residue.atoms.map((atom) => ({ atom, name: atom.name })));
  return LINKS.flatMap(({ from, to, longest, backbone }) => {
    const ends = all.filter(
      ({ atom, name }) => (from.test(name) || to.test(name)) && (backbone || !atom.residue.atom("HG")),
    );
    if (ends.length < 2) return [];
    const pairs = findPairs(
      Float64Array.from(ends.flatMap(({ atom }) => atom.position)),
      new Float64Array(ends.length).fill(longest / 2),
      { basis: IDENTITY, periodic: 0 },
    );
    const links: [Atom, Atom, boolean][] = [];
    for (let at = 0; at < pairs.length; at += 5) {
      const pair = [ends[pairs[at]], ends[pairs[at + 1]]];
      const [a, b] = from.test(pair[0].name) ? pair : pair.reverse();
      const [first, second] = [a.atom.residue, b.atom.residue];
      const samePlace =
        first.chain === second.chain &&
        first.number === second.number &&
        first.insertionCode === second.insertionCode;
      if (
        from.test(a.name) &&
        to.test(b.name) &&
        !samePlace &&
        coexist(a.atom, b.atom) &&
        (!backbone || first.chain === second.chain)
      ) {
        links.push([a.atom, b.atom, backbone]);
      }
    }
    return links;
  });
}

/** The amino acids and nucleotides whose backbone does not go on to a later residue. */
export function chainEnds({ residues }: Molecule): Residue[] {
  const links = findLinks(residues).filter(([from, to, backbone]) => backbone && to.index > from.index);
  const [continued, reached] = [
    new Set(links.map(([from]) => from.residue)),
    new Set(links.map(([, to]) => to.residue)),
  ];
  // A cap, or a modified residue, is part of the polymer if the backbone reaches it.
  const inPolymer = (residue: Residue) =>
    isAminoAcid(templateName(residue.name)) ||
    isNucleotide(templateName(residue.name)) ||
    reached.has(residue);
  return residues.filter((residue) => !continued.has(residue) && inPolymer(residue));
}
