import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { type Source, toText } from "./decode.js";
import { parseReal } from "./values.js";

const MAX_LINES = 30_000_000;

export function words(line: string): string[] {
  const trimmed = line.trim();
  return trimmed === "" ? [] : trimmed.split(/\s+/);
}

export function lineError(name: string, line: number, message: string): InputError {
  return new InputError(`${name}, line ${line}: ${message}`);
}

/** A text file, read a line at a time, with errors that give the line. */
export class Lines {
  private readonly lines: string[];
  /** How many lines have been read. */
  position = 0;

  constructor(
    source: Source,
    readonly name: string,
  ) {
    // A DOS end-of-file mark may close the text.
    // eslint-disable-next-line no-control-regex
    const text = toText(source, name).replace(/\x1a$/, "");
    this.lines = text.split(text.includes("\r") ? /\r\r?\n|\n|\r/ : "\n", MAX_LINES + 1);
    if (this.lines.length > MAX_LINES)
      throw new InputError(`${name}: the file is over the limit of ${MAX_LINES} lines. Split it.`);
    if (this.lines.at(-1) === "") this.lines.pop();
  }

  get remaining(): number {
    return this.lines.length - this.position;
  }

  peek(ahead = 0): string | undefined {
    return this.lines[this.position + ahead];
  }

  skip(count: number): void {
    this.position += Math.min(count, this.remaining);
  }

  next(): string | undefined {
    return this.remaining > 0 ? this.lines[this.position++] : undefined;
  }

  /** The next line that is not blank. */
  nextFilled(): string | undefined {
    let line = this.next();
    while (line?.trim() === "") line = this.next();
    return line;
  }

  /** An error at the line last read. */
  error(message: string): InputError {
    return lineError(this.name, Math.max(1, this.position), message);
  }

  real(text: string | undefined, what: string): number {
    const value = parseReal(text ?? "");
    if (!Number.isNaN(value)) return value;
    if (text === undefined) throw this.error(`${what} is missing. Is the line cut off?`);
    const advice = /^[+-]?\d+,\d+$/.test(text) ? "Write a decimal point, not a comma." : "Correct it.";
    throw this.error(`${what} is ${show(text)}, which is not a finite number. ${advice}`);
  }
}
