// LAMMPS's text dumps of the styles atom and custom, after its manual's dump command.
import { show } from "../../checks.js";
import { MAX_ATOMS, type Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { readTable, wordOf } from "../../text/table.js";
import { Elements, type Species, givenSpecies } from "../element-label.js";
import { addFrame } from "../frames.js";
import { speciesOfType } from "./types.js";
import { type UnitStyle, unitStyle } from "./units.js";

interface Box {
  cell: number[];
  origin: number[];
  pbc: boolean[];
}

/** The endings of x, y and z, best first: unwrapped, wrapped, and both as fractions. */
const COORDINATES = ["u", "", "su", "s"];

function readBox(lines: Lines, flags: string[]): Box {
  const sides = flags.filter((flag) => /^[pfsm]{2}$/.test(flag));
  const pbc = [0, 1, 2].map((axis) => (sides[axis] ?? "pp") === "pp");
  const width = flags.includes("abc") ? 4 : flags.includes("xy") ? 3 : 2;
  const [x, y, z] = [0, 1, 2].map(() =>
    lines.reals(words(lines.require("the box")), "a bound of the box", width),
  );
  if (width === 4)
    return { cell: [x, y, z].flatMap((row) => row.slice(0, 3)), origin: [x[3], y[3], z[3]], pbc };
  const [xy, xz, yz] = [x, y, z].map((row) => row[2] ?? 0);
  // The bounds are those of an upright box around the tilted one.
  const origin = [x[0] - Math.min(0, xy, xz, xy + xz), y[0] - Math.min(0, yz), z[0]];
  const [a, b] = [x[1] - Math.max(0, xy, xz, xy + xz) - origin[0], y[1] - Math.max(0, yz) - origin[1]];
  return { cell: [a, 0, 0, xy, b, 0, xz, yz, z[1] - z[0]], origin, pbc };
}

/** The frames of a file take turns with one table. */
const tables = new WeakMap<Lines, Float64Array>();

function tableFor(lines: Lines, length: number): Float64Array {
  if (tables.get(lines)?.length !== length) tables.set(lines, new Float64Array(length));
  return tables.get(lines) as Float64Array;
}

/** A frame's rows, one after the other. A word stands as the negative of its place in `labels`, less one. */
function readRows(lines: Lines, count: number, names: string[], labels: string[]): Float64Array {
  const width = names.length;
  lines.expectRows(count, "atoms");
  if (count * width > lines.bytes.length)
    throw lines.error(`the file is too short for ${count} atoms of ${width} fields. Is it truncated?`);
  const [table, codes] = [tableFor(lines, count * width), new Map<number, number>()];
  const worded = [...names.keys()].filter((field) => ["element", "typelabel"].includes(names[field]));
  const bits = worded.reduce((all, field) => all | (1 << field), 0);
  const place = (text: string) => {
    if (labels.length > 1000)
      throw lines.error("there are over 1000 different elements. Is the file damaged?");
    return -1 - (labels.includes(text) ? labels.indexOf(text) : labels.push(text) - 1);
  };
  readTable(
    lines,
    count,
    { width, words: bits },
    {
      plain(values, first) {
        for (const field of worded) {
          for (let at = field; at < values.length; at += width) {
            if (!codes.has(values[at])) codes.set(values[at], place(wordOf(values[at])));
            values[at] = codes.get(values[at]) as number;
          }
        }
        table.set(values, first * width);
      },
      other(atom) {
        const fields = words(lines.require(`atom ${atom} of ${count}`));
        if (fields.length !== width || fields[0] === "ITEM:")
          throw lines.error(
            `atom ${atom} of ${count} needs the ${width} fields of its ITEM line. Is the file truncated, or the count wrong?`,
          );
        fields.forEach((text, field) => {
          const isWord = worded.includes(field) || (names[field] === "type" && /^[A-Za-z]/.test(text));
          table[atom * width + field] = isWord ? place(text) : lines.real(text, `a value of ${names[field]}`);
        });
      },
    },
  );
  return table;
}

/** The place of each atom's row in the table, by rising identifier, since LAMMPS lists atoms as its processors hold them. */
function rowOrder(lines: Lines, table: Float64Array, width: number, idAt: number): Int32Array {
  const count = table.length / width;
  const order = new Int32Array(count).fill(-1);
  for (let row = 0; row < count; row++) order[idAt < 0 ? row : table[row * width + idAt] - 1] = row * width;
  if (!order.includes(-1)) return order;
  const sorted = order.map((_, row) => row * width).sort((a, b) => table[a + idAt] - table[b + idAt]);
  const twice = sorted.find((at, k) => table[at + idAt] === table[sorted[k - 1] + idAt]);
  if (twice === undefined) return sorted;
  throw lines.error(`two atoms of this frame have the identifier ${table[twice + idAt]}. Correct it.`);
}

/** Some fields of each row, in the atoms' order. */
function gather(table: Float64Array, order: Int32Array, fields: number[]): Float64Array {
  const width = fields.length;
  const values = new Float64Array(order.length * width);
  for (let k = 0; k < width; k++)
    for (let atom = 0, field = fields[k]; atom < order.length; atom++)
      values[atom * width + k] = table[order[atom] + field];
  return values;
}

function readAtoms(
  lines: Lines,
  names: string[],
  count: number,
  { cell, origin, pbc }: Box,
  { length: unit, mass: massUnit }: UnitStyle,
  options: ReadOptions,
): Molecule {
  const ending = COORDINATES.find((end) => [..."xyz"].every((axis) => names.includes(axis + end)));
  if (ending === undefined) throw lines.error("the dump has no x, y and z. Dump them too.");
  const labels: string[] = [];
  const table = readRows(lines, count, names, labels);
  const order = rowOrder(lines, table, names.length, names.indexOf("id"));
  if (!names.includes("id"))
    lines.warn("the dump has no id, so the atoms may change their order between frames.");
  const left = new Set(names);
  const take = (...wanted: string[]) => {
    if (!wanted.every((name) => names.includes(name))) return undefined;
    for (const name of wanted) left.delete(name);
    return gather(
      table,
      order,
      wanted.map((name) => names.indexOf(name)),
    );
  };
  const positions = take(`x${ending}`, `y${ending}`, `z${ending}`) as Float64Array;
  const images = take("ix", "iy", "iz");
  const scaled = ending.includes("s");
  const wrapped = images && !ending.includes("u");
  if (scaled || wrapped || unit !== 1) {
    for (let at = 0; at < 3 * count; at += 3) {
      const u = (scaled ? positions[at] : 0) + (wrapped ? images[at] : 0);
      const v = (scaled ? positions[at + 1] : 0) + (wrapped ? images[at + 1] : 0);
      const w = (scaled ? positions[at + 2] : 0) + (wrapped ? images[at + 2] : 0);
      for (let k = 0; k < 3; k++)
        positions[at + k] =
          unit * ((scaled ? origin[k] : positions[at + k]) + u * cell[k] + v * cell[3 + k] + w * cell[6 + k]);
    }
  }

  const [types, symbols, masses, given] = [
    take("type"),
    take("element") ?? take("typelabel"),
    take("mass")?.map((mass) => mass * massUnit),
    givenSpecies(options),
  ];
  // Unless dump_modify names the elements, LAMMPS calls every type C.
  const unnamed =
    `${labels}` === "C" && !given && (types ?? masses)?.some((value, _, all) => value !== all[0]);
  if (unnamed && symbols && !masses)
    lines.warn(
      "every type is called C, as LAMMPS does unless it is told the elements. If they are not carbon, give `elements`.",
    );
  const [elements, known] = [new Elements(count), new Map<string | number, Species>()];
  const keys = (given && types ? types : (symbols ?? masses ?? types)) ?? new Float64Array(count).fill(1);
  for (let atom = 0, species = { number: 0 }; atom < count; atom++) {
    if (atom === 0 || keys[atom] !== keys[atom - 1] || masses?.[atom] !== masses?.[atom - 1]) {
      const facts = {
        name: unnamed && masses ? undefined : labels[-1 - (symbols ?? keys)[atom]],
        mass: masses?.[atom],
      };
      const key = masses ? `${keys[atom]} ${facts.mass}` : keys[atom];
      species =
        known.get(key) ?? speciesOfType(lines, types?.[atom] ?? 1, facts, keys[atom] < 0 ? undefined : given);
      known.set(key, species);
    }
    elements.set(atom, species);
  }
  const molecule = elements.build({
    positions,
    cell: cell.map((value) => unit * value),
    pbc,
    name: options.name,
  });
  // The rest is in units that a dump does not tell, so it keeps LAMMPS's names.
  for (const name of [...left].filter((name) => name !== "id" && name !== "typelabel"))
    molecule.columns.set(name.replace(/\W+/g, "_").replace(/_$/, ""), {
      type: "R",
      width: 1,
      values: take(name) as Float64Array,
    });
  return molecule;
}

export function readLammpsDump(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "LAMMPS dump", options.onWarning);
  const frames: Molecule[] = [];
  let [info, style, count, box] = [
    new Map<string, number>(),
    unitStyle(lines, undefined),
    0,
    undefined as Box | undefined,
  ];
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    const [mark, item, ...rest] = words(line);
    const value = () => lines.require(`the value of ${item}`).trim();
    if (mark !== "ITEM:")
      throw lines.error(
        `expected a line that starts "ITEM:", but found ${show(line.trim())}. Is the count of atoms too small?`,
      );
    if (item === "TIMESTEP" || item === "TIME")
      info.set(item.toLowerCase(), lines.real(words(value())[0], "the time"));
    else if (item === "UNITS") style = unitStyle(lines, value());
    else if (item === "NUMBER" && rest[1] === "ATOMS")
      count = lines.whole(value(), "the number of atoms", 1, MAX_ATOMS);
    else if (item === "BOX") box = readBox(lines, rest);
    else if (item === "ATOMS" && count > 0 && box && rest.length <= 1000) {
      const frame = readAtoms(lines, rest, count, box, style, options);
      for (const [key, number] of info) frame.info.set(key, number);
      addFrame(frames, frame, lines.name);
      [info, count] = [new Map(), 0];
    } else
      throw lines.error(
        `${show(line.trim())} is not understood here. Only dumps of the styles atom and custom are read.`,
      );
  }
  if (frames.length === 0 || count > 0 || info.size > 0)
    throw lines.error("the file ends before a frame's atoms. Is it truncated?");
  return frames;
}
