// The comment line of extended XYZ: key=value pairs, after the libAtoms specification.
import type { InfoValue } from "../../molecule/molecule.js";
import { parseLogical, parseReal } from "../../text/values.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const BRACKETED = String.raw`\[(?:[^[\]]|\[[^[\]]*\])*\]|\{[^{}]*\}`;
const ENTRY = new RegExp(
  String.raw`(${QUOTED}|[^\s=]+)(?:\s*=\s*(${QUOTED}|'[^']*'|${BRACKETED}|\S*))?`,
  "g",
);

export function unquote(text: string): string {
  if (text[0] !== '"' && text[0] !== "'") return text;
  if (/^".*"$/.test(text))
    return text.slice(1, -1).replace(/\\(.)/g, (_, next) => (next === "n" ? "\n" : next));
  return /^'.*'$/.test(text) ? text.slice(1, -1) : text;
}

/** The items of a list, in any of its spellings. */
export function listItems(text: string): string[] {
  return text.split(/[\s,[\]{}]+/).filter(Boolean);
}

/** The keys and their values as written, or undefined if the line is free text. A bare key means T. */
export function parseComment(line: string): Map<string, string> | undefined {
  const [text, matches] = [line.replace(/[“”]/g, '"'), [] as RegExpExecArray[]];
  for (let match = ENTRY.exec(text); match; match = ENTRY.exec(text)) matches.push(match);
  const valued = matches.filter((match) => match[2] !== undefined);
  const declared = valued.some((match) => /^(lattice|properties|pbc)$/i.test(match[1]));
  if (!declared && (valued.length === 0 || valued.length < matches.length)) return undefined;
  return new Map(matches.map((match) => [unquote(match[1]), match[2] ?? "T"]));
}

const LOGICAL = /^(T|F|[tT]rue|[fF]alse|TRUE|FALSE|\.(TRUE|true|FALSE|false|T|F)\.)$/;
/** Identifiers: 007, a hash such as 12e34, or digits too many for a double. */
const IDENTIFIER = /^(0\d+|\d+[eEdD]\d+|\d{16,})$/;
/** Keys whose value is a number even in quotes. */
const NUMERIC_KEY = /energy|charge|spin|mult|time|temperature/i;

function parseScalar(text: string): string | number | boolean {
  if (LOGICAL.test(text)) return parseLogical(text) as boolean;
  return IDENTIFIER.test(text) || Number.isNaN(parseReal(text)) ? text : parseReal(text);
}

/** Numbers, or flags, if all the items are of one of those kinds. */
function parseList(text: string): number[] | boolean[] | undefined {
  const items = listItems(text);
  if (items.length === 0) return undefined;
  if (items.every((item) => LOGICAL.test(item))) return items.map((item) => parseLogical(item) as boolean);
  const numbers = items.map(parseReal);
  return numbers.some(Number.isNaN) ? undefined : numbers;
}

export function parseInfoValue(key: string, written: string): InfoValue {
  const text = unquote(written);
  const list = parseList(text);
  if (/^\[\s*\[/.test(written) && typeof list?.[0] === "number")
    return (written.match(/\[[^[\]]*\]/g) ?? []).map((row) => listItems(row).map(parseReal));
  if (/^\[[^[]*\]$/.test(written))
    return list ?? (written.match(new RegExp(String.raw`${QUOTED}|[^\s,[\]]+`, "g")) ?? []).map(unquote);
  if (list && (list.length > 1 || /^[[{]/.test(text))) return list.length > 1 ? list : list[0];
  if (NUMERIC_KEY.test(key) && typeof list?.[0] === "number") return list[0];
  return text === written ? parseScalar(text) : text;
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/\r\n?|\n/g, "\\n")}"`;
}

const isBare = (text: string) => /^[\w.:+/-]+$/.test(text);

function formatItem(value: InfoValue): string {
  if (Array.isArray(value)) return `[${value.map(formatItem).join(",")}]`;
  return typeof value === "string"
    ? quoted(value)
    : typeof value === "boolean"
      ? value
        ? "T"
        : "F"
      : String(value);
}

function formatInfoValue(value: InfoValue): string {
  if (typeof value === "string") return isBare(value) && parseScalar(value) === value ? value : quoted(value);
  // Numbers and flags go in quotes, the spelling that every version of ASE reads.
  const flat = Array.isArray(value) && value.length > 1 && ["number", "boolean"].includes(typeof value[0]);
  return flat ? `"${value.map(formatItem).join(" ")}"` : formatItem(value);
}

export function formatEntry(key: string, value: InfoValue): string {
  return `${isBare(key) ? key : quoted(key)}=${formatInfoValue(value)}`;
}
