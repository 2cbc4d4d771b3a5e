import { doubles, show } from "../../checks.js";
import { InputError } from "../../errors.js";
import { pointAt } from "../../math/vec3.js";
import { isStateKey, statedState } from "../../molecule/electrons.js";
import { MASSES } from "../../molecule/periodic-table.js";
import type { Column, Molecule } from "../../molecule/molecule.js";
import { type Frames, plainFrames } from "../frames.js";
import { formatEntry } from "./comment.js";
import { formatReal } from "../../text/values.js";

/** One flag an atom, or three if an atom is frozen only in part. */
function moveMask({ frozen }: Molecule): Column {
  const moving = Float64Array.from(frozen, (flag) => Number(!flag));
  const whole = moving.every((flag, k) => flag === moving[k - (k % 3)]);
  return whole
    ? { type: "L", width: 1, values: moving.filter((_, k) => k % 3 === 0) }
    : { type: "L", width: 3, values: moving };
}

function columnsOf(molecule: Molecule): Map<string, Column> {
  const columns = new Map<string, Column>([
    ["species", { type: "S", width: 1, values: molecule.symbols }],
    ["pos", { type: "R", width: 3, values: molecule.positions }],
  ]);
  if (molecule.frozen.some(Boolean)) columns.set("move_mask", moveMask(molecule));
  if (molecule.masses.some((mass, atom) => mass !== MASSES[molecule.numbers[atom]])) {
    columns.set("masses", { type: "R", width: 1, values: molecule.masses });
  }
  for (const [name, column] of molecule.columns) {
    const length = column.width * molecule.atomCount;
    if (columns.has(name) || !/^[^\s:"]+$/.test(name) || column.values.length !== length) {
      throw new InputError(
        `The column ${show(name)} needs a name of its own, without spaces or colons, and ${length} values.`,
      );
    }
    if (column.type !== "S") doubles(column.values, `the column ${name}`);
    columns.set(name, column);
  }
  return columns;
}

function formatValue(column: Column, index: number): string {
  if (column.type === "S") {
    const text = column.values[index].replace(/["\r\n]/g, " ");
    return /^\S+$/.test(text) ? text : `"${text}"`;
  }
  const value = column.values[index];
  return column.type === "L" ? (value ? "T" : "F") : column.type === "I" ? String(value) : formatReal(value);
}

function formatFrame(molecule: Molecule): string {
  const columns = [...columnsOf(molecule)];
  const { cell, info, title, pbc } = molecule;
  // The charges of a PDB file's atoms have no column here, so their sum stands for them.
  const charge =
    molecule.sites && ![...info.keys()].some(isStateKey) ? statedState(molecule).charge : undefined;
  const comment = [
    ...(cell ? [formatEntry("Lattice", Array.from(cell, formatReal).join(" "))] : []),
    formatEntry("Properties", columns.map(([name, { type, width }]) => `${name}:${type}:${width}`).join(":")),
    ...[...info].map(([key, value]) => formatEntry(key, value)),
    ...(charge ? [formatEntry("charge", charge)] : []),
    ...(title ? [formatEntry("comment", title)] : []),
    formatEntry("pbc", pbc.map((periodic) => (periodic ? "T" : "F")).join(" ")),
  ];
  const rows = [String(molecule.atomCount), comment.join(" ")];
  for (let atom = 0; atom < molecule.atomCount; atom++) {
    const fields: string[] = [];
    for (const [, column] of columns) {
      for (let k = 0; k < column.width; k++) fields.push(formatValue(column, atom * column.width + k));
    }
    rows.push(fields.join(" "));
  }
  return `${rows.join("\n")}\n`;
}

/** The text of each frame in turn, for paths too long to be one string. */
export function* xyzChunks(frames: Frames): Generator<string> {
  for (const frame of plainFrames(frames)) yield formatFrame(frame);
}

/** ORCA's .allxyz: plain frames, with a line ">" between them. */
export function* allxyzChunks(frames: Frames): Generator<string> {
  for (const [k, { symbols, positions, title }] of plainFrames(frames).entries()) {
    const rows = symbols.map(
      (symbol, atom) => `${symbol} ${pointAt(positions, atom).map(formatReal).join(" ")}\n`,
    );
    yield `${k > 0 ? ">\n" : ""}${rows.length}\n${title.replace(/\s+/g, " ")}\n${rows.join("")}`;
  }
}

/** Extended XYZ, with every digit of each double, the cell, the frozen flags, `info` and `columns`. */
export function writeXyz(frames: Frames): string {
  return [...xyzChunks(frames)].join("");
}
