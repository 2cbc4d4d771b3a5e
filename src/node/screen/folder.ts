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
import { onFile, replaceFile, replaceThrough, statIfPresent } from "../files.js";
import type { Entry } from "./list.js";
import { type Checked } from "../../options/option.js";
import { SCREEN } from "../../options/services.js";

export const VERSION = 1;
const SETTINGS = "screen.json";
const PARTS = ["rows", "paths", "reports"];

export const STATUSES = ["converged", "not-converged", "failed", "pending"] as const;
export type Status = (typeof STATUSES)[number];

/** The decisive options, and the budget. */
export interface Settings extends Omit<Checked<typeof SCREEN>, "output" | "timeout"> {
  /** A digest of the potential's file, if it has one. */
  potentialFile?: string;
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

/** An outcome, with what tells whether it is still to be trusted. */
export interface RowRecord extends Outcome {
  /** The limit that it ran into, in seconds. */
  timeout?: number;
  /** Whether the machine failed it, as with a missing program, so that it says nothing about the reaction. */
  machineFailed?: boolean;
  /** Of its path and its report, in bytes. */
  sizes?: number[];
}

/** What a run offers the rows that have been tried before. */
export interface Retry {
  timeout: number;
  retryFailed: boolean;
}

interface Stored extends RowRecord {
  name: string;
  /** A digest of the row and its files. */
  input: string;
  seconds: number;
  /** The budget that it had. Without it, that in screen.json. */
  maxForceCalls?: number;
  /** A digest of the folder's settings, from which a damaged screen.json can be told to be the same. */
  settings?: string;
}

/** Every message of a search that ran out of force calls holds this word. */
const RAN_OUT = /\bbudget\b/;
/** The failures of the machine, in records from before they were marked. */
const MACHINE_FAILED = /^The program \S+ was not found|^The thread died/;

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

export function inputOf({ smiles, start, end, charge, spin, multiplicity }: Entry): string {
  const content = (path: string) => {
    try {
      return statIfPresent(path)?.isFile() ? readFileSync(path) : path && "no file";
    } catch {
      return "unreadable";
    }
  };
  return digestOf(
    smiles,
    charge,
    spin,
    content(start),
    content(end),
    ...(multiplicity ? [multiplicity] : []),
  );
}

function readJson(path: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

function writeSettings(file: string, settings: Settings): void {
  writeFileSync(file, `${JSON.stringify({ version: VERSION, settings }, null, 2)}\n`, { flush: true });
}

/** Whether a path or a report that was written without its size is whole, by how it ends. */
function endsWhole(file: string): boolean {
  const text = readFileSync(file, "latin1");
  if (file.endsWith(".html")) return text.trimEnd().endsWith("</html>");
  return text.endsWith("\n") && (text.split("\n").length - 1) % (parseInt(text) + 2) === 0;
}

export class ScreenFolder {
  private readonly digest: string;
  private readonly budget: number;
  /** That of the run which made the folder. */
  private readonly firstBudget: number;

  /** Makes the folder, or opens one with the same settings. @throws InputError if it has others, or is no screen's. */
  constructor(
    readonly root: string,
    settings: Settings,
  ) {
    const file = join(root, SETTINGS);
    const { maxForceCalls, ...decisive } = settings;
    [this.digest, this.budget] = [digestOf(JSON.stringify(decisive)), maxForceCalls];
    onFile(root, "write", () => {
      mkdirSync(root, { recursive: true });
      if (!existsSync(file)) this.claim(file, settings);
      else if (!readJson(file) && this.recordsAgree())
        replaceThrough(file, (temporary) => writeSettings(temporary, settings));
    });
    const { version, settings: stored = {} } = readJson(file) ?? {};
    if (version !== VERSION) {
      const cause =
        typeof version === "number"
          ? `has version ${version}, and this birkhoff reads ${VERSION}. Use a later one`
          : "is damaged. Restore it";
      throw new InputError(`${file} ${cause}, or name another folder.`);
    }
    const { maxForceCalls: firstBudget, ...earlier } = stored as Settings;
    const [was, is] = [earlier, decisive] as Record<string, unknown>[];
    this.firstBudget = firstBudget;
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
    writeSettings(temporary, settings);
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

  /** Whether a record shows that the folder was made with this run's settings. */
  private recordsAgree(): boolean {
    const rows = join(this.root, "rows");
    return (
      existsSync(rows) &&
      readdirSync(rows).some((name) => readJson(join(rows, name))?.settings === this.digest)
    );
  }

  private filesAreWhole({ path, report, sizes }: Stored): boolean {
    return [path, report].every((name, k) => {
      if (!name) return true;
      const file = join(this.root, name);
      const size = statIfPresent(file)?.size;
      return size !== undefined && (sizes ? size === sizes[k] : endsWhole(file));
    });
  }

  /** Whether another try may end differently. */
  private deservesRetry(stored: Stored, { timeout, retryFailed }: Retry): boolean {
    const { status, message = "", maxForceCalls = this.firstBudget } = stored;
    return (
      (retryFailed && status !== "converged") ||
      (stored.machineFailed ?? MACHINE_FAILED.test(message)) ||
      (stored.timeout ?? Infinity) < timeout ||
      (maxForceCalls < this.budget && RAN_OUT.test(message))
    );
  }

  /** A reaction's outcome, unless it has none, its input has changed, or its files are gone or cut; and whether it is due for another try. */
  recall(entry: Entry, retry: Retry): { outcome: Outcome; due: boolean } | undefined {
    const stored = readJson(this.recordFile(entry)) as Stored | undefined;
    if (
      !stored ||
      !STATUSES.includes(stored.status) ||
      stored.input !== inputOf(entry) ||
      !this.filesAreWhole(stored)
    )
      return undefined;
    return { outcome: stored, due: this.deservesRetry(stored, retry) };
  }

  record(entry: Entry, own: RowRecord & Pick<Stored, "input" | "seconds">): Promise<void> {
    const stored: Stored = { name: entry.name, ...own, maxForceCalls: this.budget, settings: this.digest };
    return replaceFile(this.recordFile(entry), [`${JSON.stringify(stored)}\n`]);
  }

  /** Removes what killed runs left half written. Call it only when nothing is pending. */
  sweep(): void {
    for (const folder of ["", ...PARTS].map((part) => join(this.root, part)))
      for (const name of readdirSync(folder))
        if (/^\..*(\d-\d+|-\w{12})\.tmp$/.test(name)) rmSync(join(folder, name), { force: true });
  }
}
