import { existsSync, statSync } from "node:fs";
import { constants } from "node:os";
import { BirkhoffError } from "../errors.js";
import type { Progress } from "../runtime/options.js";

const REDRAW_MS = 100;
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

export interface Watch {
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

function stampOf(path: string | undefined): number | undefined {
  return path !== undefined && existsSync(path) ? statSync(path).mtimeMs : undefined;
}

function wayOn(checkpoint: string | undefined, before: number | undefined): string {
  if (!checkpoint) return "With --checkpoint FILE, a run can be resumed.";
  return stampOf(checkpoint) === before
    ? `No new step was finished, so ${checkpoint} is as it was.`
    : `The run is saved in ${checkpoint}; add --resume to go on.`;
}

/**
 * Runs a solver with a progress line on a terminal. A first Ctrl-C stops it in good order, and a second at once.
 * @param checkpoint null for a command that has none.
 */
export async function monitored<T>(
  checkpoint: string | undefined | null,
  solve: (watch: Watch) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { stderr } = process;
  const before = stampOf(checkpoint ?? undefined);
  let drawn = -Infinity;
  const interrupt = (name: (typeof SIGNALS)[number]) => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    controller.abort(new Interrupted("interrupted.", 128 + constants.signals[name]));
  };
  const onProgress = ({ stage, iteration, residual, forceCalls }: Progress) => {
    if (!stderr.isTTY || performance.now() - drawn < REDRAW_MS) return;
    drawn = performance.now();
    const line = `step ${iteration} (${stage}): residual ${residual.toExponential(2)}, ${forceCalls} force calls`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await solve({ signal: controller.signal, onProgress });
  } catch (error) {
    // Only now is it known whether a save that was under way has landed.
    if (error instanceof Interrupted && checkpoint !== null) error.message += ` ${wayOn(checkpoint, before)}`;
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    if (drawn > -Infinity) stderr.write(CLEAR_LINE);
  }
}
