import { show } from "../../checks.js";
import type { Column, InfoValue } from "../../molecule/molecule.js";
import { type Lines, words } from "../../text/lines.js";
import { listItems, parseComment, parseInfoValue } from "./comment.js";
import { parseFlag } from "../../text/values.js";

export interface Property {
  name: string;
  type: Column["type"];
  width: number;
}

/** What a frame's comment line says. */
export interface Header {
  properties: Property[];
  /** Whether the line lists the columns. If not, fields after z are ignored. */
  declared: boolean;
  cell?: number[];
  pbc?: boolean[];
  title: string;
  info: Map<string, InfoValue>;
}

const PLAIN = "species:S:1:pos:R:3";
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
    const name = lower === "positions" ? "pos" : FORMS.has(lower) ? lower : parts[at];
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

export function readHeader(lines: Lines, comment: string): Header {
  if (comment.length > MAX_COMMENT)
    throw lines.error(`the comment is over the limit of ${MAX_COMMENT} characters. Shorten it.`);
  const entries = parseComment(comment);
  const header: Header = {
    properties: readProperties(lines, PLAIN),
    declared: false,
    title: entries ? "" : comment.trim(),
    info: new Map(),
  };
  for (const [key, text] of entries ?? []) {
    const lower = key.toLowerCase();
    if (lower === "properties")
      Object.assign(header, { properties: readProperties(lines, text), declared: true });
    else if (lower === "lattice")
      header.cell = listItems(text).map((item) => lines.real(item, "a value of Lattice"));
    else if (lower === "pbc") header.pbc = readPbc(lines, text);
    else if (lower === "comment") header.title = text;
    else header.info.set(key, parseInfoValue(text));
  }
  if (header.cell && header.cell.length !== 9) {
    throw lines.error(
      `Lattice has ${header.cell.length} numbers. Write the nine of its three vectors, in quotes.`,
    );
  }
  return header;
}
