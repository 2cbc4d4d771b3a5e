import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { wholeNumber } from "../../checks.js";
import { InputError } from "../../errors.js";
import { withoutFolders } from "../../report/folders.js";
import { readBytes } from "../files.js";
import { parsePotential, traitsOf } from "../named-potential.js";
import { resolvePotential } from "../../runtime/inputs.js";
import { STATUSES, ScreenFolder, type Settings, digestOf, inputOf } from "./folder.js";
import { Lane, STOPPED } from "./lane.js";
import { readList } from "./list.js";
import type { Screening, ScreenOptions } from "./options.js";
import { type Row, writeTable } from "./table.js";
import { type Checked, checkOptions, decisiveValues } from "../../options/option.js";
import { SCREEN } from "../../options/services.js";

/** During a run the table is written this often, in milliseconds, but for no more than this share of the time. */
const TABLE = { every: 30_000, share: 0.01 };

/** Checks that the potential loads. A file counts by its name and content, so that a folder can move. */
async function settingsOf(options: Checked<typeof SCREEN>): Promise<Settings> {
  const { job, potential, maxForceCalls } = options;
  if (traitsOf(potential).oneSystem)
    throw new InputError(
      "An i-PI client holds one list of atoms, and a screen has many. Choose another potential.",
    );
  let potentialFile: string | undefined;
  const read = (path: string) => readBytes(path).then((bytes) => ((potentialFile = digestOf(bytes)), bytes));
  const parsed = await parsePotential(potential, { readFile: read });
  await resolvePotential(parsed);
  if (typeof parsed === "string") await read(parsed).catch(() => {});
  return { job, potential, potentialFile, maxForceCalls, ...decisiveValues(SCREEN, options) } as Settings;
}

function messageOf(counts: Screening["counts"]): string | undefined {
  const said = STATUSES.slice(1).flatMap((status) =>
    counts[status] > 0 ? `${counts[status]} ${status}` : [],
  );
  return said.length > 0
    ? `Of the reactions, ${said.join(" and ")}. The table's messages say why.`
    : undefined;
}

export async function runScreen(list: string, given: ScreenOptions): Promise<Screening> {
  const started = performance.now();
  const options = checkOptions(SCREEN, given, "screenReactions");
  const { output, shard, signal, onProgress, workers = availableParallelism() } = options;
  const stride = shard ? wholeNumber(shard[1], "The number of shards", 1) : 1;
  const offset = shard ? wholeNumber(shard[0], "The shard's index, which counts from 0,", 0, stride - 1) : 0;
  const timeout = Math.min(2e6, options.timeout);
  const [settings, warnings] = [await settingsOf(options), [] as string[]];
  const entries = (
    await readList(list, (message) => (warnings.push(message), options.onWarning?.(message)))
  ).filter((_, row) => row % stride === offset);
  const folder = new ScreenFolder(output, {
    ...settings,
    potential: settings.potentialFile
      ? basename(settings.potential).replace(/^\w+:/, "")
      : settings.potential,
  });

  const missing: number[] = [];
  const rows = entries.map((entry, row): Row => {
    const { outcome, due = true } =
      folder.recall(entry, { timeout, retryFailed: Boolean(options.retryFailed) }) ?? {};
    if (due && !options.gather) missing.push(row);
    return { status: "pending", ...outcome, name: entry.name };
  });
  let [solved, failed, forceCalls, tableDue] = [0, 0, 0, 0];
  const gather = async () => {
    const before = performance.now();
    tableDue = Infinity;
    if (!shard)
      await writeTable(
        output,
        rows,
        settings,
        warnings.map((warning) => withoutFolders(warning, [list])),
      );
    tableDue = performance.now() + Math.max(TABLE.every, (performance.now() - before) / TABLE.share);
  };
  const lanes = missing.slice(0, workers).map(() => new Lane({ settings, folder: output }, timeout));
  const queue = missing.values();
  let stopped = false;
  const stop = () => ((stopped = true), lanes.forEach((lane) => lane.close()));
  const begun = performance.now();
  const work = async (lane: Lane) => {
    for (const row of queue) {
      if (stopped) return;
      const [entry, input, from] = [entries[row], inputOf(entries[row]), performance.now()];
      const outcome = await lane.solve(entry);
      await folder.record(entry, { ...outcome, input, seconds: (performance.now() - from) / 1000 });
      rows[row] = { ...outcome, name: entry.name };
      [solved, failed, forceCalls] = [
        solved + 1,
        failed + Number(outcome.status === "failed"),
        forceCalls + (outcome.forceCalls ?? 0),
      ];
      onProgress?.({
        done: solved,
        total: missing.length,
        failed,
        secondsLeft: (((performance.now() - begun) / 1000) * (missing.length - solved)) / solved,
      });
      if (performance.now() > tableDue) await gather();
    }
  };
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stop);
  if (missing.length > 0) await gather();
  const ends = await Promise.allSettled(
    lanes.map((lane) => work(lane).catch((error) => (stop(), Promise.reject(error)))),
  );
  signal?.removeEventListener("abort", stop);
  stop();
  await gather();
  signal?.throwIfAborted();
  const errors = ends.flatMap((end) => (end.status === "rejected" ? end.reason : []));
  if (errors.length > 0) throw errors.find(({ message }) => message !== STOPPED) ?? errors[0];

  const counts = Object.fromEntries(
    STATUSES.map((status) => [status, rows.filter((row) => row.status === status).length]),
  ) as Screening["counts"];
  if (!shard && counts.pending === 0) folder.sweep();
  const message = messageOf(counts);
  return {
    converged: !message,
    ...(message && { message }),
    counts,
    solved,
    forceCalls,
    seconds: (performance.now() - started) / 1000,
    warnings,
  };
}
