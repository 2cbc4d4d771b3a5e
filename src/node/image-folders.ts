// A path as VASP and VTST keep one: folders 00, 01 and so on, each with a POSCAR.
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { onFile, replaceFile, statIfPresent } from "./files.js";

/** Whether a path names a folder: one that exists, or any with a slash at its end. */
export function isFolder(path: string): boolean {
  return statIfPresent(path)?.isDirectory() ?? /[\\/]$/.test(path);
}

function numberedIn(folder: string): string[] {
  const names = onFile(folder, "read", () => readdirSync(folder));
  return names
    .filter((name) => /^\d{2,}$/.test(name) && isFolder(join(folder, name)))
    .sort((a, b) => Number(a) - Number(b));
}

/** The POSCAR of each image. @throws InputError if there is none, or one is missing. */
export function imageFiles(folder: string, onWarning: (message: string) => void): string[] {
  const names = numberedIn(folder);
  if (names.length === 0)
    throw new InputError(
      `${folder}: it is a folder, and holds no path as 00/POSCAR, 01/POSCAR and so on. Name a file.`,
    );
  const gap = names.findIndex((name, k) => Number(name) !== k);
  if (gap >= 0)
    throw new InputError(
      `${folder}: the images go from 00 on, but ${names[gap]} stands where ${gap} should. Add or renumber them.`,
    );
  if (names.some((name) => statIfPresent(join(folder, name, "CONTCAR"))?.size))
    onWarning(
      `${folder}: each image's POSCAR is read, and not its CONTCAR. To go on from a run, copy those over them.`,
    );
  return names.map((name) => join(folder, name, "POSCAR"));
}

/** @throws InputError if a folder holds images past the last of so many frames, which would pass for part of the new path. */
export function refuseStaleImages(folder: string, frames: number): void {
  const stale = existsSync(folder) ? numberedIn(folder).find((name) => Number(name) >= frames) : undefined;
  if (stale)
    throw new InputError(
      `${folder} holds the image ${stale} of a longer path than these ${frames} frames. Remove the old images, or name another folder.`,
    );
}

/** @param texts The POSCAR of each frame. */
export async function writeImages(folder: string, texts: string[]): Promise<void> {
  refuseStaleImages(folder, texts.length);
  for (const [k, text] of texts.entries()) {
    const image = join(folder, String(k).padStart(2, "0"));
    onFile(image, "write", () => mkdirSync(image, { recursive: true }));
    await replaceFile(join(image, "POSCAR"), [text]);
  }
}
