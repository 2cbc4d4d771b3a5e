// Between a molecule and the protocol's atomic units, in the frame that a client needs.
import { uprightCell } from "../../formats/crystal.js";
import { lammpsBox } from "../../formats/lammps/box.js";
import { transformed } from "../../geometry/superpose.js";
import { IDENTITY, type Mat3, determinant, inverse, product, rowTimes, transpose } from "../../math/mat3.js";
import { length, plus, pointAt } from "../../math/vec3.js";
import { boxOf } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { Evaluation } from "../../potentials/potential.js";
import type { Frame } from "./frames.js";
import type { Reply, Request } from "./wire.js";

/** A structure as a client gets it, in Å. */
interface Placed {
  cell: Mat3;
  positions: Float64Array;
  turn: Mat3;
}

export interface Translation {
  request: Request;
  read(reply: Reply): Evaluation;
}

/** The protocol always sends a cell. Along an axis that has no vector, it gets one of this length, in Å. */
const EMPTY_AXIS = 100;
/** The least room between the atoms and the ends of an open axis, for LAMMPS, in Å. */
const MARGIN = 10;

function cellOf(molecule: Molecule): Float64Array {
  if (molecule.cell && Math.abs(determinant(molecule.cell)) > 1e-8) return molecule.cell;
  return Float64Array.from(
    boxOf(molecule).basis,
    (value, k) => value * (molecule.pbc[Math.floor(k / 3)] ? 1 : EMPTY_AXIS),
  );
}

/** LAMMPS puts its box from −L/2 to L/2, and loses atoms outside it. Along open axes the box grows, and no atom moves. */
function placedForLammps(molecule: Molecule): Placed {
  const [{ cell, turn }, { pbc }] = [lammpsBox(molecule), molecule];
  const positions = transformed(molecule.positions, turn);
  for (const axis of [0, 1, 2].filter((axis) => !pbc[axis])) {
    const reach = positions.reduce(
      (most, value, k) => (k % 3 === axis ? Math.max(most, Math.abs(value)) : most),
      0,
    );
    cell[4 * axis] = Math.max(
      length(pointAt(cellOf(molecule), axis)),
      2 * MARGIN * Math.ceil(reach / MARGIN + 1),
    );
  }
  const [toScaled, diagonal] = [inverse(cell), [cell[0], cell[4], cell[8]]];
  for (let atom = 0; atom < molecule.atomCount; atom++) {
    const position = pointAt(positions, atom);
    const images = rowTimes(plus(position, diagonal, 0.5), toScaled).map((value, axis) =>
      pbc[axis] ? Math.floor(value) : 0,
    );
    positions.set(plus(position, rowTimes(images, cell), -1), 3 * atom);
  }
  return { cell, positions, turn };
}

function placed(molecule: Molecule, frame: Frame): Placed {
  if (frame === "lammps") return placedForLammps(molecule);
  const own = cellOf(molecule);
  const cell = frame === "upright" ? uprightCell(own) : undefined;
  const turn = cell ? product(inverse(own), cell) : IDENTITY;
  return { cell: cell ?? own, turn, positions: transformed(molecule.positions, turn) };
}

/** What to send for a molecule, and how to read the reply. */
export function translate(molecule: Molecule, frame: Frame): Translation {
  const { cell, positions, turn } = placed(molecule, frame);
  const request = {
    cell: transpose(cell).map((value) => value / units.bohr),
    positions: positions.map((value) => value / units.bohr),
  };
  const read = ({ energy, forces, virial }: Reply) => {
    // Some clients fill only one triangle of the virial. All zeros mean that the client works out none.
    const full = virial.map((value, k) => value || virial[3 * (k % 3) + Math.floor(k / 3)]);
    const stress = Float64Array.from(
      product(turn, product(full, transpose(turn))),
      (value) => (-value * units.hartree) / Math.abs(determinant(cell)),
    );
    return {
      energy: energy * units.hartree,
      forces: transformed(
        forces,
        transpose(turn).map((value) => (value * units.hartree) / units.bohr),
      ),
      ...(molecule.pbc.every(Boolean) && virial.some(Boolean) && { stress }),
    };
  };
  return { request, read };
}
