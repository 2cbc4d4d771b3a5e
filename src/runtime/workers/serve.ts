// The workers' side of a pool.
import { fromPlain } from "../../molecule/transfer.js";
import { Curve } from "../../coordinates/curve.js";
import { type PotentialError, messageOf } from "../../errors.js";
import type { Port } from "../../platform/platform.js";
import { methodOfFitted } from "../../potentials/fitted.js";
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

const evaluateTask = task(EVALUATE, async (evaluator, { coordinates, guesses, nodes }) => {
  const curve = new Curve(evaluator.space, nodes.length);
  curve.points.set(coordinates);
  curve.image.forEach((point, k) => (point.guessKey = evaluator.guesses.put(guesses[k])));
  await evaluator.evaluateAll(curve.image, (index) => nodes[index]);
  return {
    answers: curve.answers.toArray(),
    guesses: curve.image.map(({ guessKey }) => evaluator.guesses.get(guessKey)),
  };
});

async function prepare({ molecule, motion, potential }: Setup): Promise<Evaluator> {
  const evaluator = await Evaluator.open(
    Arena.acquire(),
    fromPlain(molecule),
    motion,
    await methodOfFitted(potential),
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
  const [{ top }, forgetGuesses] = [arena, evaluator.guesses.mark()];
  Object.assign(evaluator, { calls: 0, budget });
  try {
    return { output: await work(evaluator, input as never), calls: evaluator.calls };
  } catch (error) {
    if (error instanceof BudgetSpent) return { calls: evaluator.calls };
    throw error;
  } finally {
    arena.top = top;
    forgetGuesses();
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
        (last) => (last?.close(), last?.space.arena.release()),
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
      const { answers } = Object(outcome.output) as { answers?: Float64Array<ArrayBuffer> };
      port.post(outcome, answers ? [answers.buffer] : []);
    } catch (error) {
      const { name, node } = Object(error) as PotentialError;
      port.post({ error: { name, message: messageOf(error), node } } satisfies Reply);
    }
  });
}
