import type { Curve } from "../../coordinates/curve.js";
import type { Evaluator } from "../evaluator.js";
import { JobGroup } from "../job-group.js";
import type { JobSpec, Step } from "../solver.js";
import { Checkpointer, NO_POTENTIAL, type Run, identityOf, labelOf, pathOf } from "./file.js";
import { CACHE_PREFIX, ForceCache } from "./force-cache.js";
import { type Stored, VERSION } from "./format.js";
import { moveGuessesOut } from "./migrate.js";
import type { Snapshot, SolverState } from "./solver-state.js";

/** What of a job is saved. */
interface Saved {
  readonly group: JobGroup;
  readonly index: number;
  readonly solverState: SolverState;
  readonly ends: Curve;
  readonly evaluator: Evaluator | undefined;
  iterations: number;
}

/** The names of the guesses in a checkpoint start so. */
const GUESS_PREFIX = "guess.";

/** Moves the guesses of a checkpoint into the job's store. */
function takeGuesses({ header, arrays }: Stored, { space, guesses }: Evaluator): void {
  if (header.version === 1) moveGuessesOut(arrays, space, guesses);
  for (const [name, guess] of arrays)
    if (name.startsWith(GUESS_PREFIX) && arrays.delete(name) && guess.length === guesses.guessLength)
      guesses.put(guess);
}

/** Decides what of a job goes into its checkpoint and when, and puts it back on resuming. */
export class Saver {
  private readonly file: Checkpointer;
  private readonly run: Run;
  private readonly fixed: Snapshot;
  /** What was read, until all of it has been brought back. */
  private stored: Stored | undefined;
  private cache: ForceCache | undefined;
  /** The path at the last step that could be saved. */
  private path: Float64Array | undefined;

  /** A group's first job has the file that was named, and the later ones FILE.1, FILE.2 and so on. */
  constructor(
    path: string,
    private readonly job: Saved,
    private readonly spec: JobSpec,
  ) {
    const [{ name, start, end = start, motion }, { index, group }] = [spec, job];
    // They pass through JSON, which drops what is undefined, so that they compare with those of a file. A switch is stored as text.
    const settings = JSON.parse(
      JSON.stringify(
        {
          ...spec.settings,
          ...group.source,
          pressure: motion?.pressure,
          cellMass: motion?.mass,
        },
        (_, value) => (value === true ? "true" : value),
      ),
    );
    const origin = index > 0 ? "earlier job" : group.source ? "source" : "user";
    this.file = new Checkpointer(index > 0 ? `${path}.${index}` : path, origin, group.warnings);
    const potential = job.evaluator ? labelOf(job.evaluator.method.spec) : NO_POTENTIAL;
    this.run = { job: name, settings, potential, pbc: start.pbc };
    this.fixed = identityOf(start, end);
  }

  /** Refuses a file that cannot be written or resumed. It comes before the first force call. */
  async open(resume: boolean): Promise<void> {
    this.stored = await this.file.open(resume, this.run, this.fixed);
  }

  /** Brings back what was stored. It comes after the ends have been evaluated. */
  restore(): void {
    const { job, stored } = this;
    const { ends, evaluator } = job;
    if (stored && evaluator) takeGuesses(stored, evaluator);
    const answers = stored?.arrays.get("input.answers");
    if (answers && evaluator) {
      this.file.checkAnswers(answers, ends.answers.data, ends.space);
      // An outside program's last digits may differ from run to run, and every later point depends on them.
      ends.answers.set(answers);
      for (const end of ends.image) end.reduce();
    }
    this.fixed.set("input.answers", ends.answers.toArray());
    if (stored) job.solverState.restore(stored.arrays);
    if (!this.spec.forceCache || !evaluator) return this.restoreCounts();
    evaluator.forceCache = this.cache = new ForceCache(ends.space);
    if (!stored) return void (this.path = pathOf(ends));
    this.cache.restore(stored.arrays, stored.header.version < VERSION);
    const hasState = [...stored.arrays.keys()].some(
      (name) => !(name === "path" || this.fixed.has(name) || name.startsWith(CACHE_PREFIX)),
    );
    if (!hasState) this.stored = undefined;
  }

  private restoreCounts(): void {
    const { job, stored } = this;
    this.stored = undefined;
    if (!stored) return;
    job.iterations = stored.header.iterations;
    if (job.evaluator) job.evaluator.calls = stored.header.forceCalls;
  }

  /** Stops adding to the force cache, and goes on from the solver state that was stored, if any. */
  leaveForceCache(): void {
    if (!this.stored) this.file.hold(this.contents());
    Object.assign(this.job.evaluator ?? {}, { forceCache: undefined });
    this.restoreCounts();
  }

  private get replays(): boolean {
    return this.job.evaluator?.forceCache !== undefined;
  }

  async afterStep({ curve, unsaved }: Step): Promise<void> {
    const { saveEvery } = this.spec;
    // A stored state that has not been reached yet must not be written over.
    if (this.stored || (unsaved && !this.replays)) return;
    this.path = pathOf(curve);
    this.file.hold(this.contents());
    if (saveEvery === undefined ? this.file.due : this.job.iterations % saveEvery === 0)
      await this.file.flush();
  }

  /** A force cache is whole at any moment, so even the calls of an unfinished step are kept. */
  close(): Promise<void> {
    if (this.replays && !this.stored) this.file.hold(this.contents());
    return this.file.flush();
  }

  /** What gives the file's contents as they are now, if there are any yet. */
  private contents(): (() => Stored) | undefined {
    const { path, cache, job } = this;
    if (!path) return undefined;
    const header = {
      version: VERSION,
      ...this.run,
      iterations: job.iterations,
      forceCalls: job.evaluator?.calls ?? 0,
    };
    // A solver's state must be copied now. A cache only grows, and copying it at every step would be quadratic.
    const state = this.replays ? [] : job.solverState.snapshot();
    return () => {
      const arrays: Snapshot = new Map([...this.fixed, ["path", path], ...(cache?.entries ?? []), ...state]);
      const guesses = job.evaluator?.guesses.referredTo(arrays.values()) ?? [];
      guesses.forEach((guess, k) => arrays.set(GUESS_PREFIX + k, guess));
      return { header, arrays };
    };
  }
}
