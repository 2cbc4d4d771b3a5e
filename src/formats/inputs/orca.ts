// ORCA's input, after "Input of Coordinates" in the ORCA 6 manual: the blocks * xyz, * int and * gzmt.
import { show } from "../../checks.js";
import { times } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { type Species, speciesOf } from "../element-label.js";
import { addFrame } from "../frames.js";
import { Geometry } from "./geometry.js";

const NEXT_JOB = /^(\$new_job|new_step)\b/i;
const UNIT_KEYWORD = /[!\s](bohrs?|angs(?:troms?)?)(?!\S)/i;
/** In a %coords block. */
const UNIT_SETTING = /\bunits\s*=?\s*(bohr|angs)/i;

const uncommented = (line: string) => line.replace(/#[^#]*(#|$)/g, " ").trim();

function speciesOfRow(lines: Lines, label: string, line: string): Species | undefined {
  if (/^(DA|X|Xx)$/i.test(label)) return undefined;
  if (/^Q$|[:>]/i.test(label) || /^\S+\s+:/.test(line))
    return void lines.warn("ghost atoms, point charges and embedding potentials are left out.");
  const species = speciesOf(label);
  if (!species) throw lines.error(`${show(label)} is no element. Is the * after the atoms missing?`);
  const written = /\sM\s*=?\s*([\d.]+(,\d+)?)/i.exec(line)?.[1];
  const mass = written === undefined ? 0 : lines.real(written, "a mass");
  return mass > 0 ? { ...species, mass } : species;
}

function readAtoms(lines: Lines, kind: string, unit: number): Geometry {
  const geometry = new Geometry(lines);
  for (let closed = false; !closed;) {
    const whole = uncommented(lines.require("the * that closes the atoms"));
    closed = whole.endsWith("*");
    const line = whole.replace(/\*$/, "");
    const [label, ...fields] = words(line.replace(/\s+\$/g, "$").replace(/\s+:/, ":").replace(/,/g, " "));
    // A basis set for one atom may stand on lines of its own.
    if (/^(new|add)\w*(gto|ecp)$/i.test(label ?? "")) {
      for (let rest = line; !/\bend\s*$/i.test(rest);)
        rest = uncommented(lines.require("the end of a basis set"));
      continue;
    }
    if (label === undefined) continue;
    lines.refuseDecimalComma(line, "a coordinate");
    const species = speciesOfRow(lines, label, line);
    const value = (k: number) => lines.real(fields[k]?.replace("$", ""), "a coordinate");
    if (kind === "xyz") {
      const first = Number(/^Q$|>/i.test(label));
      const axes = [first, first + 1, first + 2];
      if (line.includes(",") && /^\d+$/.test(fields[first + 3] ?? ""))
        throw lines.error(
          "the row has more than three numbers between its commas. Write a decimal point, not a comma.",
        );
      geometry.add(
        label,
        species,
        times(axes.map(value), unit),
        axes.map((k) => fields[k].includes("$")),
      );
      continue;
    }
    const rows = [0, 1, 2].slice(0, geometry.count);
    const values = rows.map(
      (k) => value(kind === "gzmt" ? 2 * k + 1 : k + 3) * (k === 0 ? unit : units.degree),
    );
    geometry.add(
      label,
      species,
      geometry.place(
        rows.map((k) => fields[kind === "gzmt" ? 2 * k : k]),
        values,
      ),
    );
  }
  return geometry;
}

/** The unit that the job from here on gives its lengths, in Å, if it gives one. Keywords may also follow the atoms. */
function unitOfJob(lines: Lines): number | undefined {
  const { position } = lines;
  let unit: number | undefined;
  for (
    let line = lines.next();
    line !== undefined && !NEXT_JOB.test(uncommented(line));
    line = lines.next()
  ) {
    const text = uncommented(line);
    const [, name] = (text.startsWith("!") ? UNIT_KEYWORD : UNIT_SETTING).exec(text) ?? [];
    if (name) unit = /^b/i.test(name) ? units.bohr : 1;
  }
  lines.position = position;
  return unit;
}

export function readOrca(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "ORCA input", options.onWarning);
  const frames: Molecule[] = [];
  let [unit, inherited] = [unitOfJob(lines) ?? 1, false];
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    const text = uncommented(line);
    if (NEXT_JOB.test(text)) {
      // ORCA carries a job's settings over to the next.
      const own = unitOfJob(lines);
      [unit, inherited] = [own ?? unit, own === undefined];
    }
    if (/\bconstraints\b/i.test(text)) lines.warn("constraints are left out.");
    if (!text.startsWith("*")) continue;
    const [written = "", ...state] = words(text.slice(1));
    const kind = written.toLowerCase().replace("internal", "int");
    if (kind.endsWith("file") && frames.length === 0)
      throw lines.error(
        `the atoms are in ${show(state[2] ?? "another file")}. Name that file, and give the potential the charge and spin.`,
      );
    if (!["xyz", "int", "gzmt"].includes(kind)) continue;
    if (inherited && unit !== 1)
      lines.warn(
        "this job names no unit, so it keeps the bohr of the job before it. If it is in Å, give it the keyword Angs.",
      );
    addFrame(frames, readAtoms(lines, kind, unit).build(state, options.name), lines.name);
  }
  if (frames.length > 0) return frames;
  throw lines.error(
    'no block such as "* xyz 0 1" holds atoms. If this is no ORCA input, or it has %coords, convert it to XYZ.',
  );
}
