// The comment line of extended XYZ: key=value pairs, after the libAtoms specification.
import type { InfoValue } from "../../molecule/molecule.js";
import { parseLogical, parseReal } from "../../text/values.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const BRACKETED = String.raw`\[(?:[^[\]]|\[[^[\]]*\])*\]|\{[^{}]*\}`;
const ENTRY = String.raw`(${QUOTED}|[^\s=]+)(?:\s*=\s*(${QUOTED}|'[^']*'|${BRACKETED}|\S*))?`;

function unquote(text: string): string {
  if (/^".*"$/.test(text))
    return text.slice(1, -1).replace(/\\(.)/g, (_, next) => (next === "n" ? "\n" : next));
  return /^'.*'$/.test(text) ? text.slice(1, -1) : text;
}

/** The items of a list, in any of its spellings. */
export function listItems(text: string): string[] {
  return text.split(/[\s,[\]{}]+/).filter(Boolean);
}

/** The keys and the text of their values, or undefined if the line is free text. A bare key means T. */
export function parseComment(line: string): Map<string, string> | undefined {
  const matches = [...line.replace(/[“”]/g, '"').matchAll(new RegExp(ENTRY, "g"))];
  const valued = matches.filter((match) => match[2] !== undefined);
  const declared = valued.some((match) => /^(lattice|properties|pbc)$/i.test(match[1]));
  if (!declared && (valued.length === 0 || valued.length < matches.length)) return undefined;
  return new Map(matches.map((match) => [unquote(match[1]), unquote(match[2] ?? "T")]));
}

export function parseInfoValue(text: string): InfoValue {
  const numbers = listItems(text).map(parseReal);
  // An identifier such as 007, or one too long for a double, stays text.
  const numeric = numbers.length > 0 && !numbers.some(Number.isNaN) && !/^(0\d+|\d{16,})$/.test(text);
  if (numeric) return numbers.length === 1 ? numbers[0] : numbers;
  return parseLogical(text) ?? text;
}

function quote(text: string): string {
  return /^[\w.:+/-]+$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&").replace(/\r\n?|\n/g, "\\n")}"`;
}

export function formatEntry(key: string, value: InfoValue): string {
  const text =
    typeof value === "boolean" ? (value ? "T" : "F") : Array.isArray(value) ? value.join(" ") : String(value);
  return `${quote(key)}=${quote(text)}`;
}
