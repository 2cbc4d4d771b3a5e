// What the many jobs of one reaction share: the potential, the budget, the progress and the checkpoint's name.
import type { Molecule } from "../../molecule/molecule.js";
import { Job } from "../../runtime/job.js";
import type { PathOptions, Progress } from "../../runtime/options.js";
import { ratesOfWay } from "../mechanism/rates.js";
import type { Mechanism } from "../mechanism/result.js";

export class Series {
  forceCalls = 0;
  private steps = 0;
  private jobs = 0;

  constructor(readonly options: PathOptions) {}

  /** The force calls that are left. */
  get left(): number {
    return (this.options.maxForceCalls ?? Infinity) - this.forceCalls;
  }

  /** The options of the next job. Each has a checkpoint of its own: the file that was named, and then FILE.1 and so on. */
  next(stage?: string, workers?: number): PathOptions {
    const { potential, signal, onProgress, checkpoint, resume } = this.options;
    const index = this.jobs++;
    const relay = (progress: Progress) =>
      onProgress?.({
        ...progress,
        iteration: ++this.steps,
        stage: stage ?? progress.stage,
        forceCalls: this.forceCalls + progress.forceCalls,
      });
    return {
      ...{ potential, signal, workers, onProgress: onProgress && relay },
      ...{ checkpoint: checkpoint && index > 0 ? `${checkpoint}.${index}` : checkpoint, resume },
      maxForceCalls: Number.isFinite(this.left) ? this.left : undefined,
    };
  }

  /** Runs a job on one structure, unless the budget is spent, and counts its calls. */
  async on<T>(
    start: Molecule,
    stage: string,
    work: (job: Job) => Promise<T>,
    workers?: number,
  ): Promise<T | undefined> {
    if (this.left < 1) return undefined;
    const spec = { name: stage, start, motion: undefined, settings: {}, forceCache: true };
    return Job.run(spec, this.next(stage, workers), (job) =>
      work(job).finally(() => (this.forceCalls += job.evaluator.calls)),
    );
  }

  /** A joined mechanism with its rates, or with why there are none. */
  async withRates(
    way: Mechanism,
    temperatures: number[],
    freeRotor: boolean | undefined,
    separated?: number,
  ): Promise<Mechanism> {
    const work = async (job: Job) => ({
      ...(await ratesOfWay(job, way, temperatures, freeRotor, separated)),
      warnings: [...way.warnings, ...job.warnings],
    });
    const spent = {
      converged: false,
      message: "The budget of force calls ran out before the rates. Raise `maxForceCalls`.",
    };
    return {
      ...way,
      ...((await this.on(way.frames[0], "frequencies", work, this.options.workers)) ?? spent),
    };
  }
}
