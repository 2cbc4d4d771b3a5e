// Runs one order off the page's thread. The page cancels it by ending the worker.
import { InputError, messageOf } from "../errors.js";
import { parseStructures } from "../formats/registry.js";
import { interpolate } from "../methods/interpolation/interpolate.js";
import { findTrajectory } from "../methods/trajectory/find.js";
import { definitionOf } from "../potentials/registry.js";
import { type PathResult, sceneOf, viewDataOf } from "../report/data.js";
import { writeReport } from "../report/write.js";
import type { Progress } from "../runtime/options.js";
import { findBarrier } from "../workflows/rates/barrier.js";
import type { Order, Update } from "./messages.js";

const post = (update: Update) => postMessage(update);

function noFiles(): never {
  throw new InputError("The playground reads no potential from a file. Choose another.");
}

async function solve({ files, job, potential: name, parameters, energy }: Order): Promise<PathResult> {
  const frames = files.flatMap(({ name, content }) => parseStructures(content, { name }));
  if (frames.length < 2) throw new InputError("A path needs two structures. Add a second file.");
  const [start, end] = [frames[0], frames[frames.length - 1]];
  let last = -Infinity;
  const onProgress = ({ frames, ...progress }: Progress) => {
    // Every early step is shown, and then a few a second.
    if (progress.iteration > 60 && performance.now() - last < 100) return;
    last = performance.now();
    post({ progress, scene: sceneOf(frames()) });
  };
  if (job === "interpolate") return interpolate(start, end, { onProgress });
  const potential = await definitionOf(name)?.parse(parameters, noFiles);
  if (job === "trajectory")
    return findTrajectory(start, end, {
      potential,
      onProgress,
      energy: energy === "" ? undefined : Number(energy),
    });
  return findBarrier(start, end, {
    potential,
    onProgress,
    ...(name === "mueller-brown" && { fullPath: true, nodes: 25 }),
  });
}

onmessage = async ({ data }: MessageEvent<Order>) => {
  try {
    const result = await solve(data);
    post({ result: viewDataOf(result), report: writeReport(result) });
  } catch (error) {
    post({ error: messageOf(error) });
  }
};
