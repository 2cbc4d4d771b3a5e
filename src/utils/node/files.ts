import { execFileSync } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Worker } from "node:worker_threads";
import { show } from "../../checks.js";
import { InputError } from "../../errors.js";
import { withExit } from "../context.js";

type Content = string | Uint8Array;

/** A thread of its own does the writing, so that even a synchronous reader cannot deadlock. */
const WRITER = `Promise.all([import("node:fs"), import("node:worker_threads")]).then(([fs, { workerData }]) =>
  fs.writeFileSync(workerData.path, workerData.content, { flag: fs.constants.O_WRONLY })).catch(() => {})`;

function inTemporaryFolder<T>(name: string, body: (path: string) => T): T {
  if (basename(name) !== name || /^\.*$/.test(name))
    throw new InputError(`${show(name)} is not a plain file name. Leave the folders out.`);
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  return withExit(
    () => body(join(folder, name)),
    () => rmSync(folder, { recursive: true, force: true }),
  );
}

/** Calls `body` with the path of a temporary file that holds the content, and removes the file afterwards. */
export function fromFilepath<T>(
  body: (path: string) => T,
  content: Content,
  { filename = "file" }: { filename?: string } = {},
): T {
  return inTemporaryFolder(filename, (path) => (writeFileSync(path, content), body(path)));
}

/** Content that can be read once from a path, a named pipe, without ever being on a disk. Not on Windows. */
export class PipedFile {
  private readonly filename: string;

  constructor(
    private readonly content: Content,
    { filename = "pipe" }: { filename?: string } = {},
  ) {
    this.filename = filename;
  }

  /** Calls `body` with the pipe's path, and removes the pipe afterwards, read or not. */
  use<T>(body: (path: string) => T): T {
    return inTemporaryFolder(this.filename, (path) => {
      execFileSync("mkfifo", ["-m", "600", path]);
      new Worker(WRITER, { eval: true, workerData: { path, content: this.content } }).unref();
      return withExit(
        () => body(path),
        () => {
          // A writer that still waits for a reader is let go by one that leaves at once.
          const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_CREAT);
          rmSync(path);
          closeSync(reader);
        },
      );
    });
  }
}
