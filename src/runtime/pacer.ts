import { platform } from "#platform";

const PAUSE_EVERY_MS = 20;

/** Lets a long computation share its thread, so that a page stays alive and an abort or Ctrl-C gets through. */
export class Pacer {
  private last = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  throwIfAborted(): void {
    this.signal?.throwIfAborted();
  }

  due(): boolean {
    return this.signal?.aborted || performance.now() - this.last > PAUSE_EVERY_MS;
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
      const abort = () => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener("abort", abort);
      void Promise.resolve(promise)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", abort));
    });
  }
}
