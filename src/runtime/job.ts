// First, so that in a bundle the workers' program lies amid the code that it repeats, where gzip can see that.
import { Pool } from "./workers/pool.js";
import { Saver } from "#saver";
import { Curve } from "../coordinates/curve.js";
import { Space } from "../coordinates/space.js";
import { InputError } from "../errors.js";
import type { ElectronicState } from "../molecule/electrons.js";
import { OBLIQUE_FLAGS } from "../molecule/molecule.js";
import { toPlain } from "../molecule/transfer.js";
import { settleElectrons } from "../potentials/potential.js";
import { withArenaAsync } from "../wasm/arena.js";
import { SolverState } from "./checkpoint/solver-state.js";
import { BudgetSpent, Evaluator } from "./evaluator.js";
import {
  type Iteration,
  type PathOptions,
  USERS_OWN,
  checkPathOptions,
  resolvePotential,
} from "./options.js";
import { Pacer } from "./pacer.js";
import type { JobSpec, Solver, Step } from "./solver.js";

/** What all results hold. The charge and the unpaired electrons are there if the potential has any. */
export interface Tally extends Partial<ElectronicState> {
  /** Every structure that the potential was asked for, the ends included. */
  forceCalls: number;
  seconds: number;
  history: Iteration[];
  warnings: string[];
}

function checkStructures({ name, start, end }: JobSpec): void {
  if (start.columns.has(OBLIQUE_FLAGS)) {
    throw new InputError(
      `${start.name ?? "The structure"}: selective dynamics frees an atom along oblique cell vectors, but only x, y and z can be frozen here. Make its flags all T or all F.`,
    );
  }
  if (end && start.constraints.length + end.constraints.length > 0) {
    throw new InputError(
      `A ${name} cannot honour constraints, and its ends have some. Freeze atoms instead, or take the constraints off the ends and pass withRestraints(potential, constraints).`,
    );
  }
}

/** One run of a solver. It drains the solver, and so does the logging and stopping, and has it saved. */
export class Job<Forces extends Evaluator | undefined = Evaluator> {
  readonly solverState: SolverState;
  /** The start and the end; evaluated, if there is a potential. */
  readonly ends: Curve;
  readonly warnings: string[] = [];
  /** Whether a solver was stopped by the budget. */
  budgetSpent = false;
  iterations = 0;
  electrons: ElectronicState | undefined;
  private readonly history: Iteration[] = [];
  private readonly started = performance.now();
  private readonly cleanUps: (() => void)[] = [];
  private saver: Saver | undefined;

  private constructor(
    private readonly spec: JobSpec,
    private readonly options: PathOptions,
    readonly space: Space,
    readonly evaluator: Forces,
    readonly pacer: Pacer,
  ) {
    this.solverState = new SolverState(space.arena);
    this.ends = new Curve(space, spec.end ? 2 : 1);
    this.ends.point.forEach((point, node) => space.encode(point, (node && spec.end) || spec.start));
  }

  /** Sets a job up, hands it to `solve`, and frees its memory and threads whatever happens. */
  static async run<T>(spec: JobSpec, options: PathOptions, solve: (job: Job) => Promise<T>): Promise<T> {
    checkPathOptions(options);
    checkStructures(spec);
    const { start, motion } = spec;
    const { potential, recipe } = await resolvePotential(options.potential ?? start.potential);
    const { workers = 1, signal } = options;
    if (workers > 1 && !recipe) {
      throw new InputError(
        "A function cannot be sent to workers. Put your potential in a module, as its default export, and give that module's path or URL as the potential.",
      );
    }
    const electrons = settleElectrons(potential, start, spec.end);
    signal?.throwIfAborted();
    return withArenaAsync(async (arena) => {
      const pacer = new Pacer(signal);
      const evaluator = await pacer.unlessAborted(Evaluator.open(arena, start, motion, potential, pacer));
      const job = new Job(spec, options, evaluator.space, evaluator, pacer);
      const pool =
        workers > 1 && recipe
          ? Pool.lease(
              workers,
              {
                molecule: toPlain(start),
                motion,
                rebuilder: recipe.rebuilder,
                data: recipe.dataFor(start),
              },
              spec.script,
            )
          : undefined;
      job.electrons = electrons;
      job.atEnd(() => pool?.release());
      return job.within(recipe?.label ?? USERS_OWN, async () => {
        await job.evaluateEnds(evaluator);
        job.saver?.restore();
        evaluator.pool = pool;
        return solve(job);
      });
    });
  }

  /** The same for a solver that needs no energies. */
  static async runWithoutPotential<T>(
    spec: JobSpec,
    options: PathOptions,
    solve: (job: Job<undefined>) => Promise<T>,
  ): Promise<T> {
    checkPathOptions(options);
    checkStructures(spec);
    options.signal?.throwIfAborted();
    return withArenaAsync((arena) => {
      const space = new Space(arena, spec.start, spec.motion);
      const job = new Job(spec, options, space, undefined, new Pacer(options.signal));
      return job.within(undefined, () => {
        job.saver?.restore();
        return solve(job);
      });
    });
  }

  /** Opens the checkpoint, does the work, and cleans up. */
  private async within<T>(potential: string | undefined, work: () => Promise<T>): Promise<T> {
    const { checkpoint, resume = false } = this.options;
    try {
      if (checkpoint) this.saver = new Saver(checkpoint, this, this.spec, potential);
      await this.saver?.open(resume);
      return await work();
    } finally {
      for (const cleanUp of this.cleanUps) cleanUp();
      await this.saver?.close();
    }
  }

  private async evaluateEnds(evaluator: Evaluator): Promise<void> {
    const { spec, ends } = this;
    evaluator.budget = this.options.maxForceCalls ?? Infinity;
    if (ends.nodes > evaluator.budget) throw this.budgetTooSmall();
    const last = Number(spec.settings.nodes ?? 2) - 1;
    await evaluator.evaluateAll(ends.image, (index) =>
      spec.end && (index === 0 || spec.settings.nodes) ? index * last : undefined,
    );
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
    const entry = { iteration: ++this.iterations, stage, residual, forceCalls: this.evaluator?.calls ?? 0 };
    this.history.push(entry);
    if (this.saver) await this.saver.afterStep(step);
    this.options.onProgress?.({
      ...entry,
      frames: () => curve.bareFrames(),
    });
    if (this.pacer.due()) await this.pacer.pause();
  }

  tally(): Tally {
    const { history, warnings } = this;
    return {
      ...this.electrons,
      forceCalls: this.evaluator?.calls ?? 0,
      seconds: (performance.now() - this.started) / 1000,
      history,
      warnings,
    };
  }
}
