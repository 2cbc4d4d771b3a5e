import type { Iteration, PathOptions } from "../options/shared.js";
import { ForceCheck } from "./force-check.js";
import { JobGroup } from "./job-group.js";
import { Pool } from "./workers/pool.js";
import { Saver } from "#saver";
import { Curve } from "../coordinates/curve.js";
import { Space } from "../coordinates/space.js";
import { BirkhoffError, InputError } from "../errors.js";
import type { ElectronicState } from "../molecule/electrons.js";
import { OBLIQUE_FLAGS } from "../molecule/molecule.js";
import { toPlain } from "../molecule/transfer.js";
import { settleElectrons } from "../potentials/potential.js";
import { withArenaAsync } from "../wasm/arena.js";
import { SolverState } from "./checkpoint/solver-state.js";
import { Evaluator } from "./evaluator.js";
import { BudgetSpent, Pacer } from "./pacer.js";
import type { JobSpec, Solver, Step } from "./solver.js";

/** What all results hold. The charge and the unpaired electrons are there if the potential has any. */
export interface RunSummary extends Partial<ElectronicState> {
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

/** How one of a group's jobs differs from what the options say. */
export interface JobSettings {
  /** Of force calls, if less than the group has left. */
  budget?: number;
  workers?: number;
  /** What its progress is called, in place of its solvers' own stages. */
  stage?: string;
  /** The list that takes its warnings. Default: one of its own. */
  warnings?: string[];
}

/** One run of a solver. It drains the solver, and so does the logging and stopping, and has it saved. */
export class Job<Forces extends Evaluator | undefined = Evaluator> {
  readonly solverState: SolverState;
  /** The start and the end; evaluated, if there is a potential. */
  readonly ends: Curve;
  readonly warnings: string[];
  readonly pacer: Pacer;
  /** Whether a solver was stopped by the budget. */
  budgetSpent = false;
  iterations = 0;
  electrons: ElectronicState | undefined;
  /** Its place among the group's jobs. */
  readonly index: number;
  private readonly history: Iteration[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private saver: Saver | undefined;

  private constructor(
    readonly group: JobGroup,
    private readonly spec: JobSpec,
    private readonly settings: JobSettings,
    readonly space: Space,
    readonly evaluator: Forces,
  ) {
    [this.pacer, this.warnings, this.index] = [group.pacer, settings.warnings ?? [], group.jobs++];
    this.solverState = new SolverState(space.arena);
    this.ends = new Curve(space, spec.end ? 2 : 1);
    this.ends.point.forEach((point, node) => space.encode(point, (node && spec.end) || spec.start));
  }

  /** Runs the only job of a call. */
  static async run<T extends object>(
    spec: JobSpec,
    options: PathOptions,
    solve: (job: Job) => Promise<T>,
  ): Promise<T> {
    const group = new JobGroup(options);
    const result = await Job.runIn(group, spec, { warnings: group.warnings }, solve);
    // The check of the forces may have made calls after the solver's last.
    return "forceCalls" in result ? { ...result, forceCalls: group.forceCalls } : result;
  }

  /** Sets a job up, hands it to `solve`, and frees its memory and threads whatever happens. */
  static async runIn<T>(
    group: JobGroup,
    spec: JobSpec,
    settings: JobSettings,
    solve: (job: Job) => Promise<T>,
  ): Promise<T> {
    checkStructures(spec);
    const [{ start, motion }, { options, pacer }] = [spec, group];
    const method = await group.potential(start.potential);
    const workers = settings.workers ?? options.workers ?? 1;
    if (workers > 1 && !method.fit) {
      throw new InputError(
        "A function cannot be sent to workers. Put your potential in a module, as its default export, and give that module's path or URL as the potential.",
      );
    }
    const electrons = settleElectrons(method, start, spec.end);
    pacer.throwIfAborted();
    return withArenaAsync(async (arena) => {
      const evaluator = await pacer.unlessAborted(Evaluator.open(arena, start, motion, method, pacer));
      const job = new Job(group, spec, settings, evaluator.space, evaluator);
      const potential = workers > 1 ? method.fit?.(start) : undefined;
      const pool =
        potential && Pool.lease(workers, { molecule: toPlain(start), motion, potential }, spec.script);
      job.electrons = electrons;
      job.atEnd(() => pool?.release());
      job.atEnd(() => evaluator.close());
      evaluator.onFailure = options.onPotentialFailure;
      evaluator.onCallProgress = options.onCallProgress;
      return job.within(async () => {
        await job.evaluateEnds(evaluator);
        job.saver?.restore();
        evaluator.pool = pool;
        return !evaluator.traits.tested && job.index === 0
          ? job.checkingForces(evaluator, () => solve(job))
          : solve(job);
      });
    });
  }

  /** The same as `run`, for a solver that needs no energies. */
  static async runWithoutPotential<T>(
    spec: JobSpec,
    options: PathOptions,
    solve: (job: Job<undefined>) => Promise<T>,
  ): Promise<T> {
    const group = new JobGroup(options);
    checkStructures(spec);
    group.pacer.throwIfAborted();
    return withArenaAsync((arena) => {
      const space = new Space(arena, spec.start, spec.motion);
      const job = new Job(group, spec, { warnings: group.warnings }, space, undefined);
      return job.within(() => {
        job.saver?.restore();
        return solve(job);
      });
    });
  }

  /** Opens the checkpoint, does the work, and cleans up. */
  private async within<T>(work: () => Promise<T>): Promise<T> {
    const { group } = this;
    const { checkpoint, resume = false } = group.options;
    try {
      if (checkpoint !== undefined) this.saver = new Saver(checkpoint, this, this.spec);
      await this.saver?.open(resume);
      return await work();
    } finally {
      for (const cleanUp of this.cleanUps) cleanUp();
      group.budgetSpent ||=
        this.budgetSpent && (this.pacer.aborted || group.left <= (this.settings.budget ?? Infinity));
      group.forceCalls += this.evaluator?.calls ?? 0;
      group.iterations += this.iterations;
      await this.saver?.close();
    }
  }

  private async evaluateEnds(evaluator: Evaluator): Promise<void> {
    const { spec, ends } = this;
    evaluator.budget = Math.min(this.group.left, this.settings.budget ?? Infinity);
    if (ends.nodes > evaluator.budget) throw this.budgetTooSmall();
    const last = Number(spec.settings.nodes ?? 2) - 1;
    await evaluator.evaluateAll(ends.image, (index) =>
      spec.end && (index === 0 || spec.settings.nodes) ? index * last : undefined,
    );
  }

  /** Does the work, and warns if its force calls show that the forces do not belong to the energy. */
  private async checkingForces<T>(evaluator: Evaluator, work: () => Promise<T>): Promise<T> {
    const check = (evaluator.forceCheck = new ForceCheck(evaluator, this.solverState));
    for (const end of this.ends.image) check.observe(end);
    try {
      const result = await work();
      if (!this.pacer.aborted) await check.settle();
      return result;
    } catch (error) {
      // Wrong forces may be why the solver failed.
      if (error instanceof BirkhoffError && check.warning) error.message += ` ${check.warning}`;
      throw error;
    } finally {
      if (check.warning) this.group.warnings.push(check.warning);
    }
  }

  /** From here on a job with a force cache is saved as its solver state instead, which is far smaller. */
  resumeFromState(): void {
    this.saver?.leaveForceCache();
  }

  /** Frees something when the job is over. */
  atEnd(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  budgetTooSmall(): InputError {
    return new InputError(
      `A budget of ${this.group.options.maxForceCalls} force calls does not cover one evaluation of every node. Raise it, or use fewer nodes.`,
    );
  }

  /** Runs a solver to its end, or to the end of the budget, in which case it returns undefined. */
  async drain<Result>(solver: Solver<Result>): Promise<Result | undefined> {
    try {
      for (let next = await solver.next(); ;) {
        if (next.done) return next.value;
        await this.record(next.value);
        // A stop is thrown into the solver, so that it can put away what it has found.
        next = await (this.pacer.due()
          ? this.pacer.pause().then(
              () => solver.next(),
              (stop) => solver.throw(stop),
            )
          : solver.next());
      }
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      this.budgetSpent = true;
      return undefined;
    }
  }

  private async record(step: Step): Promise<void> {
    const [{ stage, residual, curve }, { group }] = [step, this];
    const entry = { iteration: ++this.iterations, stage, residual, forceCalls: this.evaluator?.calls ?? 0 };
    this.history.push(entry);
    // Once a solver has been cut short, the state is no longer one that a whole run passes through.
    if (this.saver && !this.budgetSpent) await this.saver.afterStep(step);
    group.options.onProgress?.({
      ...{ iteration: group.iterations + entry.iteration, stage: this.settings.stage ?? stage, residual },
      forceCalls: group.forceCalls + entry.forceCalls,
      frames: () => curve.bareFrames(),
    });
  }

  summary(): RunSummary {
    const { history, warnings } = this;
    return {
      ...this.electrons,
      forceCalls: this.evaluator?.calls ?? 0,
      seconds: this.group.seconds,
      history,
      warnings,
    };
  }
}
