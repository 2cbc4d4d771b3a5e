// One side of a reaction as plain data: its atoms, its bonds, and what is stated of its stereochemistry.
import type { Graph } from "../../ends/atom-mapping.js";
import { cross, dot, minus, pointAt } from "../../math/vec3.js";
import { neighboursOf } from "../../molecule/bonding.js";
import { neighbourLists } from "../../molecule/graph.js";
import type { Molecule } from "../../molecule/molecule.js";
import { usualValence } from "../../molecule/valence.js";

export interface SideAtom {
  number: number;
  charge: number;
  /** The mass number, or 0. */
  isotope: number;
  /** The atom-map number, or 0. */
  map: number;
  /** The electrons that are in neither bonds nor lone pairs, and those of them that count towards the spin. */
  radicals: number;
  unpaired: number;
}

/**
 * Four atoms and a sign. Around a centre, it is that of the volume (b − a)·(c − a)×(d − a); across the double bond b=c
 * it is +1 if a and d are cis.
 */
export interface Stereo {
  kind: "centre" | "bond";
  atoms: number[];
  sign: number;
}

export interface Side {
  atoms: SideAtom[];
  /** An aromatic bond has the order 1.5. */
  bonds: [first: number, second: number, order: number][];
  stereo: Stereo[];
}

export function neighboursIn({ atoms, bonds }: Side): number[][] {
  return neighbourLists(atoms.length, bonds);
}

/** Atoms may stand for each other if they agree in element, isotope and map number. */
export function graphOf(side: Side): Graph {
  return {
    colours: side.atoms.map(({ number, isotope, map }) => number + 128 * (isotope + 1000 * map)),
    neighbours: neighboursIn(side),
  };
}

/** The part of a side that has these atoms, in this order. */
export function partOf({ atoms, bonds, stereo }: Side, order: number[]): Side {
  const places = atoms.map((_, atom) => order.indexOf(atom));
  return {
    atoms: order.map((atom) => atoms[atom]),
    bonds: bonds.flatMap(([i, j, bond]): Side["bonds"] =>
      places[i] < 0 ? [] : [[places[i], places[j], bond]],
    ),
    stereo: stereo.flatMap((one) =>
      places[one.atoms[0]] < 0 ? [] : { ...one, atoms: one.atoms.map((atom) => places[atom]) },
    ),
  };
}

export function signIn(positions: ArrayLike<number>, { kind, atoms }: Omit<Stereo, "sign">): number {
  const [a, b, c, d] = atoms.map((atom) => pointAt(positions, atom));
  const axis = minus(c, b);
  return Math.sign(
    kind === "centre"
      ? dot(minus(b, a), cross(minus(c, a), minus(d, a)))
      : dot(cross(axis, minus(a, b)), cross(axis, minus(d, c))),
  );
}

/** A structure's bonds, less those that a side would not draw: to the ion of a metal, and strong hydrogen bonds between its molecules. */
export function drawnBonds(molecule: Molecule, side: Side): number[][] {
  const [found, drawn] = [neighboursOf(molecule), neighboursIn(side)];
  const ion = (atom: number) =>
    drawn[atom].length === 0 && usualValence(molecule.numbers[atom]) === undefined;
  const bridges = (atom: number) =>
    molecule.numbers[atom] === 1 && found[atom].length === 2 && found[atom].includes(drawn[atom][0]);
  return found.map((list, i) =>
    list.filter((j) => drawn[i].includes(j) || ![i, j].some((atom) => ion(atom) || bridges(atom))),
  );
}

/** Whether a structure has just the side's bonds between the same atoms, and its stated stereochemistry. */
export function isSide(molecule: Molecule, side: Side): boolean {
  return (
    drawnBonds(molecule, side).join(";") === neighboursIn(side).join(";") &&
    side.stereo.every((one) => signIn(molecule.positions, one) === one.sign)
  );
}

/** Every atom with four neighbours, and every double bond with two sides, whether or not its neighbours differ. */
export function stereoSites(side: Side): Omit<Stereo, "sign">[] {
  const neighbours = neighboursIn(side);
  const centres = neighbours
    .filter((list) => list.length === 4)
    .map((atoms) => ({ kind: "centre" as const, atoms }));
  const bonds = side.bonds
    .filter(
      ([b, c, order]) =>
        order === 2 &&
        [b, c].every((end) => neighbours[end].length === (side.atoms[end].number === 7 ? 2 : 3)),
    )
    .map(([b, c]) => ({
      kind: "bond" as const,
      atoms: [neighbours[b].find((k) => k !== c), b, c, neighbours[c].find((k) => k !== b)] as number[],
    }));
  return [...centres, ...bonds];
}
