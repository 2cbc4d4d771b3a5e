import { existsSync, statSync } from "node:fs";
import { constants } from "node:os";
import { BirkhoffError } from "../errors.js";
import type { Progress } from "../options/shared.js";

const REDRAW_MS = 100;
/** What a force call is doing is shown only once the line has stood still for so long. */
const SLOW_STEP_MS = 1000;
/** Where the output is no terminal, the latest step is written this often. */
const LOG_MS = 20_000;
export const CLEAR_LINE = "\r\x1b[K";
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export class Interrupted extends BirkhoffError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export interface Verdict {
  converged: boolean;
  message?: string;
  warnings: string[];
}

export interface Watch {
  signal: AbortSignal;
  keepBest?: boolean;
  onProgress?: (progress: Progress) => void;
  onCallProgress?: (activity: string) => void;
}

function stampOf(path: string | undefined): number | undefined {
  // A run of several jobs has the further files FILE.1, FILE.2 and so on.
  let latest: number | undefined;
  for (let k = 0, file = path; file !== undefined && existsSync(file); file = `${path}.${++k}`)
    latest = Math.max(latest ?? 0, statSync(file).mtimeMs);
  return latest;
}

function wayOn(checkpoint: string | undefined, before: number | undefined): string {
  if (!checkpoint) return "With --checkpoint FILE, a run can be resumed.";
  return stampOf(checkpoint) === before
    ? `No new step was finished, so ${checkpoint} is as it was.`
    : `The run is saved in ${checkpoint}; add --resume to go on.`;
}

/** The interruption that ended each result's run. */
const interruptions = new WeakMap<object, Interrupted>();

export function interruptionOf(result: object): Interrupted | undefined {
  return interruptions.get(result);
}

/**
 * Runs a solver with a progress line on a terminal. A first Ctrl-C stops it in good order, with the best that it has, and a second at once.
 * @param checkpoint null for a command that has none.
 * @param logs False for a command that writes its own progress to a log.
 */
export async function monitored<T extends Verdict>(
  checkpoint: string | undefined | null,
  solve: (watch: Watch) => Promise<T>,
  logs = true,
): Promise<T> {
  const controller = new AbortController();
  const { stderr } = process;
  const before = stampOf(checkpoint ?? undefined);
  const started = performance.now();
  let drawn = -Infinity;
  const interrupt = (name: (typeof SIGNALS)[number]) => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    controller.abort(new Interrupted("interrupted.", 128 + constants.signals[name]));
  };
  let lastStep = "starting";
  const draw = (line: string, notBefore: number) => {
    if (!stderr.isTTY || performance.now() < notBefore) return;
    drawn = performance.now();
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  const onProgress = ({ stage, iteration, residual, forceCalls }: Progress) => {
    lastStep = `step ${iteration} (${stage}): residual ${residual.toExponential(2)}, ${forceCalls} force calls`;
    draw(lastStep, drawn + REDRAW_MS);
  };
  const onCallProgress = (activity: string) =>
    draw(`${lastStep}; ${activity}`, Math.max(drawn, started) + SLOW_STEP_MS);
  // Only at the end is it known whether a save that was under way has landed.
  const interruption = () => {
    const { message, status } = controller.signal.reason as Interrupted;
    return new Interrupted(checkpoint === null ? message : `${message} ${wayOn(checkpoint, before)}`, status);
  };
  const log =
    stderr.isTTY || !logs ? undefined : setInterval(() => stderr.write(`${lastStep}\n`), LOG_MS).unref();
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const result = await solve({ signal: controller.signal, keepBest: true, onProgress, onCallProgress });
    if (!controller.signal.aborted) return result;
    // To the solver, the interruption was the end of its budget.
    const warnings = result.warnings.filter((warning) => !/\bbudget\b/.test(warning));
    const best = {
      ...result,
      converged: false,
      message: "The run was interrupted, and this is the best that it had.",
      warnings,
    };
    interruptions.set(best, interruption());
    return best;
  } catch (error) {
    throw controller.signal.aborted ? interruption() : error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    clearInterval(log);
    if (drawn > -Infinity) stderr.write(CLEAR_LINE);
  }
}
