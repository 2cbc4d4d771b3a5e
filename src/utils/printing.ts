import { finite } from "../checks.js";
import { withExit } from "./context.js";

export interface Writable {
  write(text: string): unknown;
}

export interface StreamOption {
  /** Default: standard output, or a browser's console. */
  stream?: Writable;
}

const BAR = 30;

export function standardOutput(): Writable {
  return globalThis.process?.stdout ?? { write: (text) => console.log(text.replace(/^\r|\n$/g, "")) };
}

/** Writes at once, without waiting for the end of a line. */
export function printflush(
  text: string,
  { newline = true, stream = standardOutput() }: StreamOption & { newline?: boolean } = {},
): void {
  stream.write(newline ? `${text}\n` : text);
}

/** Prints "message..." before `body`, and "done" or "ERROR" after it. Returns what `body` does. */
export function textnotify<T>(
  message: string,
  body: () => T,
  { stream = standardOutput() }: StreamOption = {},
): T {
  stream.write(message.endsWith("...") ? message : `${message}...`);
  return withExit(body, (failed) => stream.write(failed ? "ERROR\n" : "done\n"));
}

/** Draws a bar while `body` runs, which reports its progress in percent. Returns what `body` does. */
export function progressbar<T>(
  description: string,
  body: (setProgress: (percent: number) => void) => T,
  { stream = standardOutput() }: StreamOption = {},
): T {
  let shown = -1;
  const setProgress = (percent: number) => {
    const whole = Math.floor(Math.min(100, Math.max(0, finite(percent, "The progress"))));
    if (whole !== shown)
      stream.write(`\r${description} [${"#".repeat((BAR * whole) / 100).padEnd(BAR)}] ${whole}%`);
    shown = whole;
  };
  setProgress(0);
  return withExit(
    () => body(setProgress),
    (failed) => stream.write(failed ? " ERROR\n" : "\n"),
  );
}
