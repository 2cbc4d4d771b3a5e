import { platform } from "#platform";
import { BirkhoffError, InputError, PotentialError } from "../errors.js";
import type { Thread } from "../platform/platform.js";
import type { Recipe } from "../potentials/recipe.js";
import { kernelModule } from "../wasm/arena.js";
import type { Curve } from "./curve.js";
import type { Reply, Results, Setup, Task } from "./messages.js";
import type { Blame } from "./sampler.js";
import type { Space } from "./space.js";

/** The most doubles in one reply. Larger ones would each be given fresh pages by the system, which is slow. */
const SLICE = 60_000;

interface Order {
  task: Task;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Worker threads that each hold a copy of one job's structure and potential. */
export class Pool {
  private readonly threads: Thread[];
  private readonly running = new Map<Thread, Order>();
  private readonly waiting: Order[] = [];
  private failure: Error | undefined;

  static async start(size: number, { template, motion }: Space, recipe: Recipe): Promise<Pool> {
    const { script } = await import("../generated/worker-script.js");
    const { numbers, positions, masses, cell, pbc, name, frozen, info, columns, title } = template;
    const structure = { numbers, positions, masses, cell, pbc, name };
    const setup = {
      module: kernelModule(),
      recipe,
      structure,
      extras: { frozen, info, columns, title },
      motion,
    };
    return new Pool(size, `(port)=>{${script};birkhoffWorker.serve(port)}`, setup);
  }

  private constructor(size: number, program: string, setup: Setup) {
    this.threads = Array.from({ length: size }, () => {
      const thread = platform.startThread(program, (reason) =>
        this.stop(new PotentialError(`A worker died: ${reason}. Run without workers to see the cause.`)),
      );
      thread.listen((reply) => this.settle(thread, reply as Reply));
      thread.post(setup);
      return thread;
    });
  }

  run<T extends Task>(task: T): Promise<Results[T["kind"]]> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.push({ task, resolve, reject });
      this.dispatch();
    });
  }

  /** Fills the answers of some nodes. Of several failures, it throws the first node's. */
  async evaluate(curve: Curve, from: number, to: number, blame: Blame): Promise<void> {
    const { dimension, answerLength } = curve.space;
    const { length: threads } = this.threads;
    let next = from;
    const failures = new Map<number, unknown>();
    const takeSlices = async () => {
      while (next < to && failures.size === 0) {
        // Slices shrink towards the end, so that the threads finish together.
        const first = next;
        const end = (next += Math.ceil(Math.min(SLICE / answerLength, (to - first) / (1.5 * threads))));
        const points = curve.points.data.slice(first * dimension, end * dimension);
        try {
          const blamed = Array.from({ length: end - first }, (_, k) => blame(first + k));
          const answers = await this.run({ kind: "evaluate", points, blame: blamed });
          curve.answers.data.set(answers, first * answerLength);
        } catch (reason) {
          failures.set(first, reason);
        }
      }
    };
    await Promise.all(this.threads.map(takeSlices));
    if (failures.size > 0) throw this.failure ?? failures.get(Math.min(...failures.keys()));
  }

  /** Ends the threads, and fails whatever is unfinished. */
  stop(reason: Error = new BirkhoffError("The workers were stopped.")): void {
    if (this.failure) return;
    this.failure = reason;
    for (const thread of this.threads) thread.stop();
    for (const order of [...this.running.values(), ...this.waiting.splice(0)]) order.reject(reason);
    this.running.clear();
  }

  private dispatch(): void {
    for (const thread of this.threads) {
      const order = this.running.has(thread) ? undefined : this.waiting.shift();
      if (!order) continue;
      this.running.set(thread, order);
      thread.post(
        order.task,
        order.task.kind === "evaluate" ? [order.task.points.buffer as ArrayBuffer] : [],
      );
    }
  }

  private settle(thread: Thread, reply: Reply): void {
    const order = this.running.get(thread);
    this.running.delete(thread);
    this.dispatch();
    if ("result" in reply) return order?.resolve(reply.result);
    const { name, message, node } = reply.error;
    order?.reject(name === "InputError" ? new InputError(message) : new PotentialError(message, { node }));
  }
}
