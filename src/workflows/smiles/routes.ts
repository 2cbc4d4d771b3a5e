// The routes to try for one atom mapping. Each is a conformation in which the changing bonds are half made. Both ends
// are built from that conformation, so that their reacting atoms face each other.
import { noise } from "../../math/random.js";
import { boundsOf } from "./bounds.js";
import { type Embedding, distinct, embed, settle } from "./embed.js";
import { type Side, canonicalSides, placesIn, positionsOf, signIn, siteKey, stereoSites } from "./side.js";
import { ROUTE_SEARCH } from "./tuning.js";

export interface CandidateRoute {
  /** Both in the reactants' order of atoms. */
  sides: Side[];
  ends: Float64Array[];
  /** What the bounds cost, halfway and at both ends. */
  strain: number;
  /** Whether that is far more than for the best of its mapping. */
  strained: boolean;
}

/**
 * A side with a sense chosen at random for each site that the reaction makes or unmakes, unless it is stated. The least
 * strain alone would miss some routes, such as a disrotatory closure.
 */
function withRandomFaces(side: Side, other: Side, chance: Float64Array): Side {
  const settled = new Set([...side.stereo, ...stereoSites(other)].map(siteKey));
  const open = stereoSites(side).filter((site) => !settled.has(siteKey(site)));
  return {
    ...side,
    stereo: [...side.stereo, ...open.map((site, k) => ({ ...site, sign: chance[k] < 0 ? -1 : 1 }))],
  };
}

function embedRoute(sides: Side[], seed: number): (Embedding & { ends: Float64Array[] }) | undefined {
  const count = sides[0].atoms.length;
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
        positions,
        ends: ends.map((end) => end.positions),
        strain: strain + ends[0].strain + ends[1].strain,
      }
    : undefined;
}

/**
 * The distinct routes of a mapping, the least strained first. They are embedded in a canonical order and direction, so
 * every spelling of a reaction, and its reverse, gets the same ones.
 * @param least How many to embed, if more than usual.
 */
export function routesOf(sides: Side[], seed: number, least = 0): CandidateRoute[] {
  const [forward, backward] = [sides, [...sides].reverse()].map(canonicalSides);
  const canonical = backward.key < forward.key ? backward : forward;
  const wanted = Math.max(least, ROUTE_SEARCH.embeddings);
  const found: (Embedding & { ends: Float64Array[] })[] = [];
  for (let k = 0; k < ROUTE_SEARCH.persistence * wanted && found.length < wanted; k++) {
    const embedded = embedRoute(canonical.sides, (Math.imul(seed, 1_000_003) + k) | 0);
    if (embedded) found.push(embedded);
  }
  const { factor, margin } = ROUTE_SEARCH.strained;
  return distinct(found).map(({ ends, strain }, _, [best]) => ({
    ...{ sides, strain, strained: strain > factor * best.strain + margin },
    ends: (canonical === forward ? ends : [...ends].reverse()).map((end) =>
      positionsOf(end, placesIn(canonical.order)),
    ),
  }));
}
