// The .dir file of Python's dbm.dumb: one line a key, as  'key', (offset, size)  in Latin-1. It is parsed, never run.
import { lineError } from "../../text/lines.js";

/** Each key's bytes, as Latin-1 text, and where its value lies in the .dat file. */
export type Index = Map<string, [offset: number, size: number]>;

const LINE = /^[bu]?(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"), *\((\d+)L?, *(\d+)L?\)\s*$/;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** Whether the text ends in a line that a writer did not finish. */
function isTorn(text: string): boolean {
  const last = text.slice(text.lastIndexOf("\n") + 1);
  return /^['"]/.test(last) && !LINE.test(last);
}

export function parseIndex(text: string, name: string, dataSize: number): Index {
  const index: Index = new Map();
  text
    .split("\n")
    .slice(0, isTorn(text) ? -1 : undefined)
    .forEach((line, k) => {
      if (line.trim() === "") return;
      const match = LINE.exec(line);
      if (!match)
        throw lineError(
          name,
          k + 1,
          "this index is damaged: expected 'key', (offset, size). Correct or remove the line, or restore the .bak file.",
        );
      const [offset, size] = [Number(match[3]), Number(match[4])];
      if (offset + size > dataSize)
        throw lineError(
          name,
          k + 1,
          "this entry lies past the end of the .dat file, which may be truncated. Remove the line, or restore a copy.",
        );
      const key = (match[1] ?? match[2]).replace(/\\(x[\da-f]{2}|.)/gi, (_, code) =>
        code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
      );
      index.set(key, [offset, size]);
    });
  return index;
}

export function formatLine(key: string, [offset, size]: [number, number]): string {
  return `'${key.replace(/[^ -~]|['\\]/g, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`)}', (${offset}, ${size})\n`;
}
