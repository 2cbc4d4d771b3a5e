// A data file in metal units, with the style atomic, or charge if there are charges.
import { rowTimes, rowsOfThree } from "../../math/mat3.js";
import { length, pointAt, times } from "../../math/vec3.js";
import { units } from "../../molecule/units.js";
import { formatReal } from "../../text/values.js";
import { type Frames, onlyFrame } from "../frames.js";
import { isTilted, lammpsBox } from "./box.js";

/** The room around the atoms along an open axis that the cell does not cover, in Å. */
const VACUUM = 10;

const formatRow = (values: number[]) => values.map(formatReal).join(" ");

export function lammpsDataChunks(frames: Frames): string[] {
  const molecule = onlyFrame(frames, "A LAMMPS data file");
  const { symbols, masses, pbc, columns } = molecule;
  const { cell, turn } = lammpsBox(molecule);
  const positions = rowsOfThree(molecule.positions).map((position) => rowTimes(position, turn));
  const bounds = [0, 1, 2].map((axis) => {
    if (pbc[axis]) return [0, cell[4 * axis]];
    const along = positions.map((position) => position[axis]);
    const [low, high] = [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
    const own = molecule.cell ? length(pointAt(molecule.cell, axis)) : 0;
    return low >= 0 && high < own ? [0, own] : [low - VACUUM, high + VACUUM];
  });
  // Types go by the alphabet, as in ASE, so that one pair_coeff line serves both.
  const keys = symbols.map((symbol, atom) => `${formatReal(masses[atom])} # ${symbol}`);
  const kinds = [...new Set(keys)].sort((a, b) => a.split("#")[1].localeCompare(b.split("#")[1], "en"));
  const types = new Map(kinds.map((key, k) => [key, k + 1]));
  const [charges, momenta] = [
    ["initial_charges", 1],
    ["momenta", 3],
  ].map(([name, width]) => {
    const column = columns.get(name as string);
    return column?.type === "R" && column.width === width ? column.values : undefined;
  });
  const sections = [
    ["LAMMPS data file, units = metal"],
    [`${symbols.length} atoms`, `${kinds.length} atom types`],
    [
      ...[..."xyz"].map((name, axis) => `${formatRow(bounds[axis])} ${name}lo ${name}hi`),
      ...(isTilted(cell) ? [`${formatRow([cell[3], cell[6], cell[7]])} xy xz yz`] : []),
    ],
    ["Masses"],
    kinds.map((key, k) => `${k + 1} ${key}`),
    [`Atoms # ${charges ? "charge" : "atomic"}`],
    positions.map(
      (position, atom) =>
        `${atom + 1} ${types.get(keys[atom])} ${formatRow([...(charges ? [charges[atom]] : []), ...position])}`,
    ),
    ...(momenta
      ? [
          ["Velocities"],
          rowsOfThree(momenta).map(
            (p, atom) =>
              `${atom + 1} ${formatRow(times(rowTimes(p, turn), (1000 * units.fs) / masses[atom]))}`,
          ),
        ]
      : []),
  ];
  return [`${sections.map((rows) => rows.join("\n")).join("\n\n")}\n`];
}
