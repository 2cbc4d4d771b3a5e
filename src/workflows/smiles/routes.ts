// The routes to try for a reaction. Each is an atom mapping and a conformation in which the changing bonds are half made.
// Both ends are built from that conformation, so that their reacting atoms face each other.
import { type Graph, type Partners, mapAtoms, mappingKey } from "../../ends/atom-mapping.js";
import { withHydrogens } from "../../ends/match-bonds.js";
import { InputError } from "../../errors.js";
import { noise } from "../../math/random.js";
import { boundsOf } from "./bounds.js";
import { type Embedding, distinct, embed, settle } from "./embed.js";
import { type Side, type Stereo, graphOf, partOf, signIn, stereoSites } from "./side.js";

/** Its own positions are those with the bonds half made. */
export interface CandidateRoute extends Embedding {
  /** Both in the reactants' order of atoms. */
  sides: Side[];
  ends: Float64Array[];
  /** Whether it is far more strained than the best of its mapping. */
  strained?: boolean;
}

/** Mappings with this many more changes than the least are tried if there is cause. */
const SLACK = 2;
/** Of each count of changes, this many distinct mappings are embedded. */
const MAX_MAPPINGS = 10;
/** The embeddings that a count of changes gets in all, and that each of its mappings gets at least. */
const EMBEDDINGS = { all: 40, each: 8 };
const MAX_SYMMETRIES = 200;
const STRAINED = { factor: 1.5, margin: 0.5 };
/** How many more are tried, as a multiple, to meet the stated stereochemistry. */
const PERSISTENCE = 6;

/**
 * A side with a sense chosen at random for each site that the reaction makes or unmakes, unless it is stated. The least
 * strain alone would miss some routes, such as a disrotatory closure.
 */
function withRandomFaces(side: Side, other: Side, chance: Float64Array): Side {
  const key = ({ atoms, kind }: Omit<Stereo, "sign">) =>
    `${kind} ${(kind === "bond" ? atoms.slice(1, 3) : [...atoms]).sort()}`;
  const settled = new Set([...side.stereo, ...stereoSites(other)].map(key));
  const open = stereoSites(side).filter((site) => !settled.has(key(site)));
  return {
    ...side,
    stereo: [...side.stereo, ...open.map((site, k) => ({ ...site, sign: chance[k] < 0 ? -1 : 1 }))],
  };
}

function embedRoute(
  [reactants, products]: Side[],
  mapping: Partners,
  seed: number,
): CandidateRoute | undefined {
  const count = reactants.atoms.length;
  const chance = noise(count * count, seed);
  const order = withHydrogens(
    graphOf(reactants),
    graphOf(products),
    mapping,
    (i, j) => chance[i * count + j],
  );
  const sides = [reactants, partOf(products, order)];
  const halfway = (pair: Side[]) => pair.flatMap((side, end) => boundsOf(side, pair[1 - end], true));
  const varied =
    seed % 2 === 0
      ? sides
      : sides.map((side, end) => withRandomFaces(side, sides[1 - end], noise(2 * count, seed + end + 1)));
  const { positions, strain } = embed(halfway(varied), count, seed);
  const keeps = (end: number, found: Embedding) =>
    sides[end].stereo.every((one) => signIn(found.positions, one) === one.sign);
  const ends = varied.map((side, end) => {
    const bounds = boundsOf(side, sides[1 - end]);
    const near = settle(bounds, positions);
    return keeps(end, near) ? near : settle(bounds, positions, seed);
  });
  const kept = ends.every((found, end) => keeps(end, found));
  return kept
    ? {
        sides,
        positions,
        ends: ends.map((end) => end.positions),
        strain: strain + ends[0].strain + ends[1].strain,
      }
    : undefined;
}

/** Each mapping's least strained conformation, then each one's second, and so on; the much strained ones last. */
function routesFor(sides: Side[], mappings: Partners[], seed: number, least: number): CandidateRoute[] {
  const wanted = Math.max(EMBEDDINGS.each, Math.ceil(Math.max(least, EMBEDDINGS.all) / mappings.length));
  const lists = mappings.map((mapping) => {
    const routes: CandidateRoute[] = [];
    for (let k = 0; k < PERSISTENCE * wanted && routes.length < wanted; k++)
      routes.push(...[embedRoute(sides, mapping, (Math.imul(seed, 1_000_003) + k) | 0) ?? []].flat());
    return distinct(routes);
  });
  const ranked = lists.flatMap((list) =>
    list.map((route, rank) => ({
      ...route,
      rank,
      strained: route.strain > STRAINED.factor * list[0].strain + STRAINED.margin,
    })),
  );
  return ranked.sort(
    (a, b) => Number(a.strained) - Number(b.strained) || a.rank - b.rank || a.strain - b.strain,
  );
}

/** Whether one structure has the stereochemistry of both sides, under a mapping that changes no bond. */
function agree([reactants, products]: Side[], mapping: Partners): boolean {
  const { stereo } = partOf(
    products,
    withHydrogens(graphOf(reactants), graphOf(products), mapping, () => 0),
  );
  const { positions } = embed(boundsOf(reactants), reactants.atoms.length, 0);
  return stereo.every((one) => signIn(positions, one) === one.sign);
}

export interface Routes {
  /** Of the mappings with the fewest changes, of which there are `tied`. */
  fewest: CandidateRoute[];
  tied: number;
  /** Of those with two changes more. */
  others(): CandidateRoute[];
  /** False if the mapping reached its limit of time. */
  proven: boolean;
}

/** @param least How many embeddings to make, if more than usual. @throws InputError if the sides are the same. */
export function routesOf(sides: Side[], seed: number, least = 0): Routes {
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
  const distinctOf = (all: typeof found) =>
    [...new Map(all.map(({ partners }) => [mappingKey(first, second, partners), partners])).values()].slice(
      0,
      MAX_MAPPINGS,
    );
  const mappings = distinctOf(found);
  const more = () =>
    unchanged || !proven ? [] : mapAtoms(first, second, SLACK).found.filter((one) => one.changes > changes);
  return {
    fewest: routesFor(sides, mappings, seed, least),
    tied: mappings.length,
    others: () => routesFor(sides, distinctOf(more()), seed, 0),
    proven,
  };
}
