// The normal modes of a result's minima and saddles, and the free energies that a rate needs of them.
import { sameValues } from "../../checks.js";
import { Point } from "../../coordinates/point.js";
import { isReaction } from "../../ends/compare.js";
import { withoutSpareModes } from "../../methods/saddle/spare-modes.js";
import { FAINT } from "../../methods/vibrations/constants.js";
import { isChiral, thermochemistry } from "../../methods/vibrations/thermochemistry.js";
import type { NormalModes } from "../../methods/vibrations/vibrations.js";
import { distanceIn, neighboursOf } from "../../molecule/bonding.js";
import { canonicalForm } from "../../molecule/graph.js";
import type { Molecule } from "../../molecule/molecule.js";
import { markSaddle } from "../../molecule/saddle-mark.js";
import { units } from "../../molecule/units.js";
import type { FreeEnergyModel } from "../../options/shared.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";

/** An imaginary mode up to this size, in cm⁻¹, that no push removes is a nearly free motion, and counts as real. */
const SOFT = 80;
/** Two conformers are congruent if their sorted distances agree within this, in Å. */
const CONGRUENT = 0.03;

export interface Vibrating extends NormalModes {
  spin?: number;
  /** How many like structures it stands for. It is 1 unless it is a gas. */
  copies: number;
  /** Whether a soft imaginary mode is counted as real. */
  flattened?: boolean;
}

/** Whether two minima are the same but for which atom is which, or mirror images. */
function areAlike(a: Molecule, b: Molecule): boolean {
  const kinds = Array.from(a.numbers, (number, atom) => `${number}/${a.masses[atom].toFixed(1)}`);
  if (isReaction(a, b)) {
    const graphOf = (one: Molecule) =>
      canonicalForm(
        kinds,
        neighboursOf(one).flatMap((list, i) =>
          list.filter((j) => j > i).map((j): [number, number, string] => [i, j, ""]),
        ),
      ).key;
    return graphOf(a) === graphOf(b);
  }
  const [first, second] = [a, b].map((one) =>
    kinds
      .flatMap((kind, i) =>
        kinds
          .slice(0, i)
          .map((other, j) => ({ pair: `${[kind, other].sort()}`, length: distanceIn(one, [i, j]) })),
      )
      .sort((p, q) => Number(p.pair > q.pair) - Number(p.pair < q.pair) || p.length - q.length),
  );
  return first.every(({ length }, k) => Math.abs(length - second[k].length) < CONGRUENT);
}

/**
 * The modes of an evaluated point, once it has lost its spare imaginary ones. A chiral structure stands for its mirror
 * image too (Fernández-Ramos et al., Theor. Chem. Acc. 118, 813).
 */
export async function* vibrate(
  job: Job,
  point: Point,
  isSaddle: boolean,
  tolerance: number,
): Solver<Vibrating> {
  const modes = yield* withoutSpareModes(job, point, { isSaddle, tolerance });
  const frequencies = modes.frequencies.map((frequency, k) => {
    if (k < Number(isSaddle)) return frequency < 0 ? Math.min(frequency, -FAINT) : frequency;
    return frequency > -SOFT && frequency <= -FAINT ? -frequency : frequency;
  });
  const copies = thermochemistry(modes).model === "ideal gas" && isChiral(modes.molecule) ? 2 : 1;
  const flattened = !sameValues(
    frequencies.subarray(Number(isSaddle)),
    modes.frequencies.subarray(Number(isSaddle)),
  );
  if (isSaddle) markSaddle(modes.molecule);
  return { ...modes, ...job.electrons, frequencies, copies, flattened };
}

/**
 * The same for some frames, by index. A saddle between two like minima counts twice, since a crossing in either
 * direction is then a reaction.
 * @param indices In the order of the path, so that each saddle stands between its minima.
 */
export async function* vibrateFrames(
  job: Job,
  frames: Molecule[],
  indices: number[],
  saddles: number[],
  tolerance: number,
): Solver<Map<number, Vibrating>> {
  const found = new Map<number, Vibrating>();
  const point = new Point(job.space);
  for (const index of indices) {
    job.space.encode(point.guessFrom().x, frames[index]);
    await job.evaluator.evaluateOne(point);
    found.set(index, yield* vibrate(job, point, saddles.includes(index), tolerance));
  }
  for (const index of saddles) {
    const [before, top, after] = [-1, 0, 1].map((offset) =>
      found.get(indices[indices.indexOf(index) + offset]),
    );
    if (
      before &&
      top &&
      after &&
      thermochemistry(top).model === "ideal gas" &&
      areAlike(before.molecule, after.molecule)
    )
      top.copies *= 2;
  }
  return found;
}

/** In eV, of all its copies together. */
export function freeEnergyOf(one: Vibrating, temperature: number, model: FreeEnergyModel): number {
  return (
    thermochemistry(one, { ...model, temperature }).freeEnergy - units.kB * temperature * Math.log(one.copies)
  );
}

/** Why some frames are not the minima and saddles that they should be, if they are not. */
export function whyNoRate(found: Map<number, Vibrating> | undefined, saddles: number[]): string | undefined {
  if (!found) return "The budget of force calls ran out among the Hessians. Raise `maxForceCalls`.";
  for (const [index, { frequencies }] of found) {
    const imaginary = [...frequencies]
      .filter((frequency) => frequency <= -FAINT)
      .map((frequency) => `${(-frequency).toFixed(0)}i`);
    if (imaginary.length === Number(saddles.includes(index))) continue;
    const has =
      imaginary.length === 0
        ? "no imaginary frequency"
        : `the imaginary frequencies ${imaginary.join(", ")} cm⁻¹`;
    return `Frame ${index} should be a ${saddles.includes(index) ? "transition state" : "minimum"}, but has ${has}, and pushing along its modes did not mend that. Try a smaller \`tolerance\`.`;
  }
  return undefined;
}
