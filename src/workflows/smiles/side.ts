// One side of a reaction as plain data: its atoms, its bonds, and what is stated of its stereochemistry.
import { type Graph, mapAtoms } from "../../ends/atom-mapping.js";
import { withHydrogens } from "../../ends/match-bonds.js";
import { cross, dot, minus, pointAt } from "../../math/vec3.js";
import { type Pair, neighboursOf } from "../../molecule/bonding.js";
import { canonicalForm, classesOf, neighbourLists, ringSize } from "../../molecule/graph.js";
import type { Molecule } from "../../molecule/molecule.js";
import { usualValence } from "../../molecule/valence.js";

/** A smaller ring cannot hold a trans double bond. */
export const SMALLEST_TRANS_RING = 8;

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

/** The sites that tell a side from its stereoisomers, with the senses that they have in a structure. */
export function stereoIn(side: Side, positions: ArrayLike<number>): Stereo[] {
  const { neighbours } = graphOf(side);
  const classes = classesOf(
    side.atoms.map(({ number, isotope }) => number + 128 * isotope),
    neighbours,
  );
  const differ = (list: number[]) => new Set(list.map((atom) => classes[atom])).size === list.length;
  const stated = new Set(side.stereo.map(siteKey));
  const found = stereoSites(side).filter((site) => {
    const [, b, c] = site.atoms;
    if (stated.has(siteKey(site))) return false;
    if (site.kind === "centre") return differ(site.atoms);
    const groups = [neighbours[b].filter((k) => k !== c), neighbours[c].filter((k) => k !== b)];
    const isCumulated =
      side.bonds.filter(([i, j, order]) => order > 1.5 && [i, j].some((atom) => atom === b || atom === c))
        .length > 1;
    return !isCumulated && groups.every(differ) && ringSize(neighbours, b, c) >= SMALLEST_TRANS_RING;
  });
  return [...side.stereo, ...found].map((site) => ({ ...site, sign: signIn(positions, site) }));
}

/** Whether an atom is a hydrogen that a formula leaves out: a plain one, on one heavier atom. */
export function isImpliedHydrogen({ atoms }: Side, neighbours: number[][], atom: number): boolean {
  const { number, isotope, charge } = atoms[atom];
  return (
    number === 1 &&
    !isotope &&
    !charge &&
    neighbours[atom].length === 1 &&
    atoms[neighbours[atom][0]].number > 1
  );
}

/** The same for two descriptions of one centre or double bond. */
export function siteKey({ atoms, kind }: Omit<Stereo, "sign">): string {
  return `${kind} ${(kind === "bond" ? atoms.slice(1, 3) : [...atoms]).sort()}`;
}

/**
 * For each atom of a side, the atom of a structure that it is; undefined if the structure is not that side. Without stated
 * stereochemistry, like atoms may have changed places.
 */
export function atomsAs(molecule: Molecule, side: Side): number[] | undefined {
  if (isSide(molecule, side)) return [...side.atoms.keys()];
  const graph = graphOf(side);
  const own = { ...graph, neighbours: drawnBonds(molecule, side) };
  const degrees = ({ colours, neighbours }: Graph) =>
    `${neighbours.map((list, atom) => 10 * colours[atom] + list.length).sort()}`;
  const [same] =
    side.stereo.length === 0 && degrees(own) === degrees(graph) ? mapAtoms(graph, own, 0, 0).found : [];
  return same && withHydrogens(graph, own, same.partners, (i, j) => Number(i !== j));
}

/** For an order of some atoms, each atom's place in it. */
export function placesIn(order: number[]): number[] {
  const places: number[] = [];
  order.forEach((atom, place) => (places[atom] = place));
  return places;
}

export function positionsOf(positions: ArrayLike<number>, atoms: number[]): Float64Array {
  return Float64Array.from(atoms.flatMap((atom) => pointAt(positions, atom)));
}

/** Some sides in one order of atoms, put into an order that depends on their bonds alone, and not on how they were typed. */
export function canonicalSides(sides: Side[]): { sides: Side[]; order: number[]; key: string } {
  const orders = new Map<string, number[]>();
  sides.forEach(({ bonds }, k) => {
    for (const [i, j, order] of bonds) {
      const pair = `${Math.min(i, j)} ${Math.max(i, j)}`;
      orders.set(pair, Object.assign(orders.get(pair) ?? sides.map(() => 0), { [k]: order }));
    }
  });
  // The heaviest atoms come first.
  const colours = sides[0].atoms.map(
    ({ number, isotope }, atom) =>
      `${999 - number}/${isotope}/${sides.map(({ atoms }) => atoms[atom].charge)}`,
  );
  const { order, key } = canonicalForm(
    colours,
    [...orders].map(([pair, both]) => [...(pair.split(" ").map(Number) as Pair), `${both}`]),
  );
  const sorted = sides.map((side) => {
    const { atoms, bonds, stereo } = partOf(side, order);
    const rising = bonds.map(([i, j, bond]): Side["bonds"][0] => [Math.min(i, j), Math.max(i, j), bond]);
    return { atoms, stereo, bonds: rising.sort((p, q) => p[0] - q[0] || p[1] - q[1]) };
  });
  return { sides: sorted, order, key };
}
