// What each job of the playground asks of the library.
import { InputError } from "../errors.js";
import { plainFrames } from "../formats/frames.js";
import { parseStructures } from "../formats/registry.js";
import { interpolate } from "../methods/interpolation/interpolate.js";
import { findTrajectory } from "../methods/trajectory/find.js";
import { vibrations } from "../methods/vibrations/vibrations.js";
import type { Molecule } from "../molecule/molecule.js";
import { POTENTIALS, definitionOf } from "../potentials/registry.js";
import type { PathResult } from "../report/specifics.js";
import type { SolverOptions } from "../runtime/options.js";
import { findMechanism } from "../workflows/mechanism/find.js";
import { findBarrier } from "../workflows/rates/barrier.js";
import type { Order } from "./messages.js";

const MOST_THREADS = 4;

const optional = (text: string) => (text.trim() === "" ? undefined : Number(text));

function noFiles(): never {
  throw new InputError("The playground reads no potential from a file. Choose another.");
}

async function potentialFor({ potential: name, parameters, charge, spin }: Order, molecule?: Molecule) {
  const suited = molecule ? POTENTIALS.find(({ suits }) => suits?.(molecule)) : definitionOf("gfn2");
  const definition = name === "auto" ? suited : definitionOf(name);
  if (!definition)
    throw new InputError("No built-in potential suits these atoms without parameters. Choose one.");
  const electrons = Object.entries({ charge, spin }).filter(([, text]) => text.trim() !== "");
  return definition.parse(
    definition.name === "gfn2" ? electrons.map((entry) => entry.join("=")).join() : parameters,
    noFiles,
  );
}

/** Frequencies are those of the highest saddle, and a trajectory goes over it. */
async function fromSmiles(order: Order, onProgress: SolverOptions["onProgress"]): Promise<PathResult> {
  const { smiles, job } = order;
  const options = {
    potential: await potentialFor(order),
    onProgress,
    workers: Math.min(MOST_THREADS, navigator.hardwareConcurrency || 1),
  };
  const mechanism = await findMechanism(smiles, {
    ...options,
    temperature: job === "mechanism" ? optional(order.temperature) : undefined,
  });
  const { frames, steps, saddleIndex, converged } = mechanism;
  const step = steps.find((one) => one.saddleIndex === saddleIndex);
  if (job === "mechanism" || !converged || !step) return mechanism;
  if (job === "frequencies") return vibrations(frames[saddleIndex], options);
  return findTrajectory(frames[step.startIndex], frames[step.endIndex], {
    ...options,
    workers: 1,
    ends: "basins",
  });
}

export async function solve(
  order: Order,
  onProgress: SolverOptions["onProgress"],
  onWarning: (message: string) => void,
): Promise<PathResult> {
  const { files, job } = order;
  if (files.length === 0) return fromSmiles(order, onProgress);
  const frames = plainFrames(
    files.flatMap(({ name, content }) => parseStructures(content, { name, onWarning })),
    onWarning,
  );
  const [start, end] = [frames[0], frames[frames.length - 1]];
  if (frames.length < 2 && job !== "frequencies")
    throw new InputError("A path needs two structures. Add a second file.");
  if (job === "interpolate") return interpolate(start, end, { onProgress });
  const options = { potential: await potentialFor(order, start), onProgress };
  const energy = optional(order.energy);
  if (job === "frequencies") return vibrations(start, options);
  if (job === "mechanism")
    return findMechanism(start, end, { ...options, temperature: optional(order.temperature) });
  if (job === "trajectory")
    return findTrajectory(start, end, {
      ...options,
      ...(energy === undefined ? { ends: "basins" } : { energy }),
    });
  return findBarrier(start, end, {
    ...options,
    ...(order.potential === "mueller-brown" && { fullPath: true, nodes: 25 }),
  });
}
