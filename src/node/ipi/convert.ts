// Between a molecule and the protocol's atomic units.
import { uprightCell } from "../../formats/crystal.js";
import { transformed } from "../../geometry/superpose.js";
import { boxOf } from "../../molecule/cell.js";
import { IDENTITY, determinant, inverse, product, transpose } from "../../math/mat3.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { Evaluation } from "../../potentials/potential.js";
import type { Reply, Request } from "./client.js";

/** The protocol always sends a cell. Along an axis that has no vector, it gets one of this length, in Å. */
const EMPTY_AXIS = 100;

function cellOf(molecule: Molecule): Float64Array {
  if (molecule.cell && Math.abs(determinant(molecule.cell)) > 1e-8) return molecule.cell;
  return Float64Array.from(
    boxOf(molecule).basis,
    (value, k) => value * (molecule.pbc[Math.floor(k / 3)] ? 1 : EMPTY_AXIS),
  );
}

/** What to send for a molecule, and how to read the reply. */
export function translate(molecule: Molecule): { request: Request; read(reply: Reply): Evaluation } {
  const own = cellOf(molecule);
  // LAMMPS takes only a cell with a along x and b in the xy plane, so the structure is turned that way, and back.
  const cell = uprightCell(own) ?? own;
  const turn = cell === own ? IDENTITY : product(inverse(own), cell);
  const columns = transpose(cell).map((value) => value / units.bohr);
  const request = {
    cell: columns,
    inverse: inverse(columns),
    positions: transformed(
      molecule.positions,
      turn.map((value) => value / units.bohr),
    ),
  };
  const read = ({ energy, forces, virial }: Reply) => {
    // Some clients fill only one triangle of the virial. All zeros mean that the client works out none.
    const full = virial.map((value, k) => value || virial[3 * (k % 3) + Math.floor(k / 3)]);
    const stress = Float64Array.from(
      product(turn, product(full, transpose(turn))),
      (value) => (-value * units.hartree) / Math.abs(determinant(own)),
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
