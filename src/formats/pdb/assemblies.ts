// REMARK 350.
import { type AssemblyBlock, type BioAssembly, assemblyOf } from "../../molecule/bio-assembly.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { words } from "../../text/lines.js";
import { Records } from "./record.js";
import { parseReal } from "../../text/values.js";

/** Takes REMARK 350 records one at a time. */
export class AssemblyReader {
  private readonly found = new Map<string, { notes: string[]; blocks: AssemblyBlock[] }>();
  private current: { notes: string[]; blocks: AssemblyBlock[] } | undefined;
  private rows: number[][] = [];

  constructor(private readonly records: Records) {}

  private start(ids: string[]) {
    this.current = { notes: [], blocks: [] };
    for (const id of ids) this.found.set(id, this.current);
    return this.current;
  }

  read(): void {
    const text = this.records.text(11, 72);
    const listed = text
      .slice(text.indexOf(":") + 1)
      .split(/[\s,]+/)
      .filter(Boolean);
    if (text.startsWith("BIOMT")) return this.readRow(text);
    this.checkComplete();
    if (text.startsWith("BIOMOLECULE:")) this.start(listed);
    else if (text.startsWith("APPLY THE FOLLOWING TO CHAINS"))
      (this.current ?? this.start(["1"])).blocks.push({
        chains: listed.map((chain) => (chain === "NULL" ? "" : chain)),
        transforms: [],
      });
    else if (text.startsWith("AND CHAINS")) this.current?.blocks.at(-1)?.chains.push(...listed);
    else if (text !== "") this.current?.notes.push(text);
  }

  private readRow(text: string): void {
    const { records } = this;
    const block = this.current?.blocks.at(-1);
    // Wide values touch, and then only the columns tell them apart.
    const fields =
      words(text).length === 6
        ? words(text).slice(2)
        : [records.text(24, 33), records.text(34, 43), records.text(44, 53), records.text(54, 68)];
    const row = fields.map(parseReal);
    if (!block || text[5] !== String(this.rows.length + 1) || row.some(Number.isNaN)) {
      throw records.error(
        `expected BIOMT${this.rows.length + 1} with its number and four values, after "APPLY THE FOLLOWING TO CHAINS". Correct or remove this REMARK 350.`,
      );
    }
    if (this.rows.push(row) < 3) return;
    block.transforms.push([...this.rows, [0, 0, 0, 1]]);
    this.rows = [];
  }

  private checkComplete(): void {
    if (this.rows.length > 0)
      throw this.records.error(
        `a transform of REMARK 350 is cut off after BIOMT${this.rows.length}. Add its other rows.`,
      );
  }

  finish(): Record<string, BioAssembly> {
    this.checkComplete();
    const usable = [...this.found].filter(([, { blocks }]) =>
      blocks.some(({ transforms }) => transforms.length > 0),
    );
    return Object.fromEntries(
      usable.map(([id, { notes, blocks }]) => [id, assemblyOf(notes.join("\n"), blocks)]),
    );
  }
}

/**
 * The biological assemblies of a PDB file, by identifier.
 * @throws InputError, with the line, for a damaged transform.
 */
export function getPdbAssemblies(
  source: Source,
  { name = "PDB text" }: ReadOptions = {},
): Record<string, BioAssembly> {
  const records = new Records(source, name);
  const reader = new AssemblyReader(records);
  while (records.advance()) if (records.raw(1, 10) === "REMARK 350") reader.read();
  return reader.finish();
}

/** The records for assemblies that came from another format. */
export function formatAssemblies(assemblies: Readonly<Record<string, BioAssembly>>): string[] {
  const lines = Object.entries(assemblies).flatMap(([id, { blocks }]) => {
    let serial = 0;
    const ofBlock = ({ chains, transforms }: AssemblyBlock) => [
      ...chains.flatMap((_, k) =>
        k % 8
          ? []
          : `${k ? "                   AND" : "APPLY THE FOLLOWING TO"} CHAINS: ${chains.slice(k, k + 8).join(", ")}${k + 8 < chains.length ? "," : ""}`,
      ),
      ...transforms.flatMap((rows) => {
        const number = String(++serial).padStart(4);
        return rows
          .slice(0, 3)
          .map(
            (row, k) =>
              `  BIOMT${k + 1}${number}${row.map((value, at) => (at < 3 ? value.toFixed(6).padStart(10) : value.toFixed(5).padStart(15))).join("")}`,
          );
      }),
    ];
    return [`BIOMOLECULE: ${id}`, ...blocks.flatMap(ofBlock)];
  });
  return lines.map((line) => `REMARK 350 ${line}`);
}
