import { platform } from "#platform";
import { largestDifference, rounded, sameValues } from "../../checks.js";
import { Space } from "../../coordinates/space.js";
import { InputError, messageOf } from "../../errors.js";
import { Molecule } from "../../molecule/molecule.js";
import type { Spec } from "../../potentials/calculator.js";
import { type Header, type Stored, decodeCheckpoint, encodeCheckpoint } from "./format.js";
import type { Curve } from "../../coordinates/curve.js";
import type { Snapshot } from "./solver-state.js";

/** Writing may take this share of a run's time. */
const TIME_SHARE = 0.1;
/** How far an outside program's answers may differ from one run to the next, in eV and eV/Å. */
const REPEATABLE = 1e-5;

/** Another release may superpose the same ends with other rounding errors, up to this, in Å. */
const ROUNDING = 1e-9;

/** The potential of a job that has none. Whatever a file says in its place is then of no account. */
export const NO_POTENTIAL = "none";

/** What each array that identifies a run's input is called in a message. */
const IDENTITY: Record<string, string> = {
  "input.numbers": "other atoms",
  "input.masses": "other masses",
  "input.frozen": "other frozen atoms",
  "input.start": "another start structure",
  "input.end": "another end structure",
};

function placeOf({ positions, cell }: Molecule): Float64Array {
  const place = new Float64Array(9 + positions.length).fill(NaN, 0, 9);
  place.set(cell ?? []);
  place.set(positions, 9);
  return place;
}

/** The arrays that say which run this is, from its two ends as the user gave them. */
export function identityOf(start: Molecule, end: Molecule): Snapshot {
  const own = [start.numbers, start.masses, start.frozen].map((values) => Float64Array.from(values));
  const places = [start, end].map((molecule) => placeOf(molecule).map((value) => value || 0));
  return new Map(Object.keys(IDENTITY).map((key, k) => [key, [...own, ...places][k]]));
}

/** The cell and positions of each node, which any later release can read whatever its solvers keep. */
export function pathOf(curve: Curve): Float64Array {
  const moved = curve.space.template.copy();
  const width = 9 + moved.positions.length;
  const path = new Float64Array(curve.nodes * width);
  curve.point.forEach((point, node) => path.set(placeOf(curve.space.decode(point, moved)), node * width));
  return path;
}

export function storedFrames({ header, arrays }: Stored): Molecule[] {
  const [numbers, masses, frozen, path] = ["input.numbers", "input.masses", "input.frozen", "path"].map(
    (key) => arrays.get(key) as Float64Array,
  );
  const width = 9 + frozen.length;
  return Array.from({ length: path.length / width }, (_, node) => {
    const place = path.subarray(node * width, (node + 1) * width);
    const cell = Number.isNaN(place[0]) ? undefined : place.subarray(0, 9);
    const frame = new Molecule({ numbers, masses, positions: place.subarray(9), cell, pbc: header.pbc });
    frame.frozen.set(frozen);
    return frame;
  });
}

const USERS_OWN = "the user's own";

/** What a checkpoint calls a potential: its spec, as the command line would have it. */
export function labelOf(spec: Spec | undefined): string {
  if (!spec) return USERS_OWN;
  if (spec.restraints)
    return `${labelOf(spec.over as Spec)} with the restraints ${JSON.stringify(spec.restraints)}`;
  const [[name, settings]] = Object.entries(spec);
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return given.length > 0 ? `${name}:${given.map((setting) => setting.join("="))}` : name;
}

export type Run = Pick<Header, "job" | "settings" | "potential" | "pbc">;

/** The settings that say what a SMILES job's structures were made from. Files of earlier releases lack them. */
const SOURCE_KEYS = ["smiles", "seed"];

/** How a stored run differs from this one, apart from its structures. */
function otherRun({ header }: Stored, run: Run): string | undefined {
  if (header.job !== run.job) return `the job ${header.job}, not ${run.job}`;
  if (!sameValues(header.pbc, run.pbc)) return "other periodic axes at its ends";
  // In version 1 a potential under restraints counted as the user's own, and only its answers can tell.
  const unnamed = header.version === 1 && header.potential === USERS_OWN;
  if (header.potential !== run.potential && run.potential !== NO_POTENTIAL && !unnamed)
    return `another potential: ${header.potential}, not ${run.potential}`;
  const unrecorded = "smiles" in run.settings && !("smiles" in header.settings) ? SOURCE_KEYS : [];
  const key = Object.keys({ ...header.settings, ...run.settings }).find(
    (name) => header.settings[name] !== run.settings[name] && !unrecorded.includes(name),
  );
  return key && `${key} = ${header.settings[key] ?? "none"}, not ${run.settings[key] ?? "none"}`;
}

