// A mechanism as a list of minima and saddles, before it is put into numbers and words.
import { separationOf } from "../../ends/compare.js";
import { withLikeAtomsRelabelled } from "../../ends/relabel.js";
import { superpose } from "../../geometry/superpose.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { selectAtoms } from "../../molecule/select.js";
import type { Job } from "../../runtime/job.js";
import { type Leg, type Link, type Network, isLink } from "./network.js";

export interface ChainPoint<Structure = Molecule> {
  molecule: Structure;
  /** In eV; under a pressure, the enthalpy. */
  energy: number;
  /** "separate" is molecules far apart, whose energy is the sum of their own. Default: a minimum. */
  kind?: "saddle" | "separate";
  /** What lies between the minimum before it and this one: nothing that was found, or a path without a barrier. Default: a change of conformer. */
  after?: "gap" | "slope";
  /** At the first temperature, if there is one. */
  freeEnergy?: number;
}

/** Each saddle stands between the two minima that its descents end in. */
export interface Chain<Structure = Molecule> {
  converged: boolean;
  message?: string;
  points: ChainPoint<Structure>[];
  /** If the products fall back without a barrier, about the energy that they have apart. */
  climbsTo?: number;
  /** Each saddle that was found and is not in the chain, between its two minima. */
  others: ChainPoint<Structure>[][];
  /** Other chains that join the same ends. */
  rivals: ChainPoint<Structure>[][];
  warnings: string[];
}

/** Two minima in a row are shown as one frame if they are this close, in Å and in eV. */
const ONE_FRAME = { distance: 0.1, energy: 1e-3 };

/** The same chain with each structure replaced. */
export function mapStructures<From, To>(chain: Chain<From>, convert: (structure: From) => To): Chain<To> {
  const converted = (points: ChainPoint<From>[]) =>
    points.map((point) => ({ ...point, molecule: convert(point.molecule) }));
  return {
    ...chain,
    points: converted(chain.points),
    others: chain.others.map(converted),
    rivals: chain.rivals.map(converted),
  };
}

/** The energy of the highest saddle, or −Infinity if there is none. */
export function topOf(points: ChainPoint[]): number {
  return Math.max(...points.map(({ kind, energy }) => (kind === "saddle" ? energy : -Infinity)));
}

/**
 * The energy span (Kozuch and Shaik, Acc. Chem. Res. 44, 101): the two points of the largest climb from a minimum to a
 * later point that `isTop` accepts. Undefined if there is no such pair.
 */
export function largestClimb(
  levels: number[],
  isTop: (index: number) => boolean,
): [from: number, to: number] | undefined {
  let [lowest, best]: [number, [number, number] | undefined] = [0, undefined];
  for (let index = 1; index < levels.length; index++) {
    const isLarger = !best || levels[index] - levels[lowest] > levels[best[1]] - levels[best[0]];
    if (isTop(index) && isLarger) best = [lowest, index];
    if (!isTop(index) && levels[index] < levels[lowest]) lowest = index;
  }
  return best;
}

export function energySpanOf(points: ChainPoint[]): number {
  const energies = points.map(({ energy }) => energy);
  const isTop = (k: number) =>
    points[k].kind === "saddle" ||
    (points[k].after === "slope" && energies[k] > energies[k - 1]) ||
    (points[k + 1]?.after === "slope" && energies[k] > energies[k + 1]);
  const [from, to] = largestClimb(energies, isTop) ?? [0, 0];
  return energies[to] - energies[from];
}

/** The points of a link, from one of its two ends. */
export function pointsOfLink({ feet, saddle, barrierless }: Link, from = 0): ChainPoint[] {
  return barrierless
    ? [feet[from], { ...feet[1 - from], after: "slope" }]
    : [feet[from], { ...saddle, kind: "saddle" }, feet[1 - from]];
}

/**
 * Turns a path through the network into points, each superposed on the one before it.
 * @param drawn Whether the ends were only drawn, so that the chain's own first and last minima take their place.
 */
export function pointsAlong(
  job: Job,
  { identity, minima }: Network,
  legs: Leg[],
  drawn: boolean,
): ChainPoint[] {
  const free = isMolecular(job.space.template) && identity.rigid;
  const [start, end] = [legs[0], legs.at(-1)].map((leg, k) =>
    drawn && leg && isLink(leg.edge) ? leg.edge.feet[k ? 1 - leg.from : leg.from] : minima[k],
  );
  const points: ChainPoint[] = [start];

  /** Appends some points, the first of which is the last one's minimum or, across a gap, another. */
  const append = (given: ChainPoint[]) => {
    const [last, acrossGap] = [points[points.length - 1], given[0].after === "gap"];
    const order = acrossGap ? undefined : identity.orderOf?.(given[0].molecule, last.molecule);
    let previous = last.molecule;
    const placed = given.map((point) => {
      const sorted = order ? selectAtoms(point.molecule, [order]) : point.molecule;
      return { ...point, molecule: (previous = free ? superpose(sorted, previous) : sorted) };
    });
    const twin =
      Math.abs(placed[0].energy - last.energy) < ONE_FRAME.energy &&
      separationOf(placed[0].molecule, last.molecule, job.space, identity.rigid) < ONE_FRAME.distance;
    points.push(...placed.slice(Number(!acrossGap && (twin || identity.kind !== "species"))));
  };

  for (const { edge, from } of legs)
    append(isLink(edge) ? pointsOfLink(edge, from) : [{ ...minima[edge.ends[1 - from]], after: "gap" }]);
  append([end]);
  return points;
}

/** The points with a minimum of the same molecules put before the first, or after the last. */
export function withEnd(points: ChainPoint[], end: 0 | 1, minimum: ChainPoint): ChainPoint[] {
  const { molecule: next } = points[end * (points.length - 1)];
  const placed = {
    ...minimum,
    molecule: superpose(withLikeAtomsRelabelled(next, minimum.molecule, []), next),
  };
  return end ? [...points, placed] : [placed, ...points];
}
