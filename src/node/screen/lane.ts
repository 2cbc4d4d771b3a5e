import { Worker } from "node:worker_threads";
import { InputError, messageOf } from "../../errors.js";
import { afterRunningFor } from "../machine.js";
import type { RowRecord, Settings } from "./folder.js";
import type { Entry } from "./list.js";

export interface Task {
  settings: Settings;
  folder: string;
}

export type Answer = { outcome: RowRecord } | { fatal: string };

export const STOPPED = "The screen was stopped.";

/** One core's thread. If a row hangs or kills it, the next row gets a new one. */
export class Lane {
  private worker: Worker | undefined;
  private settle: (answer: Answer) => void = () => {};

  constructor(
    private readonly task: Task,
    private readonly timeout: number,
  ) {}

  private start(): Worker {
    // The parent's flags may be for its own script, such as its input type.
    const worker = new Worker(new URL("./screen-worker.js", import.meta.url), {
      workerData: this.task,
      stdout: true,
      execArgv: [],
    });
    const died = (cause: string) =>
      this.worker === worker && this.fail({ message: `The thread died: ${cause}.`, machineFailed: true });
    worker.stdout.on("data", (chunk) => process.stderr.write(chunk));
    worker.on("message", (answer) => this.worker === worker && this.settle(answer));
    return worker
      .on("error", (error) => died(messageOf(error)))
      .on("exit", (code) => died(`it exited with status ${code}`));
  }

  private fail(why: Omit<RowRecord, "status">): void {
    this.settle({ outcome: { status: "failed", ...why } });
    this.close();
  }

  /** @throws InputError if the row's files cannot be written, or the lane is closed meanwhile. */
  async solve(entry: Entry): Promise<RowRecord> {
    const { timeout } = this;
    const cancel = afterRunningFor(timeout, () =>
      this.fail({ message: `It took over ${timeout} s. Run again with a longer timeout.`, timeout }),
    );
    const answer = await new Promise<Answer>((settle) => {
      this.settle = settle;
      (this.worker ??= this.start()).postMessage(entry);
    });
    cancel();
    if ("fatal" in answer) throw new InputError(answer.fatal);
    return answer.outcome;
  }

  close(): void {
    this.settle({ fatal: STOPPED });
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