function otherStructures({ arrays }: Stored, identity: Snapshot): string | undefined {
  const changed = Object.keys(IDENTITY).find((key) => {
    const [before, now] = [arrays.get(key), identity.get(key)];
    return before?.length !== now?.length || !(largestDifference(before, now) <= ROUNDING);
  });
  return changed && IDENTITY[changed];
}

/** Where a job's structures come from: the user's files, a source such as a SMILES, or the result of an earlier job. */
type Origin = "user" | "source" | "earlier job";

/** One run's checkpoint file. */
export class Checkpointer {
  private pending: (() => Stored) | undefined;
  private nextWrite = 0;

  constructor(
    private readonly path: string,
    private readonly origin: Origin,
    private readonly warnings: string[],
  ) {}

  private refuse(reason: string): InputError {
    return new InputError(
      `${this.path}: cannot resume, because it was written for ${reason}. Repeat its input and options, or start again without resuming.`,
    );
  }

  /** The stored run to go on with, if there is one. A file that will not be resumed is set aside, not overwritten. */
  async open(resume: boolean, run: Run, identity: Snapshot): Promise<Stored | undefined> {
    const { path, origin } = this;
    if (origin === "earlier job") return this.openLater(resume, run, identity);
    await platform.checkWritable(path);
    const bytes = await platform.readFile(path);
    if (!bytes?.length) {
      if (resume)
        this.warnings.push(`${path} holds no checkpoint yet, so the run started from the beginning.`);
      return undefined;
    }
    if (resume) {
      const stored = decodeCheckpoint(bytes, path);
      const [inRun, inStructures] = [otherRun(stored, run), otherStructures(stored, identity)];
      if (!inRun && !inStructures) return stored;
      const [before, now] = [stored.arrays, identity].map(
        (arrays) => arrays.get("input.numbers")?.slice().sort() ?? [],
      );
      // Another release may embed the same SMILES differently, and its answers are then of no use.
      const embeddedAnew = origin === "source" && !inRun && sameValues(before, now);
      if (!embeddedAnew)
        throw this.refuse(
          (stored.header.job === run.job && origin === "user" && inStructures) ||
            inRun ||
            IDENTITY["input.numbers"],
        );
    }
    await platform.writeFile(`${path}.previous`, [bytes]);
    this.warnings.push(`${path} was not resumed. What it held is now in ${path}.previous.`);
    return undefined;
  }

  /** The group's first file has shown that this is the right run. A later one that does not fit is left over from a run that went another way. */
  private async openLater(resume: boolean, run: Run, identity: Snapshot): Promise<Stored | undefined> {
    const bytes = await platform.readFile(this.path);
    if (!bytes?.length) return undefined;
    if (!resume) return void (await this.tryWrite(`${this.path}.previous`, bytes));
    try {
      const stored = decodeCheckpoint(bytes, this.path);
      return (otherRun(stored, run) ?? otherStructures(stored, identity)) ? undefined : stored;
    } catch {
      return undefined;
    }
  }

  /** Knows a potential by its answers at the ends, since a name cannot tell whether a file or a program changed. */
  checkAnswers(before: ArrayLike<number>, now: Float64Array, { guessAt, answerLength }: Space): void {
    if (now.some((value, k) => k % answerLength < guessAt && Math.abs(value - before[k]) > REPEATABLE)) {
      throw this.refuse(
        `another potential: its energies and forces at the ends differ (the start was at ${rounded(before[0], 9)} eV, and is at ${rounded(now[0], 9)} eV)`,
      );
    }
  }

  /** Holds the latest state, for the next `flush`. */
  hold(state: (() => Stored) | undefined): void {
    this.pending = state;
  }

  /** Whether writing now would stay within its share of the time. */
  get due(): boolean {
    return performance.now() >= this.nextWrite;
  }

  /** A disk that fills up must not end a run that can still finish. */
  private async tryWrite(path: string, bytes: Uint8Array): Promise<void> {
    await platform.writeFile(path, [bytes]).catch((error) => {
      const warning = `The run went on without saving its checkpoint. ${messageOf(error)}`;
      if (!this.warnings.includes(warning)) this.warnings.push(warning);
    });
  }

  async flush(): Promise<void> {
    const state = this.pending;
    if (!state) return;
    this.pending = undefined;
    const started = performance.now();
    await this.tryWrite(this.path, encodeCheckpoint(state()));
    this.nextWrite = started + (performance.now() - started) / TIME_SHARE;
  }
}
