// Molfiles and SD files: V2000, or V3000 for coordination bonds and for what does not fit its columns.
import { InputError } from "../../errors.js";
import { type ElectronicState, isStateKey, statedState } from "../../molecule/electrons.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MASSES, SYMBOLS } from "../../molecule/periodic-table.js";
import { type Species, isotope } from "../element-label.js";
import { type Frames, onlyFrame, plainFrames } from "../frames.js";
import { tableOf } from "./bonding.js";
import { COORDINATION_BOND, NO_VALENCE, type Table, type TableAtom, UNPAIRED } from "./table.js";

const TYPES = new Map([
  [1, 1],
  [2, 2],
  [3, 3],
  [1.5, 4],
]);

/** A mass this close to a whole number, and this far from the standard weight, is an isotope's, in amu. */
const ISOTOPE_MARGIN = 0.1;

/** The mass number of an isotope, or 0 for an element's natural mixture as any table of weights has it. */
function massNumber({ number, mass = MASSES[number] }: Species): number {
  const [nearest, offset] = [Math.round(mass), Math.abs(mass - MASSES[number])];
  const named = offset > 0 && mass === isotope(number, nearest).mass;
  return named || (offset > ISOTOPE_MARGIN / 5 && Math.abs(mass - nearest) < ISOTOPE_MARGIN) ? nearest : 0;
}

function formatTable(table: Table, name = "The structure"): string[] {
  const atoms = table.atoms.map(({ species, position, charge, radical, valence }) => ({
    ...{ symbol: SYMBOLS[species.number], position, valence },
    ...{ CHG: charge, RAD: radical, ISO: massNumber(species) },
  }));
  const rows = table.bonds.map(([first, second, order], index) => {
    const type = table.dative.has(index) && order === 1 ? COORDINATION_BOND : TYPES.get(order);
    if (type) return [first + 1, second + 1, type];
    throw new InputError(
      `${name} has a bond of order ${order}, and a molfile holds only 1, 1.5, 2 and 3. Change it.`,
    );
  });
  const fitsColumns =
    Math.max(atoms.length, rows.length) <= 999 &&
    atoms.every(({ position }) => position.every((x) => Math.abs(x) < 9999));
  const three = (values: number[]) => values.map((value) => String(value).padStart(3)).join("");
  if (fitsColumns && table.dative.size === 0) {
    return [
      `${three([atoms.length, rows.length, 0, 0, 0, 0, 0, 0, 0, 0, 999])} V2000`,
      ...atoms.map(
        ({ symbol, position, valence }) =>
          `${position.map((x) => x.toFixed(4).padStart(10)).join("")} ${symbol.padEnd(3)} 0${three([0, 0, 0, 0, valence === 0 ? NO_VALENCE.v2000 : (valence ?? 0), 0, 0, 0, 0, 0, 0])}`,
      ),
      ...rows.map((row) => three([...row, 0])),
      ...(["CHG", "RAD", "ISO"] as const).flatMap((key) =>
        atoms.flatMap((atom, k) => (atom[key] ? `M  ${key}  1 ${three([k + 1])} ${three([atom[key]])}` : [])),
      ),
    ];
  }
  const entries = [
    "BEGIN CTAB",
    `COUNTS ${atoms.length} ${rows.length} 0 0 0`,
    "BEGIN ATOM",
    ...atoms.map(({ symbol, position, CHG, RAD, ISO, valence }, k) => {
      const given = Object.entries({
        CHG,
        RAD,
        MASS: ISO,
        VAL: valence === 0 ? NO_VALENCE.v3000 : valence,
      }).filter(([, value]) => value);
      return [
        k + 1,
        symbol,
        ...position.map((x) => x.toFixed(6)),
        0,
        ...given.map((entry) => entry.join("=")),
      ].join(" ");
    }),
    "END ATOM",
    ...(rows.length > 0
      ? [
          "BEGIN BOND",
          ...rows.map(([first, second, type], k) => `${k + 1} ${type} ${first} ${second}`),
          "END BOND",
        ]
      : []),
    "END CTAB",
  ];
  return ["  0  0  0  0  0  0  0  0  0  0999 V3000", ...entries.map((entry) => `M  V30 ${entry}`)];
}

/** One line that no reader takes for the end of a record, or for the start of a field. */
const asText = (text: string) =>
  text
    .replace(/\s+/g, " ")
    .replace(/^[\s$>]+/, "")
    .trim();

function formatMolfile({ title, name }: Molecule, table: Table): string {
  return `${[asText(title).slice(0, 80), "  birkhoff          3D", "", ...formatTable(table, name), "M  END"].join("\n")}\n`;
}

/** What a table fails to say of its structure. */
function lostBy({ atoms }: Table, { charge, spin }: Partial<ElectronicState>): string[] {
  const total = (of: (atom: TableAtom) => number) => atoms.reduce((sum, atom) => sum + of(atom), 0);
  // An odd electron needs no mark, since no molecule can pair it.
  const unpaired = Math.max(
    total(({ radical }) => UNPAIRED[radical]),
    (spin ?? 0) % 2,
  );
  const oddMass = ({ species }: TableAtom) =>
    Math.abs((species.mass as number) - (massNumber(species) || MASSES[species.number])) > ISOTOPE_MARGIN;
  return [
    charge !== undefined && charge !== total((atom) => atom.charge) && `the charge ${charge}`,
    spin !== undefined && spin !== unpaired && `the spin, of ${spin} unpaired electrons`,
    atoms.some(oddMass) && "masses that are no isotope's",
  ].filter((lost) => typeof lost === "string");
}

export function molChunks(frames: Frames, onLoss: (what: string) => void): string[] {
  const molecule = onlyFrame(frames, "A molfile", "Name an .sdf file, or choose one frame.");
  const state = statedState(molecule);
  const table = tableOf(molecule, state);
  lostBy(table, state).forEach((lost) => onLoss(lost));
  return [formatMolfile(molecule, table)];
}

export function* sdfChunks(frames: Frames, onLoss: (what: string) => void): Generator<string> {
  for (const frame of plainFrames(frames)) {
    const state = statedState(frame);
    const table = tableOf(frame, state);
    const inFields = [...frame.info.keys()].some(isStateKey);
    for (const lost of lostBy(table, state))
      onLoss(
        inFields && !lost.startsWith("masses")
          ? `${lost}, except in a data field that other programs pass over`
          : lost,
      );
    const fields = [...frame.info].map(([key, value]) => {
      const rows = [value].flat(2).join(" ").split("\n").map(asText).filter(Boolean);
      return `>  <${key.replace(/[<>\r\n]/g, "_")}>\n${rows.map((row) => `${row}\n`).join("")}\n`;
    });
    yield `${formatMolfile(frame, table)}${fields.join("")}$$$$\n`;
  }
}
