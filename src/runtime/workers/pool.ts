import { BirkhoffError, InputError, PotentialError } from "../../errors.js";
import { script as usualScript } from "../../generated/worker-script.js";
import { kernelModule } from "../../wasm/arena.js";
import type { Message, Outcome, Reply, Setup, TaskName } from "./messages.js";
import { WorkerThread } from "./threads.js";

interface Order {
  request: Message;
  transfer: ArrayBuffer[];
  resolve(outcome: Outcome<never>): void;
  reject(error: Error): void;
}

/** The threads that one job holds. Each has a copy of its structure and potential, and does one task at a time. */
export class Pool {
  /** Why it takes no more tasks. */
  failure: Error | undefined;
  private readonly running = new Map<WorkerThread, Order>();
  private readonly waiting: Order[] = [];

  /** @param script The threads' program, if not the usual one. */
  static lease(size: number, setup: Setup, script = usualScript): Pool {
    return new Pool(WorkerThread.take(size, script), setup);
  }

  private constructor(
    private readonly threads: WorkerThread[],
    setup: Setup,
  ) {
    for (const thread of threads) {
      thread.onReply = (reply) => this.settle(thread, reply);
      thread.onDeath = (reason) =>
        this.end(
          new PotentialError(`A worker died: ${reason}. Run without workers to see the cause.`),
          false,
        );
      thread.post({ setup, module: kernelModule() });
    }
  }

  get size(): number {
    return this.threads.length;
  }

  run<Input, Output>(
    task: TaskName<Input, Output>,
    input: Input,
    budget: number,
    transfer: ArrayBuffer[] = [],
  ): Promise<Outcome<Output>> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.push({ request: { task, input, budget }, transfer, resolve, reject });
      this.dispatch();
    });
  }

  /** Gives the threads back, and fails whatever is unfinished. */
  release(): void {
    this.end(new BirkhoffError("The workers were stopped."), true);
  }

  private end(reason: Error, sound: boolean): void {
    if (this.failure) return;
    this.failure = reason;
    // A busy thread may never finish.
    for (const thread of this.threads) {
      if (sound && !this.running.has(thread)) thread.rest();
      else thread.stop();
    }
    for (const order of [...this.running.values(), ...this.waiting.splice(0)]) order.reject(reason);
    this.running.clear();
  }

  private dispatch(): void {
    for (const thread of this.threads) {
      const order = this.running.has(thread) ? undefined : this.waiting.shift();
      if (!order) continue;
      this.running.set(thread, order);
      thread.post(order.request, order.transfer);
    }
  }

  private settle(thread: WorkerThread, reply: Reply): void {
    const order = this.running.get(thread);
    this.running.delete(thread);
    this.dispatch();
    if (!("error" in reply)) return order?.resolve(reply as Outcome<never>);
    const { name, message, node } = reply.error;
    order?.reject(name === "InputError" ? new InputError(message) : new PotentialError(message, { node }));
  }
}
