import { rounded } from "../../checks.js";
import type { Point } from "../../coordinates/point.js";
import { InputError } from "../../errors.js";
import { hasChemicalBonds } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { checkHessianSize, measureHessian, spectrumOf } from "../../optimize/hessian.js";
import { Job, type RunSummary } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { jobOn } from "../../runtime/start.js";
import { descendFrom } from "../saddle/descents.js";
import { type Refined, refine, searchFrom } from "../saddle/refine.js";
import { PHASE } from "../trajectory/resolution.js";
import { FAINT, HBAR, WAVENUMBER } from "../vibrations/constants.js";
import { type Outcome, type Passage, type Sample, outcomesOf, transmissionOf } from "./outcomes.js";
import { QUENCH, Swarm } from "./swarm.js";
import { type Given, decisiveValues } from "../../options/option.js";
import { SHOOT } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";
import { noise } from "../../math/random.js";

export type ShootingOptions = Given<typeof SHOOT>;

export interface Shooting extends RunSummary {
  /** Whether all the trajectories were run. If not, the rest is about those that were. */
  converged: boolean;
  message?: string;
  /** The minimum of each basin, with its `energy` in `info`. 0 and 1 lie below the saddle, and shots head for 1, the lower. */
  basins: Molecule[];
  /** Each pair of basins with its count, the commonest first. */
  outcomes: Outcome[];
  trajectories: Passage[];
  /** Frames of the first few, to be looked at. */
  samples: Sample[];
  /** The true rate over that of transition-state theory, and its standard error. */
  transmission: number;
  transmissionError: number;
  /** Each way. */
  timeFs: number;
}

/** By default a leg lasts this many times 1/ω of the unstable mode, and in a molecule at least this many fs. */
const DURATION = { foldings: 12, moleculeFs: 150 };
const MAX_STEPS = 1_000_000;
/** A saddle with a larger force, in eV/Å, is refined first; if that moves an atom further than this, in Å, it was none. */
const ROUGH = { force: 5e-3, moved: 0.3 };
/** How far a mode may displace a molecule's coordinate, in Å, before straight lines would stretch its bonds. */
const FARTHEST = 0.2;

/** The job's structure as a converged saddle, with its mass-weighted modes. */
async function* saddleOf(job: Job, refined: Refined) {
  const { space, evaluator, ends } = job;
  const refuse = (why: string) =>
    new InputError(
      `${space.template.name ?? "The structure"} is no transition state: ${why}. Get one from \`findBarrier\` or \`findSaddle\`, with the same potential.`,
    );
  if (ends.image[0].maxForce > ROUGH.force) {
    yield* refine(job, refined, QUENCH.positions, false);
    if (refined.outcome === "lost" || space.separation(refined.search.here.x, ends.point[0]) > ROUGH.moved)
      throw refuse(`it has a force of ${rounded(ends.image[0].maxForce, 2)} eV/Å, and no saddle is near`);
  }
  const { here } = refined.search;
  const spectrum = spectrumOf(yield* measureHessian(evaluator, here, ends), here, space.mass.toArray());
  const imaginary = spectrum.curvatures.filter(
    (square) => square < -(((FAINT * WAVENUMBER) / HBAR) ** 2),
  ).length;
  if (imaginary !== 1) throw refuse(`it has ${imaginary} imaginary frequencies, not one`);
  // An eigenvector has either sign. Fixing it by one direction keeps a seeded ensemble the same under any eigensolver.
  const arbitrary = noise(space.dimension, 8);
  const signOf = (mode: Float64Array) =>
    Math.sign(mode.reduce((sum, value, k) => sum + value * arbitrary[k], 0)) || 1;
  return {
    ...spectrum,
    modes: spectrum.modes.map((mode) => {
      const sign = signOf(mode);
      return mode.map((value) => sign * value);
    }),
  };
}

/**
 * A thermal ensemble of trajectories through a saddle: where they come from and go, and the transmission coefficient.
 * The result depends on the seed, and not on the workers.
 * @throws InputError for options that cannot be used or a structure that is no saddle, and PotentialError if the potential fails.
 */
export async function shootTrajectories(saddle: Molecule, given: ShootingOptions): Promise<Shooting> {
  const options = checkOptions(SHOOT, given, "shootTrajectories");
  const { temperature, count, seed, sampling } = options;
  let timeFs = options.timeFs ?? 0;
  const spec = jobOn("shoot", saddle, () => undefined, decisiveValues(SHOOT, { ...options, timeFs }));
  checkHessianSize(spec.start);
  const { script } = (options.workers ?? 1) > 1 ? await import("../../generated/shooting-script.js") : {};
  return Job.run({ ...spec, script }, options, async (job) => {
    const swarm = new Swarm(job);
    async function* run(): Solver {
      const refined = await searchFrom(job, QUENCH.positions);
      const spectrum = yield* saddleOf(job, refined);
      const {
        modelHessian,
        search: { here },
      } = refined;
      const { curvatures, modes } = spectrum;
      const [masses, molecular] = [job.space.mass.toArray(), hasChemicalBonds(spec.start)];
      timeFs ||= Math.max(
        DURATION.foldings / Math.sqrt(-curvatures[0]) / units.fs,
        molecular ? DURATION.moleculeFs : 0,
      );
      const fastest = Math.sqrt(Math.max(-2 * curvatures[0], ...curvatures));
      const steps = Math.ceil((timeFs * units.fs * fastest) / PHASE.integrated);
      if (steps > MAX_STEPS)
        throw new InputError(
          `${timeFs} fs would take ${steps} steps each way, and the limit is ${MAX_STEPS}. Give a shorter \`timeFs\`.`,
        );
      const feet: Point[] = [];
      for (const side of [-1, 1])
        feet.push(
          yield* descendFrom(job, modelHessian, here, modes[0], side, {
            tolerance: QUENCH.positions,
            shown: job.ends,
          }),
        );
      if (feet[1].energy > feet[0].energy + QUENCH.positions) {
        feet.reverse();
        modes[0] = modes[0].map((value) => -value);
      }
      const ensemble = {
        spectrum,
        masses,
        temperature,
        sampling,
        seed,
        farthest: molecular ? FARTHEST : Infinity,
      };
      job.resumeFromState();
      yield* swarm.run(here, feet, modelHessian, ensemble, count, steps, (timeFs * units.fs) / steps);
    }
    await job.drain(run());
    const trajectories = swarm.passages.slice(0, count);
    const outcomes = outcomesOf(trajectories);
    const converged = trajectories.length === count;
    return {
      converged,
      ...(!converged && {
        message: `The budget of force calls ran out after ${trajectories.length} of ${count} trajectories. Raise \`maxForceCalls\`.`,
      }),
      ...{
        basins: swarm.basins,
        outcomes,
        trajectories,
        samples: swarm.samples.slice(0, count),
        ...transmissionOf(outcomes),
        timeFs,
      },
      ...job.summary(),
    };
  });
}
