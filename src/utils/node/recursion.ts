import { Worker } from "node:worker_threads";
import { wholeNumber } from "../../checks.js";
import { BirkhoffError } from "../../errors.js";
import { platform } from "../../node/platform.js";

/** Room for a frame of about a hundred local variables. */
const FRAME_BYTES = 1024;
const MAX_DEPTH = 2_000_000;

const RUNNER = `import("node:worker_threads").then(async ({ parentPort, workerData: { url, name, args } }) => {
  const run = (await import(url))[name];
  if (typeof run !== "function") throw new TypeError(url + " exports no function " + name);
  parentPort.postMessage(await run(...args));
})`;

/**
 * Calls a module's exported function on a thread whose stack holds at least `depth` calls, since JavaScript cannot
 * raise the limit of a running thread. The arguments and the result are copied, as by structuredClone.
 */
export async function recursionlimitAtleast<T = unknown>(
  depth: number,
  module: string | URL,
  name = "default",
  ...args: unknown[]
): Promise<T> {
  const stackSizeMb = 4 + Math.ceil((wholeNumber(depth, "The depth", 1, MAX_DEPTH) * FRAME_BYTES) / 2 ** 20);
  const worker = new Worker(RUNNER, {
    eval: true,
    workerData: { url: platform.moduleUrl(module), name, args },
    resourceLimits: { stackSizeMb },
  });
  return new Promise<T>((resolve, reject) => {
    worker.on("message", resolve).on("error", reject);
    worker.on("exit", (status) =>
      reject(new BirkhoffError(`The thread that ran ${name} ended with status ${status}, and no result.`)),
    );
  }).finally(() => worker.terminate());
}
