// The program of a thread that solves one row of a screen after another.
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../errors.js";
import type { Answer, Task } from "./lane.js";
import type { Entry } from "./list.js";
import { solveRow } from "./solve.js";

const { settings, folder } = workerData as Task;
const post = (answer: Answer) => parentPort?.postMessage(answer);

parentPort?.on("message", (entry: Entry) =>
  solveRow(entry, settings, folder).then(
    (outcome) => post({ outcome }),
    (error) => post({ fatal: messageOf(error) }),
  ),
);
