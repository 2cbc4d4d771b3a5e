// LAMMPS's data file, after its manual's read_data: the box, masses, type labels, atoms, velocities and bonds.
import { show } from "../../checks.js";
import { rowTimes } from "../../math/mat3.js";
import { plus } from "../../math/vec3.js";
import { MAX_ATOMS, type Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Lines, words } from "../../text/lines.js";
import { limitedBonds } from "../bond-limit.js";
import { Elements, type Species, givenSpecies, speciesOf } from "../element-label.js";
import { type TypeFacts, speciesOfType } from "./types.js";
import { unitStyle } from "./units.js";

/** The fields of each atom style after the identifier, up to the image flags. */
const STYLES = new Map(
  Object.entries({
    atomic: "type x y z",
    charge: "type q x y z",
    bond: "mol type x y z",
    angle: "mol type x y z",
    molecular: "mol type x y z",
    full: "mol type q x y z",
    sphere: "type - - x y z",
    dipole: "type q x y z - - -",
    spin: "type x y z - - - -",
  }),
);
const MAX_TYPES = 100_000;

/** A section's rows, to be read once the others are known. */
interface Section {
  start: number;
  count: number;
  comment: string;
}

const fieldsOf = (line: string) => words(line.split("#", 1)[0]);

/** The header's values by keyword, and where each section lies. */
function survey(lines: Lines): { header: Map<string, number[]>; sections: Map<string, Section> } {
  const [header, sections] = [new Map<string, number[]>(), new Map<string, Section>()];
  let section: Section | undefined;
  for (let line = lines.nextFilled(); line !== undefined; line = lines.nextFilled()) {
    if (/^\s*#/.test(line)) continue;
    if (/^\s*[A-Z][A-Za-z0-9 \t]*(#|$)/.test(line) && !/\s\d/.test(line.split("#", 1)[0])) {
      const name = fieldsOf(line).join(" ");
      if (sections.has(name)) throw lines.error(`the section ${name} is there twice. Keep one.`);
      if (sections.size > 100) throw lines.error("there are over 100 sections. Is this a LAMMPS data file?");
      sections.set(
        name,
        (section = { start: lines.position, count: 0, comment: words(line.split("#")[1] ?? "")[0] ?? "" }),
      );
    } else if (section) section.count++;
    else {
      const fields = fieldsOf(line);
      const first = fields.findIndex((field) => /^[a-z]/.test(field));
      if (first < 1 || header.size > 100)
        throw lines.error(`expected a header line such as "4 atoms", but found ${show(line.trim())}.`);
      header.set(fields.slice(first).join(" "), lines.reals(fields, `a value of ${fields[first]}`, first));
    }
  }
  return { header, sections };
}

function* rowsOf(
  lines: Lines,
  section: Section | undefined,
): Generator<[fields: string[], comment: string[]]> {
  lines.position = section?.start ?? lines.position;
  for (let row = 0; row < (section?.count ?? 0);) {
    const [text, comment = ""] = lines.require("its rows").split("#");
    if (text.trim() === "") continue;
    row++;
    yield [words(text), words(comment)];
  }
}

function readCell(lines: Lines, header: Map<string, number[]>): number[] {
  const vectors = ["avec", "bvec", "cvec"].flatMap((key) => header.get(key) ?? []);
  if (vectors.length === 9) return vectors;
  const [a, b, c] = [..."xyz"].map((axis) => {
    const [low, high] = header.get(`${axis}lo ${axis}hi`) ?? [];
    if (high > low) return high - low;
    throw lines.error(`the header needs a line "LOW HIGH ${axis}lo ${axis}hi", with HIGH above LOW.`);
  });
  const [xy = 0, xz = 0, yz = 0] = header.get("xy xz yz") ?? [];
  return [a, 0, 0, xy, b, 0, xz, yz, c];
}

/** The style that the section names, or the only common one that its rows fit. */
function layoutOf(lines: Lines, atoms: Section, hasBonds: boolean, types: number): string[] {
  let style = atoms.comment.replace(/\/kk$/, "");
  if (!STYLES.has(style)) {
    const rows: string[][] = [];
    for (const [fields] of rowsOf(lines, { ...atoms, count: Math.min(atoms.count, 1000) })) rows.push(fields);
    const width = rows[0].length - (rows[0].length > 7 ? 3 : 0);
    const isType = (field: number) =>
      rows.every((row) => /^\d+$/.test(row[field]) && Number(row[field]) >= 1 && Number(row[field]) <= types);
    const six = hasBonds || !isType(1) ? "molecular" : isType(2) ? "" : "charge";
    const guessed = { 5: "atomic", 6: six, 7: "full" }[width];
    if (!guessed || /^(hybrid|ellipsoid|body|tri|line|peri|template|electron|sph|e?dpd)/.test(style))
      throw lines.error(
        `the atom style is not known. Name it, as in "Atoms # full"; it may be ${[...STYLES.keys()].join(", ")}.`,
      );
    style = guessed;
  }
  const layout = ["id", ...words(STYLES.get(style) as string)];
  if (layout.includes("-"))
    lines.warn(`of the atom style ${style}, only types, charges and positions are read.`);
  return layout;
}

export function readLammpsData(source: Source, options: ReadOptions = {}): Molecule[] {
  const lines = new Lines(source, options.name ?? "LAMMPS data", options.onWarning);
  const title = lines.next() ?? "";
  const style = unitStyle(
    lines,
    /\bunits?\s*(?:[=:]|(?=\s(?:metal|real|lj|si|cgs|electron|micro|nano)\b))\s*(\w+)/i.exec(title)?.[1],
  );
  const { header, sections } = survey(lines);
  const countOf = (key: string, most: number) =>
    lines.whole(header.get(key)?.[0].toString(), `the count of ${key}`, 1, most);
  const [count, typeCount] = [countOf("atoms", MAX_ATOMS), countOf("atom types", MAX_TYPES)];
  const take = (name: string, rows: number, needed = false) => {
    const section = sections.get(name);
    sections.delete(name);
    if (section ? section.count === rows : !needed) return section;
    lines.position = section?.start ?? lines.position;
    throw lines.error(
      `the section ${name} should have ${rows} rows, but it has ${section?.count ?? 0}. The file is truncated, or the count is wrong.`,
    );
  };
  const cell = readCell(lines, header).map((value) => value * style.length);

  const facts = Array.from({ length: typeCount + 1 }, (): TypeFacts => ({}));
  const labels = new Map<string, number>();
  const typeOf = (field: string) => labels.get(field) ?? lines.whole(field, "an atom's type", 1, typeCount);
  for (const [[type, name]] of rowsOf(lines, take("Atom Type Labels", typeCount)))
    facts[labels.set(name, typeOf(type)).get(name) as number].name = name;
  for (const [[type, mass], [name]] of rowsOf(lines, take("Masses", typeCount))) {
    const fact = facts[typeOf(type)];
    Object.assign(fact, {
      mass: lines.real(mass, "a mass") * style.mass,
      name: [name, fact.name].find((one) => speciesOf(one ?? "")) ?? name ?? fact.name,
    });
    if (!(Number(fact.mass) > 0)) throw lines.error(`a mass is ${mass}, and must be above 0.`);
  }

  const bondCount = header.get("bonds")?.[0] ?? 0;
  const atoms = take("Atoms", count, true) as Section;
  const layout = layoutOf(lines, atoms, bondCount > 0, typeCount);
  const [typeAt, xAt] = [layout.indexOf("type"), layout.indexOf("x")];
  const idOf = (field: string) => lines.whole(field, "an atom's identifier", 1, 2 ** 53);
  const ids = Float64Array.from(rowsOf(lines, atoms), ([[id]]) => idOf(id)).sort();
  const twice = ids.find((id, k) => id === ids[k - 1]);
  if (twice) throw lines.error(`two atoms have the identifier ${twice}. Correct it.`);
  const indices = ids[count - 1] === count ? undefined : new Map(Array.from(ids, (id, k) => [id, k]));
  const indexOf = (field: string) => {
    const index = indices ? indices.get(idOf(field)) : idOf(field) - 1;
    if (index === undefined || index >= count) throw lines.error(`there is no atom ${field}. Correct it.`);
    return index;
  };

  const [elements, positions, given, species] = [
    new Elements(count),
    new Float64Array(3 * count),
    givenSpecies(options),
    [] as Species[],
  ];
  const extras = [
    ["type", "type", "I"],
    ["mol", "mol-id", "I"],
    ["q", "initial_charges", "R"],
  ] as const;
  const kept = extras
    .filter(([field]) => layout.includes(field))
    .map(([field, name, type]) => ({
      at: layout.indexOf(field),
      name,
      type,
      values: new Float64Array(count),
    }));
  for (const [fields] of rowsOf(lines, atoms)) {
    if (fields.length !== layout.length && fields.length !== layout.length + 3)
      throw lines.error(
        `an atom has ${fields.length} fields, and its style has ${layout.length}, or three more with image flags. Name the right style, as in "Atoms # full".`,
      );
    const [atom, type] = [indexOf(fields[0]), typeOf(fields[typeAt])];
    elements.set(atom, (species[type] ??= speciesOfType(lines, type, facts[type], given)));
    const images = fields.slice(layout.length).map((field) => lines.whole(field, "an image flag", -1e6, 1e6));
    const position = lines.reals(fields, "a coordinate", 3, xAt).map((value) => value * style.length);
    positions.set(images.length > 0 ? plus(position, rowTimes(images, cell)) : position, 3 * atom);
    for (const { at, values } of kept)
      values[atom] =
        at === typeAt
          ? type
          : lines.real(fields[at], `the field ${layout[at]}`) *
            (layout[at] === "q" ? (style.charge ?? 1) : 1);
  }
  const molecule = elements.build({ positions, cell, name: options.name });
  molecule.title = title.replace(/^\s*#/, "").trim();
  // Types that only repeat the elements are no further data.
  const plain =
    new Set(species.filter(Boolean).map(({ number }) => number)).size === species.filter(Boolean).length;
  for (const { name, type, values } of kept.slice(Number(plain)))
    molecule.columns.set(name, { type, width: 1, values });

  const velocities = new Float64Array(3 * count);
  for (const [fields] of rowsOf(lines, take("Velocities", count)))
    velocities.set(lines.reals(fields, "a velocity", 3, 1), 3 * indexOf(fields[0]));
  const { time } = style;
  if (velocities.some(Boolean)) {
    const values = time
      ? velocities.map((v, k) => (v * style.length * molecule.masses[Math.floor(k / 3)]) / time / units.fs)
      : velocities;
    molecule.columns.set(time ? "momenta" : "lammps_velocities", { type: "R", width: 3, values });
  }
  const bonds = Array.from(
    rowsOf(lines, take("Bonds", bondCount, bondCount > 0)),
    ([[, , first, second]]) => {
      if (first === second) throw lines.error("a bond must join two different atoms. Correct it.");
      return [indexOf(first), indexOf(second)] as const;
    },
  );
  if (bonds.length > 0) molecule.bonds = limitedBonds(lines, bonds, count);
  if (sections.size > 0) lines.warn(`these sections are left out: ${[...sections.keys()].join(", ")}.`);
  return [molecule];
}
