import { Curve } from "../../../coordinates/curve.js";
import { InputError, PotentialError } from "../../../errors.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import { pathOf } from "../../barrier/barrier-path.js";
import { convergePath, exactBand } from "../../barrier/full-path.js";
import { BarrierSearch } from "../../barrier/search.js";
import { InitialGuess } from "./initial-guess.js";

/** The nodes of a starting path, and the force across the minimum-energy path that is small enough, in eV/Å. */
const NODES = 13;
const TOLERANCE = 0.01;
const MAX_SWEEPS = 40;

/** The paths along which trajectories are first guessed: that of minimum energy, and the straight line. */
export class StartingPaths {
  private readonly kept;
  private readonly state;

  constructor(private readonly job: Job) {
    this.state = job.solverState.record("search", { saddle: NaN });
    this.kept = job.solverState.arrays("search", ["path", "line"]);
  }

  /** The energy of the saddle, if one was looked for and found. */
  get saddleEnergy(): number | undefined {
    return Number.isNaN(this.state.saddle) ? undefined : this.state.saddle;
  }

  /** Runs a stage in which the potential may fail, as long as there is another path to go on with. */
  async *tolerantly(stage: Solver): Solver {
    try {
      for await (const step of stage) yield { ...step, unsaved: true };
    } catch (error) {
      if (!(error instanceof PotentialError) || this.kept.path.length + this.kept.line.length === 0)
        throw error;
    }
  }

  async *find(): Solver {
    const { job, kept } = this;
    const line = new Curve(job.space, NODES).straighten(job.ends);
    const search = new BarrierSearch(job, TOLERANCE / 10);
    try {
      await job.evaluator.evaluate(line);
      kept.line = line.all.toArray();
    } catch (error) {
      if (!(error instanceof PotentialError)) throw error;
    }
    yield* this.tolerantly(search.run(NODES));
    if (!search.best) return;
    const { curve, top, mode } = pathOf(job, search.best, NODES);
    if (mode) {
      const band = exactBand(job.evaluator, search.modelHessian, curve, TOLERANCE);
      yield* this.tolerantly(convergePath(band, top, TOLERANCE, MAX_SWEEPS));
      this.state.saddle = curve.energies.data[top];
    }
    kept.path = curve.all.toArray();
  }

  /** @throws InputError if the potential failed on both. */
  guesses(): InitialGuess[] {
    const { space } = this.job;
    const found = [this.kept.path, this.kept.line].filter((all) => all.length > 0);
    if (found.length > 0)
      return found.map((all) => new InitialGuess(new Curve(space, NODES, space.arena.copyOf(all))));
    throw new InputError(
      "The straight line makes atoms collide, and no way round was found. Check that the atoms are in one order in both ends.",
    );
  }
}
