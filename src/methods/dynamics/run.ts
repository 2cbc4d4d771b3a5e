import { doubles } from "../../checks.js";
import { checkConstraints } from "../../constraints/rows.js";
import { meetConstraints } from "../../constraints/shake.js";
import { InputError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { refuseOverlap } from "../../molecule/overlap.js";
import { units } from "../../molecule/units.js";
import { Job } from "../../runtime/job.js";
import { Manifold } from "../../coordinates/manifold.js";
import type { Solver } from "../../runtime/solver.js";
import { verletStepper } from "./verlet.js";
import { checkMolecule } from "../../molecule/check.js";
import { type Given } from "../../options/option.js";
import { DYNAMICS } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type DynamicsOptions = Given<typeof DYNAMICS>;

export interface Dynamics {
  /** With `energy` and `time_fs` in `info`, and `forces` and `momenta` in `columns`. */
  frames: Molecule[];
  /** Kinetic plus potential, of each frame, in eV. */
  totalEnergies: Float64Array;
  forceCalls: number;
  warnings: string[];
}

/** The most atoms × frames that a run may keep. */
const MAX_KEPT = 20_000_000;
/** Progress is reported, and the checkpoint may be written, after every so many steps. */
const STEPS_PER_REPORT = 10;

/**
 * Newton's motion by velocity Verlet, with RATTLE for the structure's constraints. Given the first frame of a
 * trajectory and its time step, it replays that trajectory.
 * @throws ConvergenceError if a constraint cannot be held, most often because the step is too long.
 */
export async function runDynamics(molecule: Molecule, given: DynamicsOptions): Promise<Dynamics> {
  const options = checkOptions(DYNAMICS, given, "runDynamics");
  checkConstraints(checkMolecule(molecule, "The structure"));
  const start = molecule.copy();
  const { timeStepFs: stepFs, steps, every } = options;
  if ((steps / every) * Math.max(start.atomCount, 20) > MAX_KEPT)
    throw new InputError(
      `Keeping ${Math.ceil(steps / every)} frames of ${start.atomCount} atoms is over the limit. Raise every.`,
    );
  if (start.frozen.every(Boolean))
    throw new InputError("Every atom is frozen, so nothing can move. Free some.");
  const momenta = doubles(
    options.momenta ?? start.columns.get("momenta")?.values ?? start.positions.map(() => 0),
    "momenta",
    start.positions.length,
  );
  meetConstraints(start);
  refuseOverlap(start, "The structure");
  return Job.run(
    { name: "dynamics", start, motion: undefined, settings: {}, forceCache: true },
    options,
    async (job) => {
      const { space, evaluator, ends, warnings } = job;
      const [state] = ends.image;
      const { arena, mass, inverseMass } = space;
      const [velocity, momentum] = [arena.vector(space.dimension), arena.vector(space.dimension)];
      space.selection.gather(momentum, arena.copyOf(momenta));
      velocity.multiply(inverseMass, momentum);
      const manifold = Manifold.of(space, true);
      manifold?.keepTangent(velocity, state.x);
      const advance = verletStepper(evaluator, state, velocity, stepFs * units.fs, manifold);
      const frames: Molecule[] = [];
      const totals: number[] = [];
      const keepFrame = (step: number) => {
        const frame = state.frame();
        frame.info.set("time_fs", step * stepFs);
        frame.columns.set("momenta", {
          type: "R",
          width: 3,
          values: space.spread(momentum.multiply(mass, velocity).data),
        });
        frames.push(frame);
        totals.push(state.energy + momentum.dot(velocity) / 2);
      };
      async function* integrate(): Solver {
        keepFrame(0);
        for (let step = 1; step <= steps; step++) {
          await advance();
          if (step % every === 0 || step === steps) keepFrame(step);
          if (step % STEPS_PER_REPORT === 0)
            yield { stage: "dynamics", residual: 1 - step / steps, curve: ends };
        }
      }
      await job.drain(integrate());
      return { frames, totalEnergies: Float64Array.from(totals), forceCalls: evaluator.calls, warnings };
    },
  );
}
