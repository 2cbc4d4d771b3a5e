// Starting a thread takes longer than many jobs do, so one that a job has finished with waits a while for the next.
import { platform } from "#platform";
import type { Thread } from "../../platform/platform.js";
import type { Message, Reply } from "./messages.js";

const IDLE_MS = 5000;

/** The last to rest comes first, so that the warm ones are used again and any surplus runs out. */
const idle: WorkerThread[] = [];

/** A thread that runs the workers' program, for one job after another. */
export class WorkerThread {
  onReply: (reply: Reply) => void = () => {};
  onDeath: (reason: string) => void = () => {};
  private readonly thread: Thread;
  private cancelTimer: (() => void) | undefined;

  /** @param script A program that finds its end of the channel in the variable `port`. */
  private constructor(private readonly script: string) {
    this.thread = platform.startThread(`(port)=>{${script}}`, (reason) => this.onDeath(reason));
    this.thread.listen((reply) => this.onReply(reply as Reply));
  }

  /** Idle threads, as far as there are any, and then new ones. */
  static take(count: number, script: string): WorkerThread[] {
    return Array.from(
      { length: count },
      () => idle.find((thread) => thread.script === script)?.wake() ?? new WorkerThread(script),
    );
  }

  private wake(): this {
    idle.splice(idle.indexOf(this), 1);
    this.cancelTimer?.();
    this.thread.holdProcess(true);
    return this;
  }

  post(request: Message, transfer?: ArrayBuffer[]): void {
    this.thread.post(request, transfer);
  }

  /** Leaves the thread for a later job. Meanwhile it does not keep the process alive. */
  rest(): void {
    this.onReply = () => {};
    this.onDeath = () => this.stop();
    this.thread.holdProcess(false);
    this.cancelTimer = platform.inBackground(() => this.stop(), IDLE_MS);
    idle.unshift(this);
  }

  stop(): void {
    this.cancelTimer?.();
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
    this.thread.stop();
  }
}
