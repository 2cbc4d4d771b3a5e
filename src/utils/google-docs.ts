const indentOf = (line: string) => line.length - line.trimStart().length;

/** A docstring's lines, less their common indentation (which the first `ignore` do not count towards), and a blank. */
export function prepareDocstring(text: string, { ignore = 1 }: { ignore?: number } = {}): string[] {
  const raw = text
    .split(/\r\n?|\n/)
    .map((line) =>
      line.split("\t").reduce((left, right) => left + " ".repeat(8 - (left.length % 8)) + right),
    );
  const margin = raw
    .slice(ignore)
    .reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), Infinity);
  const lines = raw.map((line, k) => (k < ignore ? line.trimStart() : line.slice(margin)));
  const first = lines.findIndex((line) => line !== "");
  lines.splice(0, first < 0 ? lines.length : first);
  return lines.at(-1) ? [...lines, ""] : lines;
}

/** Reads the arguments of a Google-style docstring into `args`, and writes the docstring again after they change. */
export class GoogleDocArgumentInjector {
  static readonly SECTIONS: ReadonlySet<string> = new Set(["args", "arguments", "parameters"]);
  /** Each argument's whole entry, such as "x (int): its meaning", by name and in order. */
  args = new Map<string, string>();
  private readonly source: string[];
  private before: string[] = [];
  private after: string[] = [];
  private heading = "Args:";
  private indent = "    ";

  constructor(docstring: string | readonly string[], { prepare = true }: { prepare?: boolean } = {}) {
    const text = typeof docstring === "string" ? docstring : docstring.join("\n");
    this.source = prepare ? prepareDocstring(text) : text.split("\n");
    this.parse();
  }

  /** Reads `args` from the original docstring again. */
  parse(): void {
    const { source } = this;
    const start = source.findIndex((line) =>
      GoogleDocArgumentInjector.SECTIONS.has(/^\s*(\w+):\s*$/.exec(line)?.[1].toLowerCase() ?? ""),
    );
    this.args = new Map();
    if (start < 0) {
      // A new section goes before the others, such as Returns.
      const other = source.findIndex((line) => /^[A-Z][\w ]*:\s*$/.test(line));
      [this.before, this.after] = other < 0 ? [source, []] : [source.slice(0, other), source.slice(other)];
      return;
    }
    let end = source.findIndex(
      (line, k) => k > start && line.trim() !== "" && indentOf(line) <= indentOf(source[start]),
    );
    if (end < 0) end = source.length;
    const body = source.slice(start + 1, end).filter((line) => line.trim());
    [this.before, this.heading, this.after] = [source.slice(0, start), source[start], source.slice(end)];
    this.indent = " ".repeat(body.length > 0 ? indentOf(body[0]) : indentOf(this.heading) + 4);
    let name = "";
    for (const line of body) {
      const continued = indentOf(line) > this.indent.length;
      if (!continued) name = line.trim().split(/[\s(:]/)[0];
      this.args.set(
        name,
        continued ? `${this.args.get(name)}\n${line.slice(this.indent.length)}` : line.trim(),
      );
    }
  }

  /** The lines of the docstring, with `args` as they now are. */
  lines(): string[] {
    const entries = [...this.args.values()].flatMap((entry) =>
      entry.split("\n").map((line) => this.indent + line),
    );
    return [...this.before, ...(entries.length > 0 ? [this.heading, ...entries, ""] : []), ...this.after];
  }

  newDocstring(): string {
    return this.lines().join("\n");
  }
}
