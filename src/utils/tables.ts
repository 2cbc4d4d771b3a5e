import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { type StreamOption, type Writable, standardOutput } from "./printing.js";

type Line = readonly unknown[] | Readonly<Record<string, unknown>>;

const FIELD = /\{([^{}:]+)(?::([<>]?)(\d*)(?:\.(\d+))?([sdfeg]?))?\}/g;

/** A cell on one line: a line break shows as \n. */
const oneLine = (value: unknown) => String(value ?? "").replace(/\r\n?|\n/g, "\\n");

/** Rows under named columns, with tabs between the cells. With a `stream`, each row is written as it is added. */
export class BaseTable {
  readonly lines: unknown[][] = [];
  private readonly stream: Writable | undefined;

  constructor(
    readonly categories: readonly string[],
    { stream }: StreamOption = {},
  ) {
    this.stream = stream;
  }

  /** Takes the cells in order, or by the columns' names. */
  addLine(line: Line): void {
    const cells = Array.isArray(line)
      ? [...line]
      : this.categories.map((name) => (Object.hasOwn(line, name) ? Reflect.get(line, name) : undefined));
    if (cells.length !== this.categories.length)
      throw new InputError(`A row needs ${this.categories.length} cells, but this one has ${cells.length}.`);
    this.lines.push(cells);
    this.stream?.write(`${this.lines.length === 1 ? `${this.header()}\n` : ""}${this.format(cells)}\n`);
  }

  protected header(): string {
    return this.format(this.categories);
  }

  protected format(cells: readonly unknown[]): string {
    return cells.map((cell) => oneLine(cell).replaceAll("\t", "\\t")).join("\t");
  }

  toString(): string {
    return [this.header(), ...this.lines.map((cells) => this.format(cells))].join("\n");
  }
}

/** A Markdown table, in which every cell stays text. */
export class MarkdownTable extends BaseTable {
  constructor(...categories: string[]) {
    super(categories);
  }

  protected override header(): string {
    return `${super.header()}\n${this.format(this.categories.map(() => "---"))}`;
  }

  protected override format(cells: readonly unknown[]): string {
    return `| ${cells
      .map((cell) =>
        String(cell ?? "")
          .replace(/[\\|<>&`*_[\]]/g, "\\$&")
          .replace(/\r\n?|\n/g, "<br>"),
      )
      .join(" | ")} |`;
  }
}

/** Prints rows as they are added, by a format such as "{step:>5d} {energy:12.4f}", whose fields name the columns. */
export class PrintTable extends BaseTable {
  constructor(
    private readonly formatString: string,
    { stream = standardOutput() }: StreamOption = {},
  ) {
    super(
      [...formatString.matchAll(FIELD)].map((match) => match[1]),
      { stream },
    );
    if (/[{}]/.test(formatString.replace(FIELD, "")))
      throw new InputError(
        `The format ${show(formatString)} has a bad field. Write {name} or {name:>10.3f}, with s, d, f, e or g.`,
      );
  }

  protected override format(cells: readonly unknown[]): string {
    let column = 0;
    return this.formatString.replace(FIELD, (_, __, align, width, digits = "6", kind) => {
      const cell = cells[column++];
      const numeric = { f: "toFixed", e: "toExponential", g: "toPrecision" } as const;
      const text =
        typeof cell === "number" && kind in numeric
          ? cell[numeric[kind as keyof typeof numeric]](Number(digits))
          : oneLine(cell);
      return align === ">" || (!align && /[dfeg]/.test(kind ?? ""))
        ? text.padStart(Number(width))
        : text.padEnd(Number(width));
    });
  }
}
