import { type Stats, constants, createReadStream, promises as fs } from "node:fs";
import { basename, dirname, join } from "node:path";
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

const MAX_READ_BYTES = 2 ** 31 - 1;
let temporaries = 0;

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
    const stats = await fs.stat(path);
    if (stats.size > limit) throw tooLong();
    if (stats.isFile()) return await fs.readFile(path);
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

async function statIfPresent(path: string): Promise<Stats | undefined> {
  return fs.stat(path).catch(() => undefined);
}

export async function readIfPresent(path: string): Promise<Uint8Array | undefined> {
  return (await statIfPresent(path)) && readBytes(path);
}

/** Fills a temporary file beside the target, hands both names to `finish`, and leaves no temporary behind. */
async function throughTemporary(
  path: string,
  content: Iterable<string | Uint8Array>,
  finish: (temporary: string, target: string) => Promise<void>,
): Promise<void> {
  const existing = await statIfPresent(path);
  const target = existing ? await fs.realpath(path) : path;
  if (existing) await fs.access(target, constants.W_OK);
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 100)}.${process.pid}-${temporaries++}.tmp`,
  );
  const file = await fs.open(temporary, "w", existing?.mode);
  try {
    await fs.writeFile(file, content);
    await file.sync();
    await file.close();
    await finish(temporary, target);
  } finally {
    await file.close();
    await fs.rm(temporary, { force: true });
  }
}

/** Writes under a temporary name and then renames, so that the old file survives any failure. */
export async function replaceFile(path: string, content: Iterable<string | Uint8Array>): Promise<void> {
  try {
    // Renaming onto a device or a pipe would replace it, not write to it.
    if ((await statIfPresent(path))?.isFile() === false) await fs.writeFile(path, content);
    else await throughTemporary(path, content, fs.rename);
  } catch (cause) {
    throw fileError(path, "write", cause);
  }
}

/** Writes a block beside the file and removes it, to find an unwritable folder or a full disk early. */
export async function checkWritable(path: string): Promise<void> {
  try {
    const existing = await statIfPresent(path);
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    if (existing?.isFile() !== false) await throughTemporary(path, [new Uint8Array(4096)], async () => {});
  } catch (cause) {
    throw fileError(path, "write", cause);
  }
}
