import { platform } from "#platform";
import { BirkhoffError } from "../errors.js";

const PAUSE_EVERY_MS = 20;

/** Thrown before a call that would pass the budget. The job catches it, and returns the best that it has. */
export class BudgetSpent extends BirkhoffError {}

/** Lets a long computation share its thread, so that a page stays alive and an abort or Ctrl-C gets through. */
export class Pacer {
  private last = performance.now();

  /** @param keepBest Whether an abort ends the job as a spent budget does, with the best that it has. */
  constructor(
    public signal?: AbortSignal,
    private readonly keepBest = false,
  ) {}

  get aborted(): boolean {
    return this.signal?.aborted ?? false;
  }

  private get reason(): unknown {
    return this.keepBest ? new BudgetSpent("The run was stopped.") : this.signal?.reason;
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }

  /** Does work that the best result so far needs, even if the job is ending because of an abort. */
  async despiteAbort(work: () => Promise<void>): Promise<void> {
    const { signal } = this;
    if (this.keepBest) this.signal = undefined;
    await work().finally(() => (this.signal = signal));
  }

  due(): boolean {
    return this.aborted || performance.now() - this.last > PAUSE_EVERY_MS;
  }

  async pause(): Promise<void> {
    await platform.nextTask();
    this.last = performance.now();
    this.throwIfAborted();
  }

  /** The promise, cut short by an abort even if it would never settle. */
  unlessAborted<T>(promise: PromiseLike<T>): PromiseLike<T> {
    const { signal } = this;
    if (!signal) return promise;
    return new Promise((resolve, reject) => {
      const abort = () => reject(this.reason);
      if (signal.aborted) abort();
      signal.addEventListener("abort", abort);
      void Promise.resolve(promise)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", abort));
    });
  }
}
