// A screen's folder, version 1. Each reaction has files of its own, and its record is renamed into place last, so
// processes on many machines share the folder without a lock, and a kill loses only what was under way.
//   screen.json      the version and the settings
//   rows/X.json      a reaction's record
//   paths/X.xyz, reports/X.html, results.csv, index.html
import { createHash, randomUUID } from "node:crypto";
import {
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { onFile, replaceFile, statIfPresent } from "../files.js";
import type { Entry } from "./list.js";

export const VERSION = 1;
const SETTINGS = "screen.json";
const PARTS = ["rows", "paths", "reports"];

export const STATUSES = ["converged", "not-converged", "failed", "pending"] as const;
export type Status = (typeof STATUSES)[number];

/** As for `findBarrier` and `readStructures`, with one temperature. */
export interface SearchSettings {
  tolerance?: number;
  temperature?: number;
  freeRotor?: boolean;
  relaxEnds?: boolean;
  matchAtoms?: boolean;
  elements?: readonly string[];
}

/** All that changes a result. */
export interface Settings extends SearchSettings {
  job: "barrier" | "mechanism";
  potential: string;
  /** A digest of the potential's file, if it has one. */
  potentialFile?: string;
  maxForceCalls: number;
}

/** One row of the table. Energies are in eV. */
export interface Outcome {
  status: Status;
  barrier?: number;
  reverseBarrier?: number;
  reactionEnergy?: number;
  saddleEnergy?: number;
  steps?: number;
  joinsEnds?: boolean;
  separatedBarrier?: number;
  freeEnergyBarrier?: number;
  rate?: number;
  charge?: number;
  spin?: number;
  forceCalls?: number;
  /** Within the folder. */
  path?: string;
  report?: string;
  message?: string;
}

interface Stored extends Outcome {
  name: string;
  /** A digest of the row and its files. */
  input: string;
  seconds: number;
  /** The limit that it ran into, in seconds. */
  timeout?: number;
}

export function digestOf(...parts: (string | Uint8Array)[]): string {
  return parts
    .reduce((hash, part) => hash.update(`${part.length}:`).update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
}

/** A file's name for any text, which stays in its folder and differs from all others on every file system. */
export function stemOf(name: string): string {
  const plain = /^[a-z0-9][a-z0-9_-]{0,59}$/.test(name) && !/^(con|prn|aux|nul|com\d|lpt\d)$/.test(name);
  return plain
    ? name
    : `${name
        .replace(/[^\w-]+/g, "_")
        .replace(/^-/, "_")
        .slice(0, 60)}.${digestOf(name)}`;
}

export function inputOf({ smiles, start, end, charge, spin }: Entry): string {
  const content = (path: string) => {
    try {
      return statIfPresent(path)?.isFile() ? readFileSync(path) : path && "no file";
    } catch {
      return "unreadable";
    }
  };
  return digestOf(smiles, charge, spin, content(start), content(end));
}

function readJson(path: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

export class ScreenFolder {
  /** Makes the folder, or opens one with the same settings. @throws InputError if it has others, or is no screen's. */
  constructor(
    readonly root: string,
    settings: Settings,
  ) {
    const file = join(root, SETTINGS);
    onFile(root, "write", () => {
      mkdirSync(root, { recursive: true });
      if (!existsSync(file)) this.claim(file, settings);
    });
    const { version, settings: stored = {} } = readJson(file) ?? {};
    if (version !== VERSION) {
      const cause =
        typeof version === "number"
          ? `has version ${version}, and this birkhoff reads ${VERSION}. Use a later one`
          : "is damaged. Restore it";
      throw new InputError(`${file} ${cause}, or name another folder.`);
    }
    const [was, is] = [stored, settings] as Record<string, unknown>[];
    const other = Object.keys({ ...was, ...is }).filter(
      (key) => JSON.stringify(was[key]) !== JSON.stringify(is[key]),
    );
    if (other.length > 0) {
      const said = other.map((key) =>
        key === "potentialFile"
          ? "another content of the potential's file"
          : `${key} ${was[key] ?? "unset"}, not ${is[key] ?? "unset"}`,
      );
      throw new InputError(
        `${root} was made with other settings: ${said.join("; ")}. Give the same ones, or name another folder.`,
      );
    }
    for (const part of PARTS) onFile(root, "write", () => mkdirSync(join(root, part), { recursive: true }));
  }

  /** A link, unlike a rename, fails if another shard came first. */
  private claim(file: string, settings: Settings): void {
    const foreign = ["results.csv", "index.html", ...PARTS].find((name) => existsSync(join(this.root, name)));
    if (foreign && !existsSync(file))
      throw new InputError(
        `${this.root} holds ${foreign}, but no ${SETTINGS}, so it is no screen's folder. Name another.`,
      );
    const temporary = join(this.root, `.${randomUUID()}.tmp`);
    writeFileSync(temporary, `${JSON.stringify({ version: VERSION, settings }, null, 2)}\n`, { flush: true });
    try {
      linkSync(temporary, file);
    } catch {
      // Some file systems have no links.
      if (!existsSync(file)) renameSync(temporary, file);
    }
    rmSync(temporary, { force: true });
  }

  private recordFile({ name }: Entry): string {
    return join(this.root, "rows", `${stemOf(name)}.json`);
  }

  /** A reaction's outcome, unless it has none, its input has changed, its files are gone, or it now has more time. */
  recall(entry: Entry, timeout: number): Outcome | undefined {
    const stored = readJson(this.recordFile(entry)) as Stored | undefined;
    if (
      !stored ||
      !STATUSES.includes(stored.status) ||
      stored.input !== inputOf(entry) ||
      (stored.timeout ?? Infinity) < timeout
    )
      return undefined;
    return [stored.path, stored.report].every((file) => !file || existsSync(join(this.root, file)))
      ? stored
      : undefined;
  }

  record(entry: Entry, stored: Omit<Stored, "name">): Promise<void> {
    return replaceFile(this.recordFile(entry), [`${JSON.stringify({ name: entry.name, ...stored })}\n`]);
  }

  /** Removes what killed runs left half written. Call it only when nothing is pending. */
  sweep(): void {
    for (const folder of ["", ...PARTS].map((part) => join(this.root, part)))
      for (const name of readdirSync(folder))
        if (/^\..*(\d-\d+|-\w{12})\.tmp$/.test(name)) rmSync(join(folder, name), { force: true });
  }
}
