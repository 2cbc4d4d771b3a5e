// The atom mappings that a reaction may follow, hydrogens included, and the relays through a molecule on both sides.
import { type Graph, type Partners, mapAtoms, mappingKey } from "../../ends/atom-mapping.js";
import { withHydrogens } from "../../ends/match-bonds.js";
import { InputError } from "../../errors.js";
import { moleculesIn } from "../../molecule/graph.js";
import { boundsOf } from "./bounds.js";
import { embed } from "./embed.js";
import { type Side, canonicalSides, graphOf, neighboursIn, partOf, signIn } from "./side.js";
import { ROUTE_SEARCH } from "./tuning.js";

/** N, O, S and the halogens, which give up a proton and take another. */
const RELAYING = [7, 8, 9, 16, 17, 35, 53];
const MAX_SYMMETRIES = 200;

export interface Mapping {
  /** Both in the reactants' order of atoms. */
  sides: Side[];
  /** How many molecules on both sides relay a proton in it. */
  relays: number;
}

export interface Mappings {
  /** Those that change the fewest bonds, and their relays. */
  likely: Mapping[];
  /** Those that change two bonds more. */
  lessLikely(): Mapping[];
  /** False if the search for them reached its limit of time. */
  proven: boolean;
}

/** The atoms whose bonds differ between two sides in one order of atoms. */
export function reactingAtoms(sides: Side[]): number[] {
  const [before, after] = sides.map(neighboursIn);
  return [...before.keys()].filter((atom) => `${before[atom]}` !== `${after[atom]}`);
}

function swapped(partners: Partners, ...pairs: number[][]): Partners {
  const copy = [...partners];
  for (const [i, j] of pairs) [copy[i], copy[j]] = [copy[j], copy[i]];
  return copy;
}

function sidesUnder([reactants, products]: Side[], partners: Partners): Side[] {
  return [reactants, partOf(products, partners)];
}

/** The plain hydrogens that move. */
function movingHydrogens(sides: Side[], partners: Partners): number[] {
  const { colours } = graphOf(sides[0]);
  return reactingAtoms(sidesUnder(sides, partners)).filter((atom) => colours[atom] === 1);
}

/** A mapping of the other atoms, completed in each way in which its moving hydrogens can go to their new places. */
function completions(sides: Side[], skeleton: Partners): Partners[] {
  let all = [withHydrogens(graphOf(sides[0]), graphOf(sides[1]), skeleton, () => 0)];
  const moving = movingHydrogens(sides, all[0]).slice(0, ROUTE_SEARCH.permutedHydrogens);
  moving.forEach(
    (atom, k) =>
      (all = all.flatMap((partners) =>
        moving.slice(0, k + 1).map((other) => swapped(partners, [atom, other])),
      )),
  );
  return all;
}

/**
 * The mappings in which one more idle molecule takes a moving hydrogen and gives its own. It may take it at the atom
 * that gives, as water does, or at a like atom two bonds away, as a carboxylic acid does.
 */
function relaysOf(sides: Side[], partners: Partners): Partners[] {
  const [{ colours, neighbours }, reacting] = [graphOf(sides[0]), reactingAtoms(sidesUnder(sides, partners))];
  const idle = moleculesIn(neighbours).filter((atoms) => !atoms.some((atom) => reacting.includes(atom)));
  const protons = idle
    .flat()
    .filter((atom) => colours[atom] === 1 && RELAYING.includes(sides[0].atoms[neighbours[atom][0]]?.number));
  return movingHydrogens(sides, partners).flatMap((moving) =>
    protons.flatMap((proton) => {
      const [giver] = neighbours[proton];
      const twins =
        neighbours[giver].length === 2 ? neighbours[giver].flatMap((centre) => neighbours[centre]) : [];
      const takers = twins.filter(
        (atom) => colours[atom] === colours[giver] && neighbours[atom].length === 1,
      );
      return [...takers, giver].map((taker) => swapped(partners, [moving, proton], [giver, taker]));
    }),
  );
}

/** One of each set that a symmetry turns into each other. */
function distinctOf(sides: Side[], all: Partners[]): Partners[] {
  const byKey = new Map(all.map((partners) => [canonicalSides(sidesUnder(sides, partners)).key, partners]));
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as Partners);
}

/** Of the mappings that change the same bonds, the one that changes the fewest bond orders and charges. */
function representatives(sides: Side[], found: { partners: Partners }[]): Partners[] {
  const [first, second] = sides.map(graphOf);
  const orders = new Map(
    sides[1].bonds.flatMap(([i, j, order]) =>
      [`${i} ${j}`, `${j} ${i}`].map((pair) => [pair, order] as const),
    ),
  );
  const best = new Map<number, { partners: Partners; changes: number }>();
  for (const { partners } of found) {
    const changes =
      sides[0].bonds.filter(
        ([i, j, order]) => (orders.get(`${partners[i]} ${partners[j]}`) ?? order) !== order,
      ).length +
      partners.filter((j, i) => j >= 0 && sides[0].atoms[i].charge !== sides[1].atoms[j].charge).length;
    const key = mappingKey(first, second, partners);
    if (changes < (best.get(key)?.changes ?? Infinity)) best.set(key, { partners, changes });
  }
  const skeletons = [...best.values()]
    .sort((a, b) => a.changes - b.changes)
    .slice(0, ROUTE_SEARCH.maxMappings);
  return distinctOf(
    sides,
    skeletons.flatMap(({ partners }) => completions(sides, partners)),
  ).slice(0, ROUTE_SEARCH.maxMappings);
}

/** Whether one structure has the stereochemistry of both sides, under a mapping that changes no bond. */
function agree(sides: Side[], skeleton: Partners): boolean {
  const [reactants, { stereo }] = sidesUnder(sides, completions(sides, skeleton)[0]);
  const { positions } = embed(boundsOf(reactants), reactants.atoms.length, 0);
  return stereo.every((one) => signIn(positions, one) === one.sign);
}

/** @throws InputError if the sides are the same. */
export function mappingsOf(sides: Side[]): Mappings {
  const [first, second] = sides.map(graphOf);
  const { found, proven } = mapAtoms(first, second);
  const [{ changes }] = found;
  const paired = ({ colours, neighbours }: Graph) =>
    neighbours.filter((list, atom) => colours[atom] === 1 && colours[list[0]] === 1).length;
  const unchanged = changes === 0 && paired(first) === paired(second);
  if (
    unchanged &&
    (sides.some(({ stereo }) => stereo.length === 0) ||
      found.slice(0, MAX_SYMMETRIES).some(({ partners }) => agree(sides, partners)))
  ) {
    throw new InputError(
      "Both sides are the same molecules, so there is no reaction. For an exchange of like atoms, give them map numbers, as in [Cl-:1].C[Cl:2]>>[Cl:1]C.[Cl-:2].",
    );
  }
  const byRelays = [representatives(sides, found)];
  while (byRelays.length <= ROUTE_SEARCH.maxRelays) {
    const relayed = byRelays[byRelays.length - 1].flatMap((partners) => relaysOf(sides, partners));
    byRelays.push(distinctOf(sides, relayed).slice(0, ROUTE_SEARCH.maxMappings));
  }
  const more = () =>
    unchanged || !proven ? [] : mapAtoms(first, second, 2).found.filter((one) => one.changes > changes);
  return {
    likely: byRelays.flatMap((list, relays) =>
      list.map((partners) => ({ sides: sidesUnder(sides, partners), relays })),
    ),
    lessLikely: () =>
      representatives(sides, more()).map((partners) => ({ sides: sidesUnder(sides, partners), relays: 0 })),
    proven,
  };
}
