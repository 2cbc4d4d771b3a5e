import type { PathOptions } from "../options/shared.js";
import type { Method } from "../potentials/calculator.js";
import type { Potential } from "../potentials/potential.js";
import { resolvePotential } from "./inputs.js";
import { Pacer } from "./pacer.js";

/** What the jobs of one call of the library share: the potential, the budget, the count of steps and the checkpoint's name. Most calls have one job. */
export class JobGroup {
  /** Those of the jobs that are over. */
  forceCalls = 0;
  iterations = 0;
  /** How many jobs have been started. */
  jobs = 0;
  /** Whether `maxForceCalls` stopped a job, or kept one from starting. */
  budgetSpent = false;
  /** What is to be said of the whole, as of its checkpoint or its potential. */
  readonly warnings: string[] = [];
  readonly pacer: Pacer;
  private readonly started = performance.now();
  /** The potential, once it has been looked up. */
  method: Promise<Method> | undefined;

  /** @param source What the jobs' structures are made from, if the user gave none. The checkpoint is then known by that. */
  constructor(
    readonly options: PathOptions,
    readonly source?: Record<string, unknown>,
  ) {
    this.pacer = new Pacer(options.signal, options.keepBest);
  }

  /** @param own The structure's own potential, for when the options name none. */
  potential(own?: Potential): Promise<Method> {
    return (this.method ??= resolvePotential(this.options.potential ?? own));
  }

  /** The force calls that are left. */
  get left(): number {
    return (this.options.maxForceCalls ?? Infinity) - this.forceCalls;
  }

  /** Whether a job that starts with so many force calls can run. */
  canStart(calls: number): boolean {
    if (!this.options.keepBest) this.pacer.throwIfAborted();
    this.budgetSpent ||= this.left < calls || this.pacer.aborted;
    return this.left >= calls && !this.pacer.aborted;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
