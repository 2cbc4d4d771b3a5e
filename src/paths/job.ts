import { InputError } from "../errors.js";
import { type Molecule, OBLIQUE_FLAGS } from "../molecule/molecule.js";
import type { Recipe } from "../potentials/recipe.js";
import { withArenaAsync } from "../wasm/arena.js";
import { Curve } from "./curve.js";
import { Ledger } from "./ledger.js";
import { type Iteration, type PathOptions, checkPathOptions, resolvePotential } from "./options.js";
import { Pacer } from "./pacer.js";
import { Pool } from "./pool.js";
import { BudgetSpent, Sampler } from "./sampler.js";
import { Saver } from "./saver.js";
import { type CellMotion, Space } from "./space.js";

/** What a solver yields after each step. */
export interface Step {
  stage: string;
  residual: number;
  curve: Curve;
  /** Set where the ledger does not hold all that the solver needs to go on from here. */
  unsaved?: boolean;
}

export type Solver<Result = void> = AsyncGenerator<Step, Result>;

export interface JobSpec {
  name: string;
  start: Molecule;
  /** Left out by a job on one structure. */
  end?: Molecule;
  motion: CellMotion | undefined;
  /** What must not change between a run and its resumption. */
  settings: Record<string, string | number | undefined>;
  /** Writes the checkpoint every so many steps, instead of by the clock. */
  saveEvery?: number;
  /** Resumes from a journal of force calls, instead of from the ledger. */
  journal?: boolean;
}

/** What all results hold. */
export interface Tally {
  /** Every structure that the potential was asked for, the ends included. */
  forceCalls: number;
  seconds: number;
  history: Iteration[];
  warnings: string[];
}

/** One run of a solver. It drains the solver, and so does the logging and stopping, and has it saved. */
export class Job {
  readonly space: Space;
  readonly ledger: Ledger;
  /** The start and the end, evaluated. */
  readonly ends: Curve;
  readonly warnings: string[] = [];
  /** Whether a solver was stopped by the budget. */
  budgetSpent = false;
  iterations = 0;
  private readonly history: Iteration[] = [];
  private readonly started = performance.now();
  private readonly cleanUps: (() => void)[] = [];
  private saver: Saver | undefined;

  private constructor(
    private readonly spec: JobSpec,
    private readonly options: PathOptions,
    readonly sampler: Sampler,
    readonly pacer: Pacer,
  ) {
    this.space = sampler.space;
    this.ledger = new Ledger(this.space.arena);
    this.ends = new Curve(this.space, spec.end ? 2 : 1);
  }

  /** Sets a job up, hands it to `solve`, and frees its memory and threads whatever happens. */
  static async run<T>(spec: JobSpec, options: PathOptions, solve: (job: Job) => Promise<T>): Promise<T> {
    checkPathOptions(options);
    const { start, motion } = spec;
    if (start.columns.has(OBLIQUE_FLAGS)) {
      throw new InputError(
        `${start.name ?? "The structure"}: selective dynamics frees an atom along oblique cell vectors, but only x, y and z can be frozen here. Make its flags all T or all F.`,
      );
    }
    if (spec.end && start.constraints.length + spec.end.constraints.length > 0) {
      throw new InputError(
        `A ${spec.name} cannot honour constraints, and its ends have some. Freeze atoms instead, or take the constraints off the ends and pass withRestraints(potential, constraints).`,
      );
    }
    const { potential, recipe } = await resolvePotential(options.potential ?? start.potential);
    const { workers = 1, signal } = options;
    if (workers > 1 && !recipe) {
      throw new InputError(
        "A function cannot be sent to workers. Put your potential in a module, as its default export, and give that module's path or URL as the potential.",
      );
    }
    signal?.throwIfAborted();
    return withArenaAsync(async (arena) => {
      const pacer = new Pacer(signal);
      const job = new Job(
        spec,
        options,
        new Sampler(new Space(arena, start, motion), potential, pacer),
        pacer,
      );
      const pool = workers > 1 ? await Pool.start(workers, job.space, recipe as Recipe) : undefined;
      try {
        await job.begin(recipe);
        job.sampler.pool = pool;
        return await solve(job);
      } finally {
        pool?.stop();
        for (const cleanUp of job.cleanUps) cleanUp();
        await job.saver?.close();
      }
    });
  }

  private async begin(recipe: Recipe | undefined): Promise<void> {
    const { spec, options, ends, sampler } = this;
    const { start, end = start } = spec;
    if (options.checkpoint) this.saver = new Saver(options.checkpoint, this, spec, recipe);
    await this.saver?.open(options.resume ?? false);
    if (ends.nodes > (options.maxForceCalls ?? Infinity)) throw this.budgetTooSmall();
    ends.point.forEach((point, node) => this.space.encode(point, node ? end : start));
    const last = Number(spec.settings.nodes ?? 2) - 1;
    await sampler.evaluate(ends, 0, ends.nodes, (index) =>
      spec.end && (index === 0 || spec.settings.nodes) ? index * last : undefined,
    );
    sampler.budget = options.maxForceCalls ?? Infinity;
    this.saver?.restore();
  }

  /** Frees something when the job is over. */
  atEnd(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  budgetTooSmall(): InputError {
    return new InputError(
      `A budget of ${this.options.maxForceCalls} force calls does not cover one evaluation of every node. Raise it, or use fewer nodes.`,
    );
  }

  /** Runs a solver to its end, or to the end of the budget, in which case it returns undefined. */
  async drain<Result>(solver: Solver<Result>): Promise<Result | undefined> {
    try {
      for (let next = await solver.next(); ; next = await solver.next()) {
        if (next.done) return next.value;
        await this.record(next.value);
      }
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      this.budgetSpent = true;
      return undefined;
    }
  }

  private async record(step: Step): Promise<void> {
    const { stage, residual, curve } = step;
    const entry = { iteration: ++this.iterations, stage, residual, forceCalls: this.sampler.calls };
    this.history.push(entry);
    if (this.saver) await this.saver.afterStep(step);
    this.options.onProgress?.({
      ...entry,
      frames: () => curve.point.map((_, node) => curve.bareFrame(node)),
    });
    if (this.pacer.due()) await this.pacer.pause();
  }

  tally(): Tally {
    const { history, warnings } = this;
    return {
      forceCalls: this.sampler.calls,
      seconds: (performance.now() - this.started) / 1000,
      history,
      warnings,
    };
  }
}
