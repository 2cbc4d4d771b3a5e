import {
  type Stats,
  accessSync,
  closeSync,
  constants,
  createReadStream,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { threadId } from "node:worker_threads";
import { BirkhoffError, InputError, messageOf } from "../errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Change the permissions, or the path",
  EPERM: "permission is denied. Change the permissions, or the path",
  EROFS: "the file system is read-only. Choose another folder",
  ENOSPC: "the disk is full. Free some space, or choose another disk",
  EDQUOT: "the disk quota is used up. Free some space, or choose another disk",
  EFBIG: "the file would pass the size limit of this process. Raise it with ulimit -f",
};

const MAX_LINKS = 40;
const MAX_READ_BYTES = 2 ** 31 - 1;

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

export function fileError(path: string, action: "read" | "write", cause: unknown): BirkhoffError {
  if (cause instanceof BirkhoffError) return cause;
  return new InputError(`${path}: cannot ${action} it: ${REASONS[codeOf(cause)] ?? messageOf(cause)}.`, {
    cause,
  });
}

/** The bytes of a file or a pipe. @throws InputError if it cannot be read, or is longer than `limit`. */
export async function readBytes(path: string, limit = MAX_READ_BYTES): Promise<Uint8Array> {
  const tooLong = () =>
    new InputError(`${path}: the file is over the limit of ${Math.round(limit / 2 ** 20)} MB. Split it.`);
  try {
    const stats = statSync(path);
    if (stats.size > limit) throw tooLong();
    if (stats.isFile()) return readFileSync(path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit) throw tooLong();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    throw fileError(path, "read", cause);
  }
}

export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export async function readIfPresent(path: string): Promise<Uint8Array | undefined> {
  return statIfPresent(path) && readBytes(path);
}

/** Runs a file operation, and explains its failure. */
export function onFile<T>(path: string, action: "read" | "write", work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw fileError(path, action, cause);
  }
}

type Content = Iterable<string | Uint8Array>;

function writeChunks(path: string, content: Content): void {
  const file = openSync(path, "w");
  try {
    for (const chunk of content) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

/** Where a dangling link leads, or the path itself if it is none. */
function linkTarget(path: string): string {
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    path = resolve(realpathSync(dirname(path)), readlinkSync(path));
  }
  throw new Error("its links run in a circle");
}

function keepMode(file: number, mode: number): void {
  try {
    fchmodSync(file, mode & 0o7777);
  } catch {
    // Some file systems have no permissions to keep.
  }
}

/** The open file that a name such as /dev/stdout stands for. Opening that name anew would lose its place in a log. */
export function descriptorOf(path: string): number | undefined {
  const [, stream, digits] =
    /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(resolve(path)) ?? [];
  return stream ? (stream === "out" ? 1 : 2) : digits === undefined ? undefined : Number(digits);
}

/**
 * Has `write` fill a temporary file beside the target, and renames that onto it, so that the old file survives any
 * failure. A link stays a link, and the permissions stay.
 */
export function replaceThrough(path: string, write: (temporary: string) => void, finish = renameSync): void {
  onFile(path, "write", () => {
    const existing = statIfPresent(path);
    const target = existing ? realpathSync(path) : linkTarget(path);
    if (existing) accessSync(target, constants.W_OK);
    const temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 100)}.${process.pid}-${threadId}.tmp`,
    );
    const file = openSync(temporary, "w", existing?.mode);
    try {
      try {
        write(temporary);
        // The umask took bits from the mode that the file was opened with.
        if (existing) keepMode(file, existing.mode);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      finish(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export async function replaceFile(path: string, content: Content): Promise<void> {
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined && statIfPresent(path)?.isFile())
    return onFile(path, "write", () => {
      for (const chunk of content) writeFileSync(descriptor, chunk);
    });
  // A socket, which is what Node gives a child as its output, cannot be opened by name.
  if (descriptor === 1 || descriptor === 2) {
    const stream = descriptor === 1 ? process.stdout : process.stderr;
    for (const chunk of content) await new Promise((done) => stream.write(chunk, done));
    return;
  }
  // Renaming onto a device or a pipe would replace it, not write to it.
  if (statIfPresent(path)?.isFile() !== false)
    return replaceThrough(path, (temporary) => writeChunks(temporary, content));
  const { writeFile } = await import("node:fs/promises");
  await writeFile(path, content).catch((cause) => Promise.reject(fileError(path, "write", cause)));
}

/** Writes a block beside the file and removes it, to find an unwritable folder or a full disk early. */
export async function checkWritable(path: string): Promise<void> {
  const existing = statIfPresent(path);
  if (existing?.isDirectory()) throw fileError(path, "write", { code: "EISDIR" });
  if (existing?.isFile() === false || descriptorOf(path) !== undefined) return;
  replaceThrough(
    path,
    (temporary) => writeChunks(temporary, [new Uint8Array(4096)]),
    () => {},
  );
}
