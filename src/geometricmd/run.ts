import { platform } from "#platform";
import { knownOptions, rounded, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { xyzChunks } from "../formats/xyz/write.js";
import { type TrajectoryOptions, runTrajectory } from "../methods/trajectory/find.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import type { Progress } from "../options/shared.js";
import type { Curve } from "./geometry.js";
import { type LengthFunction, length } from "./kernels.js";
import { customObjective } from "./objective.js";

export interface Configuration {
  /** Worker threads. Default 1. */
  processes?: number;
  /** Log to `<filename>.log` instead of the console. */
  write_to_log?: boolean;
  /** Write `<filename>.checkpoint` after every so many sweeps, and at the end. Default 1. */
  save_every?: number;
  /** Go on from `<filename>.checkpoint`. */
  resume?: boolean;
  /** Stands in for `start_point.potential`. Workers can load a user's potential only from a module's path or URL. */
  potential?: TrajectoryOptions["potential"];
  signal?: AbortSignal;
}

const KEYS = ["processes", "write_to_log", "save_every", "resume", "potential", "signal"];

type Options = Pick<TrajectoryOptions, "localNodes" | "energy" | "tolerance" | "pressure" | "cellMass">;

/** The body of both forms of `compute_trajectory`. */
export async function shortenCurve(
  curve: Curve,
  options: Options,
  filename: string | null,
  configuration: Configuration,
  lengthFunction: LengthFunction,
): Promise<Trajectory> {
  knownOptions(configuration, "configuration", KEYS);
  if (typeof curve?.frames !== "function")
    throw new InputError(
      "trajectory must be a Curve. Make one with new geometry.Curve(start, end, nodes, energy).",
    );
  const { processes = 1, write_to_log = false, save_every = 1, resume, potential, signal } = configuration;
  const custom = lengthFunction !== length;
  if (custom && processes > 1)
    throw new InputError("A custom length_function cannot be sent to workers. Set processes to 1.");
  if (write_to_log && !filename) throw new InputError("write_to_log needs a filename.");
  const saveEvery = wholeNumber(save_every, "save_every", 1);
  if (filename) await platform.checkWritable(`${filename}.xyz`);

  const lines: string[] = [];
  let written = Promise.resolve();
  let queued = false;
  const log = (line: string) => {
    if (!write_to_log) return console.log(line);
    lines.push(`${line}\n`);
    if (queued) return;
    queued = true;
    written = written.then(() => ((queued = false), platform.writeFile(`${filename}.log`, [lines.join("")])));
    // It is awaited, and any failure thrown, when the run ends.
    written.catch(() => {});
  };
  const onProgress = ({ iteration, residual }: Progress) =>
    log(`Sweep ${iteration}: movement ${residual.toExponential(3)} Å`);

  Object.assign(curve.configuration, configuration);
  const guess = curve.frames();
  const checkpoint = filename ? `${filename}.checkpoint` : undefined;
  try {
    const result = await runTrajectory(
      guess[0],
      guess[guess.length - 1],
      {
        ...options,
        method: "birkhoff",
        nodes: guess.length,
        workers: processes,
        checkpoint,
        resume,
        potential,
        signal,
        onProgress,
      },
      {
        guess,
        saveEvery,
        objectiveFor: custom ? customObjective(lengthFunction, options.energy as number) : undefined,
      },
    );
    curve.takeResult(result);
    for (const warning of result.warnings) log(`Warning: ${warning}`);
    log(
      result.converged
        ? `Converged: length ${rounded(result.action, 8)}, time ${rounded(result.timeFs)} fs.`
        : `Not converged. ${result.message}`,
    );
    if (filename) await platform.writeFile(`${filename}.xyz`, xyzChunks(result.frames));
    return result;
  } finally {
    await written;
  }
}
