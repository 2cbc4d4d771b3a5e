import type { Pair } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { markSaddle } from "../../molecule/saddle-mark.js";
import type { RunSummary } from "../../runtime/job.js";
import type { Rates } from "../rates/rates.js";
import { type Chain, type ChainPoint, energySpanOf, topOf } from "./chain.js";
import { type Change, changeBetween } from "./describe.js";

/** With `temperature`, a step holds its own rates too. */
export interface MechanismStep extends Change, Partial<Rates> {
  /** Its minima and its saddle, among the frames. */
  startIndex: number;
  saddleIndex: number;
  endIndex: number;
  /** From those two minima, in eV. */
  barrier: number;
  reverseBarrier: number;
}

/** One frame of a mechanism. Its energies are in eV, from those of the first frame. */
export interface ProfilePoint {
  index: number;
  /** "separate" is molecules far apart, which stand where they fall together without a barrier. */
  kind: "minimum" | "saddle" | "separate";
  energy: number;
  /** With `temperature`, at the first one. */
  freeEnergy?: number;
  /** Of a minimum of molecules, with its stereochemistry. */
  smiles?: string;
}

/** With `temperature`, it holds the rates over the largest climb in free energy. */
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
  /** The largest climb from any minimum to a later saddle, in eV. It is what sets the rate. */
  energySpan: number;
  /** From the first frame to the last, in eV; and with `temperature`, the same in free energy. */
  reactionEnergy: number;
  reactionFreeEnergy?: number;
  /** Whether the ends are joined without any saddle. */
  barrierless: boolean;
  steps: MechanismStep[];
  /** The changes of bonds between two frames that no saddle parts. */
  barrierlessSteps: (Change & { startIndex: number; endIndex: number })[];
  profile: ProfilePoint[];
  /** The stereoisomer that the last frame is, if it is made of molecules. */
  productSmiles?: string;
  /** The other routes that join the ends, the lowest first. Each `barrier` is from the first frame, in eV. */
  rivals: { barrier: number; description: string }[];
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
  /** From the separate reactants to the separate products, each in its lowest conformer found; and the same in free energy. */
  separatedReactionEnergy?: number;
  separatedReactionFreeEnergy?: number;
  /** If the reactants fall together before the first step: what changes from them to the first frame. */
  association?: Change;
  /** How many mappings and conformations were tried. */
  attempts?: number;
}

/** How a mechanism's atoms and minima are named. */
export interface Naming {
  /** For each atom, the user's, or 0. */
  mapNumbers?: number[];
  smilesOf(molecule: Molecule): string | undefined;
}

function stepsOf(points: ChainPoint[], mapNumbers?: number[]): MechanismStep[] {
  return points.flatMap((top, index) => {
    if (top.kind !== "saddle") return [];
    const [before, after] = [points[index - 1], points[index + 1]];
    return {
      ...{ startIndex: index - 1, saddleIndex: index, endIndex: index + 1 },
      ...{ barrier: top.energy - before.energy, reverseBarrier: top.energy - after.energy },
      ...changeBetween(before.molecule, top.molecule, after.molecule, mapNumbers),
    };
  });
}

/** Puts a chain into numbers and words. */
export function mechanismOf(
  chain: Chain,
  { mapNumbers, smilesOf }: Naming,
): Omit<Mechanism, keyof RunSummary> {
  const { converged, message, points } = chain;
  const [first, last] = [points[0], points[points.length - 1]];
  const steps = stepsOf(points, mapNumbers);
  const energies = Float64Array.from(points, ({ energy }) => energy);
  const saddleEnergy = steps.length > 0 ? topOf(points) : Math.max(...energies);
  const pairsAcross = (after: ChainPoint["after"]) =>
    points.flatMap((point, k): Pair[] => (point.after === after ? [[k - 1, k]] : []));
  const gaps = pairsAcross("gap");
  const profile = points.map(({ molecule, energy, freeEnergy, kind }, index): ProfilePoint => ({
    ...{ index, kind: kind ?? "minimum", energy: energy - first.energy },
    ...(freeEnergy !== undefined &&
      first.freeEnergy !== undefined && { freeEnergy: freeEnergy - first.freeEnergy }),
    ...(kind !== "saddle" && { smiles: smilesOf(molecule) }),
  }));
  const framesOf = (list: ChainPoint[]) =>
    list.map(({ molecule, kind }) => (kind === "saddle" ? markSaddle(molecule) : molecule));
  return {
    converged,
    ...(message && { message }),
    ...{ saddleEnergy, barrier: saddleEnergy - first.energy, reverseBarrier: saddleEnergy - last.energy },
    saddleIndex: points.findIndex(
      ({ energy, kind }) => energy === saddleEnergy && (kind === "saddle" || steps.length === 0),
    ),
    ...{ energySpan: energySpanOf(points), reactionEnergy: last.energy - first.energy },
    reactionFreeEnergy: profile[profile.length - 1].freeEnergy,
    ...{
      barrierless: converged && steps.length === 0,
      steps,
      profile,
      productSmiles: profile[profile.length - 1].smiles,
    },
    barrierlessSteps: pairsAcross("slope").map(([startIndex, endIndex]) => ({
      ...{ startIndex, endIndex },
      ...changeBetween(points[startIndex].molecule, undefined, points[endIndex].molecule, mapNumbers),
    })),
    rivals: chain.rivals
      .filter((rival) => topOf(rival) > -Infinity)
      .map((rival) => ({
        barrier: topOf(rival) - first.energy,
        description: stepsOf(rival, mapNumbers)
          .map(({ description }) => description)
          .join(". Then it "),
      }))
      .sort((a, b) => a.barrier - b.barrier),
    ...{ frames: framesOf(points), energies, others: chain.others.map(framesOf) },
    ...(gaps.length > 0 && { gaps }),
  };
}
