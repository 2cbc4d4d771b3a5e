import { InputError } from "../../errors.js";
import { boxOf } from "../../molecule/cell.js";
import { inverse, rowTimes, rowsOfThree } from "../../math/mat3.js";
import { type Molecule, OBLIQUE_FLAGS } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import { pointAt, times } from "../../math/vec3.js";
import { type Frames, onlyFrame } from "../frames.js";
import { toCellFlags } from "./flags.js";
import { formatReal } from "../../text/values.js";

export interface PoscarOptions {
  /** Write fractions of the cell vectors. The default is Cartesian coordinates, which read back exactly. */
  direct?: boolean;
}

const formatRow = (values: number[]) => values.map((value) => formatReal(value).padStart(24)).join(" ");

function formatFlags(molecule: Molecule, cell: Float64Array, atom: number): string {
  const oblique = molecule.columns.get(OBLIQUE_FLAGS)?.values as Float64Array | undefined;
  const free = oblique
    ? pointAt(oblique, atom)
    : toCellFlags(
        pointAt(molecule.frozen, atom).map((flag) => !flag),
        cell,
      );
  if (!free) {
    throw new InputError(
      `${molecule.atomAt(atom)} is frozen along Cartesian axes, which a POSCAR cannot say in this oblique cell. Write extended XYZ instead.`,
    );
  }
  return free.map((moves) => (moves ? " T" : " F")).join("");
}

/**
 * A VASP 5 POSCAR that keeps the order of the atoms, with selective dynamics if anything is frozen.
 * @throws InputError for several frames, or a structure without three cell vectors.
 */
export function writePoscar(frames: Frames, { direct = false }: PoscarOptions = {}): string {
  const molecule = onlyFrame(
    frames,
    "A POSCAR",
    "Write extended XYZ, name a folder such as neb/, or choose one frame.",
  );
  const { cell, name, symbols, masses } = molecule;
  if (!cell)
    throw new InputError(
      `${name ?? "The structure"} has no cell, which a POSCAR needs. Give it one, or write XYZ.`,
    );
  boxOf({ cell, pbc: [true, true, true], name });
  const starts = symbols.flatMap((symbol, atom) => (symbol === symbols[atom - 1] ? [] : [atom]));
  const elements = starts.map((atom) => symbols[atom]).join(" ");
  const selective = molecule.frozen.some(Boolean);
  const toScaled = inverse(cell);
  const momenta = molecule.columns.get("momenta");
  const velocities = momenta?.type === "R" && momenta.width === 3 ? rowsOfThree(momenta.values) : undefined;
  const lines = [
    molecule.title.replace(/\s+/g, " ").trim() || elements,
    "1.0",
    ...rowsOfThree(cell).map(formatRow),
    elements,
    starts.map((atom, k) => (starts[k + 1] ?? symbols.length) - atom).join(" "),
    ...(selective ? ["Selective dynamics"] : []),
    direct ? "Direct" : "Cartesian",
    ...rowsOfThree(molecule.positions).map(
      (position, atom) =>
        formatRow(direct ? rowTimes(position, toScaled) : position) +
        (selective ? formatFlags(molecule, cell, atom) : ""),
    ),
    ...(velocities
      ? ["", ...velocities.map((momentum, atom) => formatRow(times(momentum, units.fs / masses[atom])))]
      : []),
  ];
  return `${lines.join("\n")}\n`;
}
