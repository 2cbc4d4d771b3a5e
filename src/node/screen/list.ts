// The list of reactions, as spreadsheets save it: in any common encoding and separator, below a title, with blank rows.
import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { show } from "../../checks.js";
import { InputError, messageOf } from "../../errors.js";
import { decodeBytes, toBytes } from "../../text/decode.js";
import { lineError } from "../../text/lines.js";
import { readBytes } from "../files.js";

export const MAX_REACTIONS = 1_000_000;
const MAX_LIST_BYTES = 200 * 2 ** 20;
const MAX_CELL = 100_000;
const MAX_NAME = 200;
/** The header is looked for in this many lines. */
const MAX_TITLE_LINES = 50;
const COLUMNS = ["name", "start", "end", "smiles", "charge", "spin", "multiplicity"] as const;
const ALIASES = new Map([
  ["id", "name"],
  ["reaction", "name"],
  ["reaction smiles", "smiles"],
  ["total charge", "charge"],
  ["unpaired", "spin"],
  ["unpaired electrons", "spin"],
  ["uhf", "spin"],
  ["mult", "multiplicity"],
  ["spin multiplicity", "multiplicity"],
]);

/** One row's cells, of which those that are missing are empty. Files are absolute paths. */
export type Entry = Record<(typeof COLUMNS)[number], string>;

const trimmed = (cell = "") => cell.replace(/[\u200b\ufeff]/g, "").trim();
const tidy = (cell = "") => trimmed(cell).normalize();

/** A file as the list spells it; or, if there is none, with Windows's backslashes as slashes, or its accents composed or decomposed. */
function fileOf(folder: string, cell: string): string {
  if (cell === "") return "";
  const spellings = [cell, cell.replaceAll("\\", "/")].flatMap((text) => [
    text,
    text.normalize("NFC"),
    text.normalize("NFD"),
  ]);
  const paths = [...new Set(spellings)].map((text) => resolve(folder, text));
  return (paths.length > 1 && paths.find(existsSync)) || resolve(folder, cell.replaceAll("\\", "/"));
}

/** Whether a cell holds a line that reads as a row of its own, which a quote that was left open has swallowed. */
function swallowsRow(cell: string, delimiter: string, isRead: boolean): boolean {
  const looksLikeRow = (line: string) =>
    line.includes(delimiter) && (isRead || />>|\.[a-z]{3,6}\b|CAR\b/.test(line));
  return cell.split("\n").slice(1).some(looksLikeRow);
}

const OPEN_QUOTE =
  'this row has a quote left open, which takes in the rows below it. Close it with a second ", or remove it.';

function headingsOf(cells: string[]): string[] {
  const own = cells.map((cell) =>
    tidy(cell)
      .replace(/^#\s*/, "")
      .replace(/^["']|["']$/g, "")
      .replaceAll("_", " ")
      .toLowerCase(),
  );
  return own.map((heading) =>
    own.includes(ALIASES.get(heading) ?? heading) ? heading : (ALIASES.get(heading) as string),
  );
}

function findHeader(text: string, name: string): { skipped: number; delimiter: string } {
  const lines = text.slice(0, 2 ** 20).split("\n", MAX_TITLE_LINES);
  for (const [skipped, line] of lines.entries()) {
    for (const delimiter of [",", ";", "\t", "|"]) {
      const headings = headingsOf(line.split(delimiter));
      const has = (heading: string) => headings.includes(heading);
      if (has("name") && (has("smiles") || (has("start") && has("end")))) return { skipped, delimiter };
    }
  }
  throw new InputError(
    `${name}: no header names the columns. It needs name, and then start and end, or smiles, set apart by commas, semicolons or tabs.`,
  );
}

/** @throws InputError if the list as a whole cannot be read. What is wrong with one row is left for that row to report. */
export async function readList(path: string, onWarning: (message: string) => void): Promise<Entry[]> {
  const bytes = toBytes(await readBytes(path, MAX_LIST_BYTES), path);
  if (!isUtf8(bytes))
    onWarning(
      `${path} is not in UTF-8, and is read as Windows-1252. If names look wrong, save it as "CSV UTF-8".`,
    );
  const text = decodeBytes(bytes)
    .replace(/\r+\n?/g, "\n")
    .replace(/\cZ\s*$/, "");
  const { skipped, delimiter } = findHeader(text, path);
  const body = text.slice(text.split("\n", skipped).reduce((length, line) => length + line.length + 1, 0));
  const [entries, lines] = [[] as Entry[], new Map<string, number>()];
  let headings: string[] | undefined;
  /** The line at which the row that is being read starts. */
  let line = skipped + 1;
  const take = (cells: string[]) => {
    if (
      cells.some((cell, k) =>
        swallowsRow(cell, delimiter, COLUMNS.includes((headings?.[k] ?? "name") as "name")),
      )
    )
      throw lineError(path, line, OPEN_QUOTE);
    const own = headingsOf(cells);
    if (!headings) {
      const twice = COLUMNS.find((column) => own.indexOf(column) !== own.lastIndexOf(column));
      if (twice) throw lineError(path, line, `the column ${twice} is there twice. Keep one.`);
      const unknown = own.filter((heading) => heading && !COLUMNS.includes(heading as "name"));
      if (unknown.length > 0)
        onWarning(
          `${path}: the columns ${unknown.slice(0, 8).map(show).join(", ")} are not read; only ${COLUMNS.join(", ")} are.`,
        );
      return void (headings = own);
    }
    const filled = cells.filter((cell) => tidy(cell) !== "");
    if (filled.length === 0 || `${own}` === `${headings}` || (filled.length === 1 && /^\s*#/.test(cells[0])))
      return;
    if (cells.slice(headings.length).some(tidy))
      throw lineError(
        path,
        line,
        `the row has more cells than the header. Put a cell that holds ${show(delimiter)} in quotes.`,
      );
    const entry = Object.fromEntries(
      COLUMNS.map((column) => [column, tidy(cells[(headings as string[]).indexOf(column)])]),
    ) as Entry;
    const { name } = entry;
    if (name === "" || name.length > MAX_NAME)
      throw lineError(path, line, `a reaction needs a name of 1 to ${MAX_NAME} characters. Give it one.`);
    if (lines.has(name))
      throw lineError(
        path,
        line,
        `the name ${show(name)} is in line ${lines.get(name)} too. Give each reaction its own.`,
      );
    if (lines.set(name, line).size > MAX_REACTIONS)
      throw new InputError(`${path}: the list is over the limit of ${MAX_REACTIONS} reactions. Split it.`);
    const [start, end] = ["start", "end"].map((column) =>
      fileOf(dirname(path), trimmed(cells[(headings as string[]).indexOf(column)])),
    );
    entries.push({ ...entry, start, end });
  };
  const { parse } = await import("csv-parse/sync");
  try {
    parse(body, {
      ...{
        delimiter,
        record_delimiter: "\n",
        relax_column_count: true,
        relax_quotes: true,
        ltrim: true,
        max_record_size: MAX_CELL,
      },
      on_record: (cells: string[], { lines: last }) => (take(cells), (line = skipped + last + 1), null),
    });
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const unclosed = (cause as { code?: string }).code === "CSV_QUOTE_NOT_CLOSED";
    throw lineError(
      path,
      line,
      unclosed ? OPEN_QUOTE : `${messageOf(cause).slice(0, 200)}. Is a quote left open?`,
    );
  }
  if (entries.length === 0)
    throw new InputError(`${path}: the list has a header and no reactions. Add some.`);
  return entries;
}
