// Sites of a crystal that exclude each other, of which one cell can hold only one.
import { rowTimes } from "../../math/mat3.js";
import type { Vec3 } from "../../math/vec3.js";
import { moleculesIn, neighbourLists } from "../../molecule/graph.js";
import { COVALENT_RADII } from "../../molecule/periodic-table.js";
import { FULLY_PERIODIC } from "../../molecule/cell.js";
import { findPairs } from "../../wasm/neighbours.js";
import type { Species } from "../element-label.js";
import { type Operation, imageOf } from "./symmetry.js";

export interface Site {
  species: Species;
  label: string;
  /** In fractions of the cell. */
  at: Vec3;
  occupancy: number;
  /** Whether its disorder group is negative. The core dictionary then has it disordered about a special position. */
  special: boolean;
  /** Those that give its images, if not all do. */
  operations?: Operation[];
}

/** Two atoms are bonded within the sum of their covalent radii and this, in Å. */
const BOND_MARGIN = 0.4;
/** No bond is shorter than this share of that sum. */
const SHORTEST_BOND = 0.65;

/** The pairs of different sites that are closer than the sum of their reaches, at any periodic image. */
function closePairs(sites: Site[], cell: number[], reachOf: (radius: number) => number): number[][] {
  const found = findPairs(
    Float64Array.from(sites.flatMap(({ at }) => rowTimes(at, cell))),
    Float64Array.from(sites, ({ species }) => reachOf(COVALENT_RADII[species.number])),
    { basis: cell, periodic: FULLY_PERIODIC },
  );
  const pairs = Array.from({ length: found.length / 5 }, (_, k) => [found[5 * k], found[5 * k + 1]]);
  return pairs.filter(([first, second]) => first !== second);
}

/** Of the images of a fragment that is disordered about a special position, keeps the first of each set that overlap. */
export function chooseImages(
  sites: Site[],
  operations: Operation[],
  cell: number[],
  warn: (doubt: string) => void,
): void {
  const special = sites.filter((site) => site.special);
  if (special.length === 0) return;
  const { length: count } = special;
  const images = operations.flatMap((operation) =>
    special.map((site) => ({ ...site, at: imageOf(site.at, operation) })),
  );
  const touching = neighbourLists(
    images.length,
    closePairs(images, cell, (radius) => radius + BOND_MARGIN / 2),
  );
  const fragments = moleculesIn(
    touching.slice(0, count).map((list) => list.filter((other) => other < count)),
  );
  const kept = new Set<number>();
  for (const site of special) site.operations = [];
  operations.forEach((operation, k) => {
    for (const fragment of fragments) {
      const own = fragment.map((site) => k * count + site);
      if (own.some((image) => touching[image].some((other) => kept.has(other)))) {
        warn(
          "a part is disordered about a special position. Its overlapping images are alternatives, and only one of them is kept.",
        );
        continue;
      }
      for (const image of own) kept.add(image);
      for (const site of fragment) special[site].operations?.push(operation);
    }
  });
}

/** Warns of partly occupied sites that lie too close for both to be filled, although no disorder group says so. */
export function warnOfSplitSites(atoms: Site[], cell: number[], warn: (doubt: string) => void): void {
  const partial = atoms.filter(({ occupancy }) => occupancy < 0.999);
  const [pair] = partial.length > 1 ? closePairs(partial, cell, (radius) => SHORTEST_BOND * radius) : [];
  if (!pair) return;
  const [first, second] = pair.map((atom) => partial[atom].label);
  warn(
    `the partly occupied sites ${first} and ${second === first ? "its own image" : second} overlap, so they are alternatives, but both are kept. Remove one of each such pair before you compute.`,
  );
}
