import type { Recipe } from "../potentials/recipe.js";
import { type Stored, VERSION } from "./checkpoint-format.js";
import { Checkpointer, type Run, identityOf, pathOf } from "./checkpoint.js";
import type { Job, JobSpec, Step } from "./job.js";
import { Journal } from "./journal.js";
import type { Snapshot } from "./ledger.js";

function describe(recipe: Recipe | undefined): string {
  if (!recipe || recipe.kind === "module") return "the user's own";
  if (!("options" in recipe)) return recipe.kind;
  const options = Object.entries(recipe.options).map((entry) => entry.join("="));
  return `${recipe.kind}:${options.join(",")}`;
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
    private readonly job: Job,
    private readonly spec: JobSpec,
    recipe: Recipe | undefined,
  ) {
    const { name, start, end = start, motion } = spec;
    // Through JSON, which drops what is undefined, so that they compare with those of a file.
    const settings = JSON.parse(
      JSON.stringify({ ...spec.settings, pressure: motion?.pressure, cellMass: motion?.mass }),
    );
    this.file = new Checkpointer(path);
    this.run = { job: name, settings, potential: describe(recipe), pbc: start.pbc };
    this.fixed = identityOf(start, end);
  }

  /** Refuses a file that cannot be written or resumed. It comes before the first force call. */
  async open(resume: boolean): Promise<void> {
    this.stored = await this.file.open(resume, this.run, this.fixed, this.job.warnings);
  }

  /** Brings back what was stored. It comes after the ends have been evaluated. */
  restore(): void {
    const { job, stored } = this;
    const { ends, sampler } = job;
    this.fixed.set("input.answers", ends.answers.toArray());
    if (stored) this.file.checkAnswers(stored.arrays.get("input.answers") ?? [], ends.answers.data);
    if (this.spec.journal) {
      sampler.journal = new Journal(job.space);
      if (stored) sampler.journal.restore(stored.arrays);
      else this.path = pathOf(ends);
    } else if (stored) {
      job.ledger.restore(stored.arrays);
      job.iterations = stored.header.iterations;
      sampler.calls = stored.header.forceCalls;
    }
    this.stored = undefined;
  }

  async afterStep({ curve, unsaved }: Step): Promise<void> {
    const { saveEvery, journal } = this.spec;
    if (unsaved && !journal) return;
    this.path = pathOf(curve);
    await this.save(saveEvery === undefined ? undefined : this.job.iterations % saveEvery === 0);
  }

  /** A journal is whole at any moment, so even the calls of an unfinished step are kept. */
  close(): Promise<void> {
    return this.spec.journal ? this.save(true) : this.file.flush();
  }

  private async save(now: boolean | undefined): Promise<void> {
    if (!this.path) return;
    const { sampler, ledger, iterations } = this.job;
    const header = { version: VERSION, ...this.run, iterations, forceCalls: sampler.calls };
    const arrays = new Map([
      ...this.fixed,
      ["path", this.path],
      ...(sampler.journal?.entries ?? ledger.snapshot()),
    ]);
    await this.file.offer({ header, arrays }, now);
  }
}
