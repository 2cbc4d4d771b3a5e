// eOn's .con, after the specification in its documentation. A movie is several of them in a row.
import { show } from "../../checks.js";
import { MAX_ATOMS, type Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { parseReal } from "../../text/values.js";
import { cellFromParameters } from "../crystal.js";
import { Elements, givenSpecies, speciesOf, speciesOfMass, warnOfMasses } from "../element-label.js";
import { addFrame } from "../frames.js";

const COMPONENT = /^\s*(coordinates|velocities|forces)\s+of\s+component/i;
const MAX_HEADER = 20;

/** The header's lines that are not blank. Four of its nine are free text, so it is read from both ends. */
function readHeader(lines: Lines): string[][] {
  const rows: string[][] = [];
  while (!COMPONENT.test(lines.peekFilled() ?? "")) {
    if (rows.push(words(lines.require('"Coordinates of Component 1"'))) > MAX_HEADER)
      throw lines.error(
        'expected a header of nine lines, an element and "Coordinates of Component 1". Is a count of atoms too small?',
      );
  }
  return rows;
}

function cellOf(lines: Lines, rows: string[][]): number[] {
  for (let at = 0; at + 1 < rows.length; at++) {
    const six = [...rows[at].slice(0, 3), ...rows[at + 1].slice(0, 3)].map(parseReal);
    const cell =
      six.length === 6 &&
      six.slice(3).every((angle) => angle > 0 && angle < 180) &&
      cellFromParameters([0, 1, 2, 5, 4, 3].map((k) => six[k]));
    if (!cell) continue;
    if (six[3] !== six[5])
      lines.warn(
        "the angles are read as γ, β and α, as eOn and ASE 3.22 write them. Some later programs put α first; check the cell.",
      );
    return cell;
  }
  throw lines.error(
    "the header needs a line with the cell's three lengths, and one with its angles in degrees.",
  );
}

function readFrame(lines: Lines, options: ReadOptions): Molecule {
  const rows = readHeader(lines);
  for (const fields of rows.filter((row) => /^[\d-]/.test(row[0])))
    lines.refuseDecimalComma(fields.join(" "), "a number of the header");
  const cell = cellOf(lines, rows.slice(0, -4));
  const [[kindText], countFields, massFields, [firstLabel]] = rows.slice(-4);
  const kinds = lines.whole(kindText, "the number of components", 1, 1000);
  const counts = Array.from({ length: kinds }, (_, k) =>
    lines.whole(countFields[k], "a count of atoms", 0, MAX_ATOMS),
  );
  const [masses, total] = [lines.reals(massFields, "a mass", kinds), counts.reduce((a, b) => a + b)];
  lines.expectRows(total, "atoms");
  const [elements, positions, frozen] = [
    new Elements(total),
    new Float64Array(3 * total),
    new Uint8Array(3 * total),
  ];
  let atom = 0;
  counts.forEach((count, k) => {
    const label = k === 0 ? firstLabel : words(lines.require(`component ${k + 1}`))[0];
    const species = /^[A-Za-z]/.test(label)
      ? speciesOf(label)
      : (givenSpecies(options)?.[k] ?? speciesOfMass(masses[k]));
    if (!species || !COMPONENT.test(lines.require("the coordinates")))
      throw lines.error(
        `expected an element and "Coordinates of Component ${k + 1}", but found ${show(label)}. Is a count of atoms wrong?`,
      );
    const usual =
      !(masses[k] > 0) ||
      (speciesOfMass(masses[k])?.number === species.number && !speciesOfMass(masses[k])?.mass);
    for (const end = atom + count; atom < end; atom++) {
      const fields = words(lines.require("its last atom"));
      positions.set(lines.reals(fields, "a coordinate"), 3 * atom);
      // 1 fixes the whole atom. Other values have a bit for each axis.
      const flag = lines.whole(fields[3], "the flag that fixes an atom", 0, 7);
      frozen.set(
        [1, 2, 4].map((bit) => Number(flag === 1 || (flag & bit) > 0)),
        3 * atom,
      );
      elements.set(atom, usual ? species : { ...species, mass: masses[k] });
    }
  });
  for (
    let k = 0;
    lines.peekFilled() !== undefined && /^\s*(velocities|forces)\s+of/i.test(lines.peek(1) ?? "");
    k++
  ) {
    lines.warn("velocities and forces are left out.");
    lines.skip(2 + counts[k % kinds]);
  }
  const molecule = elements.build({ positions, cell, name: options.name });
  warnOfMasses(molecule, (doubt) => lines.warn(doubt, "masses"));
  molecule.frozen.set(frozen);
  return molecule;
}

export function readCon(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "The .con text", options.onWarning);
  const frames: Molecule[] = [];
  do addFrame(frames, readFrame(lines, options), lines.name);
  while (lines.peekFilled() !== undefined);
  return frames;
}
