import { show } from "../../checks.js";
import type { Column, InfoValue } from "../../molecule/molecule.js";
import { type Lines, words } from "../../text/lines.js";
import { listItems, parseComment, parseInfoValue, unquote } from "./comment.js";
import { readDeclared } from "./dialects.js";
import { parseFlag } from "../../text/values.js";

export interface Property {
  name: string;
  type: Column["type"];
  width: number;
}

/** What a frame's comment line says. */
export interface Header {
  properties: Property[];
  /** Whether the line lists the columns. */
  declared: boolean;
  /** Of the positions, in Å. */
  unit: number;
  cell?: number[];
  pbc?: boolean[];
  title: string;
  info: Map<string, InfoValue>;
}

const PLAIN = "species:S:1:pos:R:3";
const PLAIN_PROPERTIES: Property[] = [
  { name: "species", type: "S", width: 1 },
  { name: "pos", type: "R", width: 3 },
];
const MAX_COMMENT = 100_000;
/** The columns that become part of the molecule, and the forms that they may have. */
const FORMS = new Map([
  ["species", ["S:1"]],
  ["Z", ["I:1"]],
  ["pos", ["R:3"]],
  ["masses", ["R:1"]],
  ["move_mask", ["L:1", "L:3", "I:1", "I:3"]],
]);

function readProperties(lines: Lines, text: string): Property[] {
  const parts = text.split(":");
  const properties: Property[] = [];
  for (let at = 0; at < parts.length; at += 3) {
    const form = `${parts[at + 1]}:${parts[at + 2]}`.toUpperCase();
    const lower = parts[at].toLowerCase();
    const name =
      lower === "positions"
        ? "pos"
        : lower === "mass" && form === "R:1" && !parts.includes("masses")
          ? "masses"
          : FORMS.has(lower)
            ? lower
            : parts[at];
    const sound = /^[SRIL]:[1-9]\d{0,3}$/.test(form) && FORMS.get(name)?.includes(form) !== false;
    if (!sound || name === "" || properties.some((property) => property.name === name)) {
      throw lines.error(
        `Properties has the bad or repeated entry ${show(parts.slice(at, at + 3).join(":"))}. Write it as in ${PLAIN}.`,
      );
    }
    properties.push({ name, type: form[0] as Column["type"], width: Number(form.slice(2)) });
  }
  const has = (wanted: string) => properties.some(({ name }) => name === wanted);
  if (!has("pos") || !(has("species") || has("Z")))
    throw lines.error(`Properties must list the elements and positions, as in ${PLAIN}.`);
  // Columns are allocated from their widths, so those must be believable first.
  const width = properties.reduce((sum, property) => sum + property.width, 0);
  const firstRow = words(lines.peek() ?? "").length;
  if (width > 100 + 2 * firstRow)
    throw lines.error(`Properties lists ${width} fields, but the next line has ${firstRow}.`);
  return properties;
}

function readPbc(lines: Lines, text: string): boolean[] {
  const flags = listItems(text).map(parseFlag);
  if (![1, 3].includes(flags.length) || flags.some((flag) => typeof flag !== "boolean")) {
    throw lines.error(`pbc is ${show(text)}. Write three flags, as in pbc="T T F".`);
  }
  return [0, 1, 2].map((axis) => flags[axis % flags.length] as boolean);
}

function readLattice(lines: Lines, text: string, unit: number): number[] {
  lines.refuseDecimalComma(text, "a value of Lattice");
  const values = listItems(text).map((item) => unit * lines.real(item, "a value of Lattice"));
  if (values.length === 3) return [values[0], 0, 0, 0, values[1], 0, 0, 0, values[2]];
  if (values.length === 9) return values;
  throw lines.error(`Lattice has ${values.length} numbers. Write the nine of its three vectors, in quotes.`);
}

/** What each key last said and meant. Most frames repeat their columns and cell. */
export type Recent = Map<string, [text: string, value: unknown]>;

function recall<T>(last: Recent, key: string, text: string, read: () => T): T {
  if (last.get(key)?.[0] !== text) last.set(key, [text, read()]);
  return last.get(key)?.[1] as T;
}

/** @param afterCount What follows the number of atoms on its line. */
export function readHeader(lines: Lines, afterCount: string, line: string, last: Recent): Header {
  if (line.length > MAX_COMMENT)
    throw lines.error(`the comment is over the limit of ${MAX_COMMENT} characters. Shorten it.`);
  const { comment, unit, cell, pbc } = readDeclared(lines, afterCount, line);
  const entries = parseComment(comment);
  const header: Header = {
    unit,
    cell,
    pbc,
    properties: PLAIN_PROPERTIES,
    declared: false,
    title: entries ? "" : comment.trim(),
    info: new Map(),
  };
  for (const [key, written] of entries ?? []) {
    const [lower, text] = [key.toLowerCase(), unquote(written)];
    if (lower === "properties") {
      header.properties = recall(last, lower, text, () => readProperties(lines, text));
      header.declared = true;
    } else if (lower === "lattice")
      header.cell = recall(last, lower, header.unit + text, () => readLattice(lines, text, header.unit));
    else if (lower === "pbc") header.pbc = recall(last, lower, text, () => readPbc(lines, text));
    else if (lower === "comment") header.title = text;
    else header.info.set(key, parseInfoValue(key, written));
  }
  return header;
}
