// What each job of the playground asks of the library.
import { InputError } from "../errors.js";
import { plainFrames } from "../formats/frames.js";
import { parseStructures } from "../formats/registry.js";
import { interpolate } from "../methods/interpolation/interpolate.js";
import { findTrajectory } from "../methods/trajectory/find.js";
import { vibrations } from "../methods/vibrations/vibrations.js";
import type { Molecule } from "../molecule/molecule.js";
import type { SolverOptions } from "../options/shared.js";
import { builtInDefinitions, potentialOf } from "../potentials/specs.js";
import type { PathResult } from "../report/specifics.js";
import { findMechanism } from "../workflows/mechanism/find.js";
import { findBarrier } from "../workflows/rates/barrier.js";
import { JOB_OPTIONS, OFFERED, type Order } from "./messages.js";
import { settingsOf } from "../potentials/definition.js";

const MOST_THREADS = 4;

/** The options of the chosen job whose fields are filled in. */
function optionsOf({ fields }: Order): Record<string, number> {
  const filled = OFFERED.filter(
    ([key]) => fields[key].trim() !== "" && key in (JOB_OPTIONS[fields.job] ?? {}),
  );
  return Object.fromEntries(filled.map(([key]) => [key, Number(fields[key])]));
}

function noFiles(): never {
  throw new InputError("The playground reads no potential from a file. Choose another.");
}

async function potentialFor(
  { fields: { potential: name, parameters, charge, spin } }: Order,
  molecule?: Molecule,
) {
  const definition = builtInDefinitions().find((one) =>
    name === "auto" ? molecule && one.suits?.(molecule) : one.name === name,
  );
  if (!definition)
    throw new InputError("No built-in potential suits these atoms without parameters. Choose one.");
  const electrons = Object.entries({ charge, spin }).filter(([, text]) => text.trim() !== "");
  const text = definition.traits.electrons ? electrons.map((entry) => entry.join("=")).join() : parameters;
  return potentialOf({ [definition.name]: settingsOf(definition, text) }, { readFile: noFiles });
}

/** Frequencies are those of the highest saddle, and a trajectory goes over it. */
async function fromSmiles(order: Order, onProgress: SolverOptions["onProgress"]): Promise<PathResult> {
  const { smiles, job } = order.fields;
  const options = {
    potential: await potentialFor(order),
    onProgress,
    workers: Math.min(MOST_THREADS, navigator.hardwareConcurrency || 1),
  };
  const mechanism = await findMechanism(smiles, {
    ...options,
    ...(job === "mechanism" && optionsOf(order)),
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
  const [{ files }, { job }] = [order, order.fields];
  if (files.length === 0) return fromSmiles(order, onProgress);
  const frames = plainFrames(
    files.flatMap(({ name, content }) => parseStructures(content, { name, onWarning })),
    onWarning,
  );
  const [start, end] = [frames[0], frames[frames.length - 1]];
  if (frames.length < 2 && job !== "frequencies")
    throw new InputError("A path needs two structures. Add a second file.");
  if (job === "interpolate") return interpolate(start, end, { onProgress });
  const options = { potential: await potentialFor(order, start), onProgress, ...optionsOf(order) };
  if (job === "frequencies") return vibrations(start, options);
  if (job === "mechanism") return findMechanism(start, end, options);
  if (job === "trajectory")
    return findTrajectory(start, end, {
      ...options,
      ends: "energy" in options ? "exact" : "basins",
    });
  return findBarrier(start, end, {
    ...options,
    ...(order.fields.potential === "mueller-brown" && { fullPath: true, nodes: 25 }),
  });
}
