import { rounded } from "../../checks.js";
import type { Point } from "../../coordinates/point.js";
import { checkMolecule } from "../../molecule/check.js";
import type { Molecule } from "../../molecule/molecule.js";
import { type Spectrum, checkHessianSize, measureHessian, spectrumOf } from "../../optimize/hessian.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { jobOn } from "../../runtime/start.js";
import { FAINT, HBAR, WAVENUMBER } from "./constants.js";
import { JOB } from "../../options/shared.js";
import { type Given, checkOptions } from "../../options/option.js";

export type VibrationOptions = Given<typeof JOB>;

export interface NormalModes {
  /** With its `energy` in `info`, and its `forces` in `columns`. */
  molecule: Molecule;
  /** The potential energy, in eV. */
  energy: number;
  /** In eV/Å. */
  maxForce: number;
  /** In cm⁻¹ and rising order, negative if imaginary, without the rigid motions. */
  frequencies: Float64Array;
  /** Each one's Cartesian displacement, laid out as positions, with Σ mass·displacement² = 1. */
  modes: Float64Array[];
  /** Half the sum of the real frequencies, in eV. */
  zeroPointEnergy: number;
}

export interface Vibrations extends NormalModes, RunSummary {
  /** Whether the Hessian is whole. If not, there are no frequencies. */
  converged: boolean;
  message?: string;
}

/** A point with a larger force, in eV/Å, is not stationary. */
const STATIONARY = 0.02;

/** The energies of the modes that vibrate, in eV. */
export function quantaOf(frequencies: Float64Array): number[] {
  return [...frequencies]
    .filter((frequency) => frequency > -FAINT)
    .map((frequency) => Math.abs(frequency) * WAVENUMBER);
}

function describeModes(point: Point, { curvatures, modes }: Spectrum): NormalModes {
  const { space } = point;
  const frequencies = Float64Array.from(
    curvatures,
    (square) => (Math.sign(square) * HBAR * Math.sqrt(Math.abs(square))) / WAVENUMBER,
  );
  return {
    ...{ molecule: point.frame(), energy: point.energy, maxForce: point.maxForce, frequencies },
    modes: modes.map((mode) => space.spread(mode)),
    zeroPointEnergy: quantaOf(frequencies).reduce((sum, quantum) => sum + quantum / 2, 0),
  };
}

/** The normal modes at an evaluated point of a job whose cell is fixed. */
export function normalModesAt(job: Job, point: Point): Solver<NormalModes> {
  return job.solverState.scoped(async function* () {
    const hessian = yield* measureHessian(job.evaluator, point, job.ends);
    return describeModes(point, spectrumOf(hessian, point, job.space.mass.toArray()));
  });
}

/**
 * The harmonic frequencies and normal modes of the free atoms, from two force calls for each of their coordinates.
 * @throws InputError for a structure or options that cannot be used, and PotentialError if the potential fails.
 */
export async function vibrations(molecule: Molecule, given: VibrationOptions = {}): Promise<Vibrations> {
  const options = checkOptions(JOB, given, "vibrations");
  checkHessianSize(checkMolecule(molecule, "The structure"));
  return Job.run(
    jobOn("frequencies", molecule, () => undefined),
    options,
    async (job) => {
      const [point] = job.ends.image;
      if (point.maxForce > STATIONARY) {
        job.warnings.push(
          `${molecule.name ?? "The structure"} is not stationary: it has a force of ${rounded(point.maxForce, 2)} eV/Å, so its frequencies mean little. Use \`relax\` or \`findSaddle\` first, with the same potential.`,
        );
      }
      const modes = await job.drain(normalModesAt(job, point));
      const message = `The Hessian needs ${2 * job.space.dimension + 1} force calls. Raise \`maxForceCalls\`; with \`checkpoint\`, no call is repeated.`;
      return {
        converged: modes !== undefined,
        ...(modes ?? { message, ...describeModes(point, { curvatures: [], modes: [] }) }),
        ...job.summary(),
      };
    },
  );
}
