// Runs an order, or draws a SMILES, off the page's thread. The page cancels an order by ending the worker.
import { messageOf } from "../errors.js";
import type { Progress } from "../options/shared.js";
import { viewDataOf } from "../report/data.js";
import { sceneOf } from "../report/scene.js";
import { pageOf } from "../report/write.js";
import { drawReaction } from "../workflows/smiles/draw.js";
import { readReaction } from "../workflows/smiles/read/reaction.js";
import { solve } from "./jobs.js";
import type { Order, Sketch, Update } from "./messages.js";

const REPORT_EVERY_MS = 150;

const post = (message: Update | Sketch) => postMessage(message);
/** The library's messages put the names of options in backquotes. */
const worded = (message: string) => message.replaceAll("`", "");

async function run(order: Order): Promise<void> {
  let last = -Infinity;
  const onProgress = ({ frames, ...progress }: Progress) => {
    if (performance.now() - last < REPORT_EVERY_MS) return;
    last = performance.now();
    post({ progress, scene: sceneOf(frames()) });
  };
  const warnings: string[] = [];
  const result = await solve(order, onProgress, (message) => warnings.push(message));
  const view = viewDataOf({
    ...result,
    message: worded(result.message ?? ""),
    warnings: [...warnings, ...result.warnings].map(worded),
  });
  const drawing = order.files.length === 0 ? await drawReaction(order.fields.smiles) : undefined;
  post({ result: view, report: pageOf({ ...view, drawing }) });
}

/** A reaction that is not yet balanced is drawn all the same. */
async function sketch(smiles: string): Promise<void> {
  let problem: string | undefined;
  try {
    readReaction(smiles);
  } catch (error) {
    problem = messageOf(error);
  }
  const drawable = problem === undefined || /balanced|map number/.test(problem);
  post({
    smiles,
    problem,
    drawing: drawable ? await drawReaction(smiles).catch(() => undefined) : undefined,
  });
}

onmessage = ({ data }: MessageEvent<Order | string>) =>
  typeof data === "string"
    ? sketch(data)
    : run(data).catch((error) => post({ error: worded(messageOf(error)) }));
