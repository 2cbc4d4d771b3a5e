import type { Curve } from "../../coordinates/curve.js";
import type { Evaluator } from "../evaluator.js";
import type { JobSpec, Step } from "../solver.js";
import { Checkpointer, NO_POTENTIAL, type Run, identityOf, pathOf } from "./file.js";
import { ForceCache } from "./force-cache.js";
import { type Stored, VERSION } from "./format.js";
import type { Snapshot, SolverState } from "./solver-state.js";

/** What of a job is saved. */
interface Saved {
  readonly solverState: SolverState;
  readonly ends: Curve;
  readonly evaluator: Evaluator | undefined;
  readonly warnings: string[];
  iterations: number;
}

/** Decides what of a job goes into its checkpoint and when, and puts it back on resuming. */
export class Saver {
  private readonly file: Checkpointer;
  private readonly run: Run;
  private readonly fixed: Snapshot;
  private stored: Stored | undefined;
  /** The path at the last step that could be saved. */
  private path: Float64Array | undefined;

  constructor(
    path: string,
    private readonly job: Saved,
    private readonly spec: JobSpec,
    potential = NO_POTENTIAL,
  ) {
    const { name, start, end = start, motion } = spec;
    // Through JSON, which drops what is undefined, so that they compare with those of a file.
    const settings = JSON.parse(
      JSON.stringify({ ...spec.settings, pressure: motion?.pressure, cellMass: motion?.mass }),
    );
    this.file = new Checkpointer(path);
    this.run = { job: name, settings, potential, pbc: start.pbc };
    this.fixed = identityOf(start, end);
  }

  /** Refuses a file that cannot be written or resumed. It comes before the first force call. */
  async open(resume: boolean): Promise<void> {
    this.stored = await this.file.open(resume, this.run, this.fixed, this.job.warnings);
  }

  /** Brings back what was stored. It comes after the ends have been evaluated. */
  restore(): void {
    const { job, stored } = this;
    const { ends, evaluator } = job;
    this.fixed.set("input.answers", ends.answers.toArray());
    if (stored && evaluator)
      this.file.checkAnswers(stored.arrays.get("input.answers") ?? [], ends.answers.data);
    if (this.spec.forceCache && evaluator) {
      evaluator.forceCache = new ForceCache(ends.space);
      if (stored) evaluator.forceCache.restore(stored.arrays);
      else this.path = pathOf(ends);
    } else if (stored) {
      job.solverState.restore(stored.arrays);
      job.iterations = stored.header.iterations;
      if (evaluator) evaluator.calls = stored.header.forceCalls;
    }
    this.stored = undefined;
  }

  async afterStep({ curve, unsaved }: Step): Promise<void> {
    const { saveEvery, forceCache } = this.spec;
    if (unsaved && !forceCache) return;
    this.path = pathOf(curve);
    await this.save(saveEvery === undefined ? undefined : this.job.iterations % saveEvery === 0);
  }

  /** A force cache is whole at any moment, so even the calls of an unfinished step are kept. */
  close(): Promise<void> {
    return this.spec.forceCache ? this.save(true) : this.file.flush();
  }

  private async save(now: boolean | undefined): Promise<void> {
    if (!this.path) return;
    const { evaluator, solverState, iterations } = this.job;
    const header = { version: VERSION, ...this.run, iterations, forceCalls: evaluator?.calls ?? 0 };
    // A solver's state must be copied now. A cache only grows, and copying it at every step would be quadratic.
    const [path, own] = [this.path, evaluator?.forceCache?.entries ?? solverState.snapshot()];
    await this.file.offer(() => ({ header, arrays: new Map([...this.fixed, ["path", path], ...own]) }), now);
  }
}
