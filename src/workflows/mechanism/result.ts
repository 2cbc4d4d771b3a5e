import { separationOf } from "../../ends/compare.js";
import { superpose } from "../../geometry/superpose.js";
import { type Pair, bondsGained, neighboursOf } from "../../molecule/bonding.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { selectAtoms } from "../../molecule/select.js";
import type { Job, RunSummary } from "../../runtime/job.js";
import type { Rates } from "../rates/rates.js";
import type { Stationary } from "./identity.js";
import { type Leg, type Network, isLink } from "./network.js";

/** With `temperature`, a step holds its own rates too. */
export interface MechanismStep extends Partial<Rates> {
  /** Its minima and its saddle, among the frames. */
  startIndex: number;
  saddleIndex: number;
  endIndex: number;
  /** From those two minima, in eV. */
  barrier: number;
  reverseBarrier: number;
  /** Pairs of atoms, by index. */
  formed: Pair[];
  broken: Pair[];
}

/** With `temperature`, it holds the rates from the start over the saddle of highest free energy. */
export interface Mechanism extends RunSummary, Partial<Rates> {
  /** Whether a chain joins the ends, each saddle with one negative curvature and each link shown by descent. */
  converged: boolean;
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** That of the highest saddle, or of the highest frame if there is none, in eV. Under a pressure, all are enthalpies. */
  saddleEnergy: number;
  /** From the relaxed start and the relaxed end to it, in eV. */
  barrier: number;
  reverseBarrier: number;
  saddleIndex: number;
  steps: MechanismStep[];
  /** Minima and saddles from the start to the end. Two minima in a row are conformers of one species, or a gap. */
  frames: Molecule[];
  energies: Float64Array;
  /** If it did not converge, the pairs of frames that nothing joins. */
  gaps?: Pair[];
  /** Each saddle that was found but is not in the chain, between its two minima. */
  others: Molecule[][];
  /** Only from a SMILES, which is given back. `barrier` is then from the lowest conformer of the reactants that was found. */
  smiles?: string;
  /** From the separate reactant molecules, each in its lowest conformer found, in eV. */
  separatedBarrier?: number;
  /** With `temperature`: the same in free energy, at the first one, with each molecule a gas at 101,325 Pa. */
  separatedFreeEnergyBarrier?: number;
  /** How many mappings and conformations were tried. */
  attempts?: number;
}

/** Two minima in a row are shown as one frame if they are this close, in Å and in eV. */
const ONE_FRAME = { distance: 0.1, energy: 1e-3 };

/**
 * Turns a chain through the network into frames, each superposed on the one before it.
 * @param drawn Whether the ends were only drawn, so that the chain's own first and last minima take their place.
 */
export function describeChain(
  job: Job,
  network: Network,
  legs: Leg[],
  drawn: boolean,
): Omit<Mechanism, keyof RunSummary | "converged"> {
  const { identity, minima } = network;
  const free = isMolecular(job.space.template) && identity.rigid;
  const [start, end] = [legs[0], legs.at(-1)].map((leg, k) =>
    drawn && leg && isLink(leg.edge) ? leg.edge.feet[k ? 1 - leg.from : leg.from] : minima[k],
  );
  const points = [start];
  const [steps, gaps]: [MechanismStep[], Pair[]] = [[], []];

  /** Appends some structures, the first of which is the last one's minimum or, across a gap, another. Returns its index. */
  const append = (given: Stationary[], acrossGap = false) => {
    const last = points[points.length - 1];
    const order = acrossGap ? undefined : identity.orderOf?.(given[0].molecule, last.molecule);
    let previous = last.molecule;
    const placed = given.map(({ molecule, energy }) => {
      const sorted = order ? selectAtoms(molecule, [order]) : molecule;
      return { molecule: (previous = free ? superpose(sorted, previous) : sorted), energy };
    });
    const twin =
      Math.abs(placed[0].energy - last.energy) < ONE_FRAME.energy &&
      separationOf(placed[0].molecule, last.molecule, job.space, identity.rigid) < ONE_FRAME.distance;
    const merged = !acrossGap && (twin || identity.kind !== "species");
    return points.push(...placed.slice(Number(merged))) - placed.length;
  };

  for (const { edge, from } of legs) {
    if (!isLink(edge)) {
      const index = append([minima[edge.ends[1 - from]]], true);
      gaps.push([index - 1, index]);
      continue;
    }
    const startIndex = append([edge.feet[from], edge.saddle, edge.feet[1 - from]]);
    const [before, top, after] = points.slice(startIndex);
    const [was, is] = [before, after].map(({ molecule }) => neighboursOf(molecule));
    steps.push({
      ...{ startIndex, saddleIndex: startIndex + 1, endIndex: startIndex + 2 },
      ...{ barrier: top.energy - before.energy, reverseBarrier: top.energy - after.energy },
      ...{ formed: bondsGained(was, is), broken: bondsGained(is, was) },
    });
  }
  append([end]);
  const energies = Float64Array.from(points, ({ energy }) => energy);
  const candidates = steps.length > 0 ? steps.map(({ saddleIndex }) => saddleIndex) : [...energies.keys()];
  const saddleIndex = candidates.reduce((best, index) => (energies[index] > energies[best] ? index : best));
  const saddleEnergy = energies[saddleIndex];
  const used = new Set(legs.map(({ edge }) => edge));
  return {
    ...{
      saddleEnergy,
      barrier: saddleEnergy - start.energy,
      reverseBarrier: saddleEnergy - end.energy,
    },
    ...{ saddleIndex, steps, frames: points.map(({ molecule }) => molecule), energies },
    ...(gaps.length > 0 && { gaps }),
    others: network.links
      .filter((link) => !used.has(link))
      .map(({ feet, saddle }) => [feet[0], saddle, feet[1]].map(({ molecule }) => molecule)),
  };
}

/** A mechanism with a conformer put before its first frame. */
export function startingAt(mechanism: Mechanism, { molecule, energy }: Stationary): Mechanism {
  return {
    ...mechanism,
    frames: [superpose(molecule, mechanism.frames[0]), ...mechanism.frames],
    energies: Float64Array.of(energy, ...mechanism.energies),
    barrier: mechanism.saddleEnergy - energy,
    saddleIndex: mechanism.saddleIndex + 1,
    steps: mechanism.steps.map((step) => ({
      ...step,
      startIndex: step.startIndex + 1,
      saddleIndex: step.saddleIndex + 1,
      endIndex: step.endIndex + 1,
    })),
  };
}
