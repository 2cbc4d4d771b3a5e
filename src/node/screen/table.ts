// A screen's table, for a spreadsheet and for a browser.
import { join } from "node:path";
import { withDecimals } from "../../text/numbers.js";
import { replaceFile } from "../files.js";
import { type Outcome, STATUSES, type Settings } from "./folder.js";

export interface Row extends Outcome {
  name: string;
}

/** Times are left out, so that the table is the same however the run was split or broken off. */
const COLUMNS: (keyof Row)[] = [
  ...([
    "name",
    "status",
    "barrier",
    "reverseBarrier",
    "reactionEnergy",
    "saddleEnergy",
    "steps",
    "joinsEnds",
  ] as const),
  ...([
    "separatedBarrier",
    "freeEnergyBarrier",
    "rate",
    "charge",
    "spin",
    "forceCalls",
    "path",
    "report",
    "message",
  ] as const),
];
const SHOWN: [key: keyof Row, heading: string][] = [
  ["name", "Name"],
  ["status", "Status"],
  ["barrier", "Barrier (eV)"],
  ["reactionEnergy", "Reaction energy (eV)"],
  ["steps", "Steps"],
  ["rate", "Rate (s⁻¹)"],
  ["message", "Notes"],
];
/** A browser is slow with more rows. */
const MAX_SHOWN = 20_000;
const CHUNK = 1000;

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function csvCell(value: Row[keyof Row] = ""): string {
  if (typeof value !== "string") return String(value);
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function* inChunks(rows: Row[], format: (row: Row) => string): Generator<string> {
  for (let at = 0; at < rows.length; at += CHUNK)
    yield rows
      .slice(at, at + CHUNK)
      .map(format)
      .join("");
}

const escaped = (text: string) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function htmlCell(row: Row, key: keyof Row): string {
  const value = row[key] ?? "";
  if (typeof value === "number")
    return `<td class="number">${key === "rate" ? (value > 0 ? value.toExponential(2) : "") : key === "steps" ? value : withDecimals(value, 3)}`;
  const text = escaped(String(value));
  return `<td${key === "message" ? ' class="notes"' : ""}>${key === "name" && row.report ? `<a href="${escaped(row.report)}">${text}</a>` : text}`;
}

const STYLE = `body { font: 15px/1.4 system-ui, sans-serif; color: #1c2430; margin: 1rem auto; padding: 0 1rem; max-width: 72rem; }
main { overflow-x: auto; } table { border-collapse: collapse; } td, th { padding: 0.3rem 1.4rem 0.3rem 0.4rem; border-bottom: 1px solid #d8dde6; text-align: left; vertical-align: top; }
td:first-child { overflow-wrap: anywhere; min-width: 7rem; } td:nth-child(2) { white-space: nowrap; } .notes { font-size: 0.85rem; min-width: 14rem; }
.number { font-variant-numeric: tabular-nums; } .warning, tr:not(.converged) td { background: #fff4d6; } tr.failed td { background: #fde3e1; }
button { font: inherit; font-weight: 600; border: 0; background: none; padding: 0; cursor: pointer; text-align: left; }
[aria-sort=ascending]::after { content: " ▲"; } [aria-sort=descending]::after { content: " ▼"; }`;

const SCRIPT = `const body = document.querySelector("tbody"), headings = [...document.querySelectorAll("th")];
headings.forEach((heading, column) => heading.onclick = () => {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headings.forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = [...body.rows].map((row) => [row.cells[column].textContent.trim(), row.cells[column].className === "number", row]);
  keyed.sort(([a, numeric], [b]) => !a - !b || sign * (numeric ? a - b : a.localeCompare(b, "en", { numeric: true })));
  body.replaceChildren(...keyed.map((one) => one[2]));
});`;

function* indexChunks(rows: Row[], { job, potential }: Settings, warnings: string[]): Generator<string> {
  const shown = SHOWN.filter(([key]) => key === "barrier" || rows.some((row) => row[key] !== undefined));
  const rank = ({ status }: Row) => STATUSES.indexOf(status);
  const sorted = [...rows]
    .sort((a, b) => rank(a) - rank(b) || (a.barrier ?? 0) - (b.barrier ?? 0))
    .slice(0, MAX_SHOWN);
  const counts = STATUSES.map(
    (status) => `${rows.filter((row) => row.status === status).length} ${status}`,
  ).filter((text) => !text.startsWith("0"));
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>birkhoff screen</title>
<style>${STYLE}</style>
<h1>${rows.length} reaction${rows.length === 1 ? "" : "s"}, by ${job} on ${escaped(potential.replace(/[^:,=]*[/\\]/g, ""))}</h1>
<p>${counts.join(", ")}. ${rows.length > MAX_SHOWN ? `The ${MAX_SHOWN} lowest are shown. ` : ""}All the figures are in <a href="results.csv">results.csv</a>.</p>
${warnings.map((warning) => `<p class="warning">${escaped(warning)}</p>\n`).join("")}<main><table><thead><tr>${shown.map(([key, heading]) => `<th${key === "barrier" ? ' aria-sort="ascending"' : ""}><button>${heading}</button>`).join("")}</thead><tbody>
`;
  yield* inChunks(
    sorted,
    (row) => `<tr class="${row.status}">${shown.map(([key]) => htmlCell(row, key)).join("")}</tr>\n`,
  );
  yield `</tbody></table></main>\n<script>${SCRIPT}</script>\n</html>\n`;
}

export async function writeTable(
  folder: string,
  rows: Row[],
  settings: Settings,
  warnings: string[] = [],
): Promise<void> {
  function* csv() {
    yield `${COLUMNS.join()}\n`;
    yield* inChunks(rows, (row) => `${COLUMNS.map((key) => csvCell(row[key])).join()}\n`);
  }
  await replaceFile(join(folder, "results.csv"), csv());
  await replaceFile(join(folder, "index.html"), indexChunks(rows, settings, warnings));
}
