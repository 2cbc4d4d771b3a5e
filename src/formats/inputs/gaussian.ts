// Gaussian's input, after "Molecule Specifications" in the Gaussian 16 manual: Cartesian rows with freeze codes,
// Z-matrices with variables, isotopes, translation vectors, connectivity, the ends of a QST2 or QST3 search, and
// further jobs after --Link1--.
import { show } from "../../checks.js";
import { type Vec3, times } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines } from "../../text/lines.js";
import { parseReal } from "../../text/values.js";
import { limitedBonds } from "../bond-limit.js";
import { type Species, isotope, speciesOf } from "../element-label.js";
import { addFrame } from "../frames.js";
import { Geometry, MAX_INPUT_ATOMS } from "./geometry.js";

const STATE = /^\s*[+-]?\d+[\s,]+\d+([\s,]+[+-]?\d+)*[\s,]*$/;
const VARIABLE = /^\s*([A-Za-z]\w*)[\s=,]+([+-]?[\d.]\S*)(\s+(F|S\s.*|\d+\s+[+-]?[\d.]+))?\s*$/i;
const HEADING = /^\s*(variables|constants)\s*:?\s*$/i;
const NEXT_JOB = /^\s*--link1--\s*$/i;
const FROM_CHECKPOINT = /\bgeom\w*\s*[=(][^#]*?\b(all)?(check|chk)|\brestart\b/i;
const MAX_PREAMBLE = 1000;

const uncommented = (line = "") => line.replace(/!.*/, "");
/** Commas also part fields, but not those in an atom's brackets. */
const fieldsOf = (line: string) =>
  uncommented(line)
    .replace(/\s*\([^()]*\)/g, (inner) => inner.replace(/[\s,]+/g, ";").replace(/^;/, ""))
    .split(/[\s,]+/)
    .filter(Boolean);

/** The text up to the charge and multiplicity, and those two. */
function readPreamble(lines: Lines): { text: string[]; state: string[] } {
  const text: string[] = [];
  while (text.length < MAX_PREAMBLE) {
    const line = uncommented(
      lines.require("the charge, the multiplicity and the atoms, which may be in a checkpoint file"),
    );
    // A title may be two numbers too, but a blank line and the true state follow it.
    if (STATE.test(line) && !STATE.test(uncommented(lines.peekFilled())))
      return { text, state: fieldsOf(line) };
    text.push(lines.peek(-2)?.trim() === "" ? `\n${line}` : line);
  }
  throw lines.error('no line gives the charge and multiplicity, as in "0 1". Is this a Gaussian input?');
}

function speciesOfLabel(lines: Lines, label: string): Species | undefined {
  if (/^(X\d*|-1)$/i.test(label)) return undefined;
  if (/(^|-)Bq/i.test(label)) return void lines.warn("ghost atoms are left out.");
  const species = speciesOf(label.replace(/[-(].*/, ""));
  if (!species) throw lines.error(`${show(label)} is no element. Is the blank line after the atoms missing?`);
  const written = /Iso;?=;?([\d.]+(;\d+)?)/i.exec(label)?.[1].replace(";", ",");
  const mass = written === undefined ? 0 : lines.real(written, "an isotope's mass");
  return mass > 0 ? (Number.isInteger(mass) ? isotope(species.number, mass) : { ...species, mass }) : species;
}

/** The units of a job's lengths and angles. Gaussian takes `Units=AU`, `Units = AU`, `Units(AU)` and `Units=(Deg, AU)`, and any unique start of a word. */
function unitsOf(lines: Lines, route: string): { length: number; angle: number } {
  const found: { length: number; angle: number } = { length: 1, angle: units.degree };
  for (const [, list, single] of route.matchAll(
    /(?<![^\s,/#])units?\s*(?:=?\s*\(([^)]*)\)|=\s*([^\s,/]+))/gi,
  ))
    for (const option of (list ?? single)
      .toLowerCase()
      .split(/[\s,/]+/)
      .filter(Boolean)) {
      if (/^(au|a\.u\.?|bohrs?)$/.test(option)) found.length = units.bohr;
      else if ("radians".startsWith(option)) found.angle = 1;
      else if (!(option.length > 1 && "angstroms".startsWith(option)) && !"degrees".startsWith(option))
        throw lines.error(
          `the route gives the unit ${show(option)}, which is not known. Write Units=Ang or Units=AU.`,
        );
    }
  return found;
}

function readMolecule(lines: Lines, state: string[], route: string, name: string | undefined): Molecule {
  const { length: bohr, angle: degree } = unitsOf(lines, route);
  lines.peekFilled();
  const start = lines.position;
  while (
    lines.peek()?.trim() &&
    !HEADING.test(lines.peek() as string) &&
    !NEXT_JOB.test(lines.peek() as string) &&
    lines.position - start <= MAX_INPUT_ATOMS
  )
    lines.skip(1);
  const [end, variables] = [lines.position, new Map<string, number>()];
  for (let line = lines.peekFilled(); line !== undefined; line = lines.peekFilled()) {
    const [, key, text] = VARIABLE.exec(uncommented(line)) ?? [];
    if (key === undefined && !HEADING.test(line)) break;
    lines.skip(1);
    if (key !== undefined) variables.set(key.toUpperCase(), lines.real(text, `the variable ${key}`));
  }
  const after = lines.position;
  const valueOf = (text = "") => {
    const known = variables.get(text.replace(/^[+-]/, "").toUpperCase());
    return known === undefined
      ? lines.real(text || undefined, "a coordinate")
      : text.startsWith("-")
        ? -known
        : known;
  };
  const [geometry, vectors] = [new Geometry(lines), [] as Vec3[]];
  for (lines.position = start; lines.position < end;) {
    const row = lines.next() as string;
    lines.refuseDecimalComma(uncommented(row).replace(/\([^()]*\)/g, ""), "a coordinate");
    const [label, ...all] = fieldsOf(row);
    if (label === undefined) continue;
    // ONIOM's layer and link atom follow the coordinates.
    const layer = all.findIndex(
      (field, k) =>
        k >= 3 && /^[HML]$/i.test(field) && !variables.has(field.toUpperCase()) && all.length !== 6,
    );
    const fields = layer < 0 ? all : all.slice(0, layer);
    const coded = fields.length === 4 && /^(0|-\d+)$/.test(fields[0]);
    if (fields.length === 3 || coded) {
      const position = times(fields.slice(-3).map(valueOf), bohr);
      if (/^Tv$/i.test(label)) vectors.push(position);
      else
        geometry.add(
          label,
          speciesOfLabel(lines, label),
          position,
          new Array(3).fill(fields[0] === "-1" && coded),
        );
      continue;
    }
    const species = speciesOfLabel(lines, label);
    if (![0, 2, 4, 6].includes(fields.length) && !(fields.length === 7 && parseReal(fields[6]) === 0))
      throw lines.error(
        "this row is neither x, y and z, nor a distance, an angle and a dihedral. Rewrite it as one of them.",
      );
    const values = [1, 3, 5]
      .filter((k) => k < fields.length)
      .map((k) => valueOf(fields[k]) * (k === 1 ? bohr : degree));
    geometry.add(
      label,
      species,
      geometry.place(
        values.map((_, k) => fields[2 * k]),
        values,
      ),
    );
  }
  const molecule = geometry.build(state, name, vectors);
  if (after === end && lines.remaining === 0 && lines.bytes.at(-1) !== 10 && lines.bytes.at(-1) !== 13)
    lines.warn("the input ends without the blank line that Gaussian needs. Is it truncated?");
  lines.position = after;
  if (/connect/i.test(route) && geometry.count === molecule.atomCount) readConnectivity(lines, molecule);
  return molecule;
}

function readConnectivity(lines: Lines, molecule: Molecule): void {
  const bonds: [number, number, number][] = [];
  let rows = 0;
  for (
    ;
    /^\s*\d+(\s+\d+\s+[\d.,]+)*\s*$/.test(lines.peekFilled() ?? "") && rows < molecule.atomCount;
    rows++
  ) {
    const row = lines.next() as string;
    lines.refuseDecimalComma(row, "a bond's order");
    const fields = fieldsOf(row);
    const atom = (k: number) => lines.whole(fields[k], "a bonded atom", 1, molecule.atomCount) - 1;
    for (let k = 1; k < fields.length; k += 2)
      if (parseReal(fields[k + 1]) > 0 && atom(0) !== atom(k))
        bonds.push([atom(0), atom(k), parseReal(fields[k + 1])]);
  }
  if (rows > 0) molecule.bonds = limitedBonds(lines, bonds, molecule.atomCount);
}

/** One job's structure, or the two or three of a QST search. */
function readJob(lines: Lines, name: string | undefined): Molecule[] {
  const frames: Molecule[] = [];
  let route = "";
  do {
    const { text, state } = readPreamble(lines);
    const sections = text.join(" ").split("\n");
    route ||= sections.find((section) => /(^|\s)#/.test(section)) ?? "#";
    const molecule = readMolecule(lines, state, route, name);
    if (sections.at(-1) !== route) molecule.title = (sections.at(-1) ?? "").trim();
    frames.push(molecule);
  } while (frames.length < Number(/\bqst([23])/i.exec(route)?.[1] ?? 1));
  // QST3's guess of the saddle comes last, and belongs between the ends.
  return frames.length === 3 ? [frames[0], frames[2], frames[1]] : frames;
}

/** Moves to the start of the next job that lists atoms of its own, and tells whether there is one. */
function findNextJob(lines: Lines): boolean {
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    if (NEXT_JOB.test(line)) {
      const route: string[] = [];
      for (lines.peekFilled(); lines.peek(route.length)?.trim() && route.length < MAX_PREAMBLE;)
        route.push(uncommented(lines.peek(route.length)));
      if (route.length > 0 && !FROM_CHECKPOINT.test(route.join(" "))) return true;
    }
    lines.warn(
      `what follows the atoms, from ${show(line.trim())} on, is left out, with any constraints, and any jobs that list no atoms.`,
      "rest",
    );
  }
  return false;
}

export function readGaussian(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "Gaussian input", options.onWarning);
  const frames: Molecule[] = [];
  do for (const frame of readJob(lines, options.name)) addFrame(frames, frame, lines.name);
  while (findNextJob(lines));
  return frames;
}
