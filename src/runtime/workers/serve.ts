// The workers' side of a pool.
import { fromPlain } from "../../molecule/transfer.js";
import { Curve } from "../../coordinates/curve.js";
import { type PotentialError, messageOf } from "../../errors.js";
import type { Port } from "../../platform/platform.js";
import { REBUILDERS } from "../../potentials/rebuilders.js";
import { Arena, kernelModule } from "../../wasm/arena.js";
import { Evaluator } from "../evaluator.js";
import { BudgetSpent } from "../pacer.js";
import { EVALUATE } from "./batch.js";
import type { Message, Outcome, Reply, Setup, TaskName } from "./messages.js";

export type Task = [name: string, perform: (evaluator: Evaluator, input: never) => Promise<unknown>];

/** Pairs a task's name with what does it. */
export function task<Input, Output>(
  name: TaskName<Input, Output>,
  perform: (evaluator: Evaluator, input: Input) => Promise<Output>,
): Task {
  return [name, perform];
}

const evaluateTask = task(EVALUATE, async (evaluator, { questions, nodes }) => {
  const { space } = evaluator;
  const curve = new Curve(space, nodes.length);
  const width = questions.length / nodes.length;
  curve.image.forEach(({ x, answer }, k) => {
    x.set(questions.subarray(k * width, k * width + x.length));
    answer.data.set(questions.subarray(k * width + x.length, (k + 1) * width), space.guessAt);
  });
  await evaluator.evaluateAll(curve.image, (index) => nodes[index]);
  return curve.answers.toArray();
});

async function prepare({ molecule, motion, rebuilder, data }: Setup): Promise<Evaluator> {
  const evaluator = await Evaluator.open(
    Arena.acquire(),
    fromPlain(molecule),
    motion,
    await REBUILDERS[rebuilder](data as never),
  );
  // The main thread has evaluated the ends.
  evaluator.answered = true;
  return evaluator;
}

async function perform(
  evaluator: Evaluator,
  work: Task[1],
  input: unknown,
  budget: number,
): Promise<Outcome<unknown>> {
  const { arena } = evaluator.space;
  const { top } = arena;
  Object.assign(evaluator, { calls: 0, budget });
  try {
    return { output: await work(evaluator, input as never), calls: evaluator.calls };
  } catch (error) {
    if (error instanceof BudgetSpent) return { calls: evaluator.calls };
    throw error;
  } finally {
    arena.top = top;
  }
}

/** Answers one task at a time, for the job whose setup came last. */
export function serve(port: Port, solverTasks: Task[]): void {
  const tasks = new Map([evaluateTask, ...solverTasks]);
  let evaluator: Promise<Evaluator> | undefined;
  port.listen(async (message) => {
    const request = message as Message;
    if ("setup" in request) {
      kernelModule(request.module);
      // The first task reports a failure to set up.
      const freed = Promise.resolve(evaluator).then(
        (last) => last?.space.arena.release(),
        () => {},
      );
      (evaluator = freed.then(() => prepare(request.setup))).catch(() => {});
      return;
    }
    try {
      const outcome = await perform(
        (await evaluator) as Evaluator,
        tasks.get(request.task) as Task[1],
        request.input,
        request.budget,
      );
      port.post(
        outcome,
        outcome.output instanceof Float64Array ? [outcome.output.buffer as ArrayBuffer] : [],
      );
    } catch (error) {
      const { name, node } = Object(error) as PotentialError;
      port.post({ error: { name, message: messageOf(error), node } } satisfies Reply);
    }
  });
}
