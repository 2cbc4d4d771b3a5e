// Molfiles and SD files: V2000, or V3000 for what does not fit its columns.
import { InputError } from "../../errors.js";
import { pointAt } from "../../math/vec3.js";
import { neighboursOf } from "../../molecule/bonding.js";
import { statedCharge } from "../../molecule/electrons.js";
import { FORMAL_CHARGES, type LewisStructure, lewisStructure, usualValence } from "../../molecule/lewis.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MASSES } from "../../molecule/periodic-table.js";
import { type Frames, onlyFrame, plainFrames } from "../frames.js";

const TYPES = new Map([
  [1, 1],
  [2, 2],
  [3, 3],
  [1.5, 4],
]);

/** The structure's own bonds if they came with it, and a solver has not since broken or made one. */
function bondingOf(molecule: Molecule): LewisStructure {
  const { knownBonds: table, columns, sites, numbers } = molecule;
  const charges = columns.get(FORMAL_CHARGES)?.values ?? sites?.charge;
  // A PDB file lists only some of its bonds.
  const own = table && !molecule.entry ? table : undefined;
  const stale =
    own &&
    columns.has("forces") &&
    neighboursOf(molecule).some(
      (list, atom) => `${list}` !== `${own.neighbours(atom).sort((a, b) => a - b)}`,
    );
  if (!own || stale) return lewisStructure(molecule, neighboursOf(molecule), statedCharge(molecule) ?? 0);
  return {
    bonds: own.orders.map((order, k) => [own.ends[2 * k], own.ends[2 * k + 1], order]),
    charges: Array.from(numbers, (_, atom) => Number(charges?.[atom] ?? 0)),
  };
}

function formatTable(molecule: Molecule): string[] {
  const { symbols, numbers, masses, positions, name = "The structure" } = molecule;
  const { bonds, charges } = bondingOf(molecule);
  const used = symbols.map(() => 0);
  for (const [first, second, order] of bonds) for (const atom of [first, second]) used[atom] += order;
  const atoms = symbols.map((symbol, atom) => {
    const lacking = Math.floor((usualValence(numbers[atom], charges[atom]) ?? NaN) - used[atom]);
    return {
      symbol,
      position: pointAt(positions, atom),
      CHG: charges[atom],
      RAD: lacking === 1 ? 2 : 0,
      ISO: masses[atom] === MASSES[numbers[atom]] ? 0 : Math.round(masses[atom]),
      // Without a valence, readers would fill the atom up with hydrogens.
      valence: lacking <= 1 ? undefined : Math.min(14, Math.ceil(used[atom])),
    };
  });
  const rows = bonds.map(([first, second, order]) => {
    if (TYPES.has(order)) return [first + 1, second + 1, TYPES.get(order) as number];
    throw new InputError(
      `${name} has a bond of order ${order}, and a molfile holds only 1, 1.5, 2 and 3. Change it.`,
    );
  });
  const three = (values: number[]) => values.map((value) => String(value).padStart(3)).join("");
  if (atoms.length <= 999 && rows.length <= 999 && positions.every((value) => Math.abs(value) < 9999)) {
    return [
      `${three([atoms.length, rows.length, 0, 0, 0, 0, 0, 0, 0, 0, 999])} V2000`,
      ...atoms.map(
        ({ symbol, position, valence }) =>
          `${position.map((x) => x.toFixed(4).padStart(10)).join("")} ${symbol.padEnd(3)} 0${three([0, 0, 0, 0, valence === 0 ? 15 : (valence ?? 0), 0, 0, 0, 0, 0, 0])}`,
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
      const given = Object.entries({ CHG, RAD, MASS: ISO, VAL: valence === 0 ? -1 : valence }).filter(
        ([, value]) => value,
      );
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

function formatMolfile(molecule: Molecule): string {
  return `${[asText(molecule.title).slice(0, 80), "  birkhoff          3D", "", ...formatTable(molecule), "M  END"].join("\n")}\n`;
}

export function molChunks(frames: Frames): string[] {
  return [formatMolfile(onlyFrame(frames, "A molfile", "Name an .sdf file, or choose one frame."))];
}

export function* sdfChunks(frames: Frames): Generator<string> {
  for (const frame of plainFrames(frames)) {
    const fields = [...frame.info].map(([key, value]) => {
      const rows = [value].flat(2).join(" ").split("\n").map(asText).filter(Boolean);
      return `>  <${key.replace(/[<>\r\n]/g, "_")}>\n${rows.map((row) => `${row}\n`).join("")}\n`;
    });
    yield `${formatMolfile(frame)}${fields.join("")}$$$$\n`;
  }
}
