import type { Point } from "../coordinates/point.js";
import type { Evaluator, PointEvaluator } from "./evaluator.js";

/**
 * Runs tasks that each ask for one point at a time, and evaluates the points of all together, so that workers and
 * batches serve them. It yields after each such sweep. A task must not free arena memory across a force call.
 */
export async function* inLockstep(
  evaluator: Evaluator,
  tasks: ((own: PointEvaluator) => Promise<void>)[],
): AsyncGenerator<void> {
  let waiting: { point: Point; resume: () => void }[] = [];
  let running = tasks.length;
  let [allWait, fail]: [() => void, (error: unknown) => void] = [() => {}, () => {}];
  const sweep = () => new Promise<void>((resolve, reject) => ([allWait, fail] = [resolve, reject]));
  const check = () => waiting.length === running && allWait();
  const own: PointEvaluator = {
    space: evaluator.space,
    evaluateOne: (point) =>
      new Promise((resume) => {
        waiting.push({ point, resume });
        check();
      }),
  };
  let ready = sweep();
  for (const task of tasks)
    task(own).then(
      () => (running--, check()),
      (error) => fail(error),
    );
  while (running > 0) {
    await ready;
    const asked = waiting;
    await evaluator.evaluateAll(asked.map(({ point }) => point));
    yield;
    [waiting, ready] = [[], sweep()];
    for (const { resume } of asked) resume();
  }
}
