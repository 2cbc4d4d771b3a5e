// The minima and saddles found so far, and the gaps that are yet to be searched.
import { centreOf, shifted } from "../../geometry/superpose.js";
import { rowsOfThree } from "../../math/mat3.js";
import { length } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { Identity, Stationary } from "./identity.js";
import { NETWORK_SEARCH } from "./tuning.js";

/** A saddle with the minima that its two descents end in. */
export interface Link {
  saddle: Stationary;
  mode: Float64Array;
  /** The two structures that the descents end in. */
  feet: Stationary[];
  /** The index of each of those among the network's minima. */
  ends: number[];
  /** Whether its negative curvatures have been counted. */
  counted: boolean;
  /** Set if a path joins the two feet without rising above the higher, which then stands in for the saddle. */
  barrierless?: boolean;
}

/** Two structures of different minima, brought next to each other. */
export interface Gap {
  molecules: Molecule[];
  ends: number[];
  cost: number;
}

/** A link or a gap, to be crossed from `ends[from]`. */
export interface Leg {
  edge: Link | Gap;
  from: number;
}

/** The distances of the atoms from their centre, in rising order. */
function shapeOf({ positions }: Molecule): number[] {
  return rowsOfThree(shifted(positions, centreOf(positions), -1))
    .map((point) => length(point))
    .sort((a, b) => a - b);
}

/** The start is minimum 0, and the end minimum 1. */
export class Network {
  readonly minima: Stationary[] = [];
  readonly links: Link[] = [];
  private readonly gaps: Gap[] = [];
  private readonly shapes: number[][] = [];
  /** How often each pair of minima has been searched between. */
  private readonly searches = new Map<string, number>();

  constructor(
    readonly identity: Identity,
    ends: Stationary[],
    private readonly endOf?: (molecule: Molecule) => number,
  ) {
    for (const end of ends) this.open(end);
    this.addGap(ends[0].molecule, 0, ends[1].molecule, 1);
  }

  private open(minimum: Stationary): number {
    if (this.identity.kind === "cluster") this.shapes.push(shapeOf(minimum.molecule));
    return this.minima.push(minimum) - 1;
  }

  private addGap(first: Molecule, i: number, second: Molecule, j: number): void {
    if (i === j) return;
    const { molecule, cost } = this.identity.face(second, first);
    this.gaps.push({ molecules: [first, molecule], ends: [i, j], cost });
  }

  /** The minima that a new one gets gaps to, besides those of the gap that it was found in. */
  private partnersOf(index: number): number[] {
    const all = this.minima.map((_, k) => k).filter((k) => k !== index);
    if (this.identity.kind !== "cluster") return all;
    const unlike = this.shapes.map((shape) =>
      shape.reduce((sum, r, k) => sum + (r - this.shapes[index][k]) ** 2, 0),
    );
    return all.sort((a, b) => unlike[a] - unlike[b]).slice(0, NETWORK_SEARCH.likeShapes);
  }

  /** Adds what one search of a gap has found. */
  add(found: Omit<Link, "ends" | "counted">[], searched: Gap): void {
    const met = searched.molecules.map((molecule, k) => ({ molecule, index: searched.ends[k] }));
    for (const link of found) {
      const ends = link.feet.map((foot) => {
        const end = this.identity.kind === "species" ? (this.endOf?.(foot.molecule) ?? -1) : -1;
        const known = end >= 0 ? end : this.minima.findIndex((minimum) => this.identity.same(foot, minimum));
        const index = known < 0 ? this.open(foot) : known;
        // A known minimum in another conformer, or with its atoms in another order, opens new gaps too.
        if (known < 0 || this.identity.kind !== "geometry")
          for (const other of met) this.addGap(other.molecule, other.index, foot.molecule, index);
        for (const other of known < 0 ? this.partnersOf(index) : [])
          if (!met.some((one) => one.index === other))
            this.addGap(foot.molecule, index, this.minima[other].molecule, other);
        met.push({ molecule: foot.molecule, index });
        return index;
      });
      this.links.push({ ...link, ends, counted: link.barrierless ?? false });
    }
  }

  /** Notes a search of a gap, and returns how many there were before it between those minima. */
  noteSearch({ ends }: Gap): number {
    const before = this.searchesOf(ends);
    this.searches.set(`${Math.min(...ends)} ${Math.max(...ends)}`, before + 1);
    return before;
  }

  private searchesOf([i, j]: number[]): number {
    return this.searches.get(`${Math.min(i, j)} ${Math.max(i, j)}`) ?? 0;
  }

  /** Dijkstra's cheapest path from the start to the end. */
  private cheapest(edges: [edge: Link | Gap, cost: number][]): Leg[] | undefined {
    const around = this.minima.map((): typeof edges => []);
    for (const entry of edges) for (const end of entry[0].ends) around[end].push(entry);
    const costs = this.minima.map((_, index) => (index === 0 ? 0 : Infinity));
    const arrivals: Leg[] = [];
    const open = new Set([0]);
    while (open.size > 0) {
      const at = [...open].reduce((best, index) => (costs[index] < costs[best] ? index : best));
      if (at === 1) break;
      open.delete(at);
      for (const [edge, cost] of around[at]) {
        const from = edge.ends.indexOf(at);
        const to = edge.ends[1 - from];
        if (!(costs[at] + cost < costs[to])) continue;
        [costs[to], arrivals[to]] = [costs[at] + cost, { edge, from }];
        open.add(to);
      }
    }
    if (!arrivals[1]) return undefined;
    const legs = [];
    for (let at = 1; at !== 0; at = legs[0].edge.ends[legs[0].from]) legs.unshift(arrivals[at]);
    return legs;
  }

  /** The chain of links whose highest saddle is lowest, and among those the shortest. */
  chain(): Leg[] | undefined {
    const sorted = [...this.links].sort((a, b) => a.saddle.energy - b.saddle.energy);
    const using = (count: number) =>
      this.cheapest(sorted.slice(0, count).map((link, rank) => [link, 1 + rank / sorted.length ** 2]));
    let [few, enough] = [0, sorted.length];
    if (!using(enough)) return undefined;
    while (enough - few > 1) {
      const middle = (few + enough) >> 1;
      if (using(middle)) enough = middle;
      else few = middle;
    }
    return using(enough);
  }

  /** The chain of links and gaps whose gaps cost least, among all that lies below the energy `ceiling`. Gaps that were given up count only if `spent`. */
  cheapestChain(ceiling: number, spent = false): Leg[] | undefined {
    const links = this.links.filter(({ saddle }) => saddle.energy < ceiling);
    const gaps = this.gaps.filter(
      ({ ends }) =>
        ends.every((end) => this.minima[end].energy < ceiling) &&
        (spent || this.searchesOf(ends) < NETWORK_SEARCH.retry.most),
    );
    return this.cheapest([
      ...links.map((link): [Link, number] => [link, 1e-9]),
      ...gaps.map((gap): [Gap, number] => [
        gap,
        gap.cost * (spent ? 1 : NETWORK_SEARCH.retry.factor ** this.searchesOf(gap.ends)),
      ]),
    ]);
  }
}

export function isLink(edge: Link | Gap): edge is Link {
  return "saddle" in edge;
}

/** The energy of a chain's highest saddle. */
export function highestSaddleOf(legs: Leg[]): number {
  return Math.max(...legs.map(({ edge }) => (isLink(edge) ? edge.saddle.energy : -Infinity)));
}
