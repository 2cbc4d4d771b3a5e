// The shells and functions of one list of atoms, and the layout of GFN2's variables.
//
// The moments are one vector: the charge of each shell, and then for each atom its dipole and xx, yy, xy, xz and yz of
// its quadrupole. A vector of potentials holds the energy's derivative by each of those.
import { bytes, getInt, setInt } from "../../memory";
import { allocate, create, padded } from "../allocate";
import { Species, Tables } from "./tables";

/** An atom's multipoles, and with the overlap the operators that have integrals. */
export const MULTIPOLES = 8;
export const OPERATORS = 9;
const MAX_SHELLS = 3;


@unmanaged
export class Basis {
  tables: Tables;
  shells: i32;
  functions: i32;
  momentCount: i32;
  /** Of a matrix over the shells. */
  shellStride: i32;
  private firstShells: usize;
  private firstFunctions: usize;

  static create(tables: Tables): Basis {
    const basis = create<Basis>();
    const atoms = tables.atomCount;
    basis.tables = tables;
    basis.firstShells = allocate(4 * (atoms + 1));
    basis.firstFunctions = allocate(4 * (MAX_SHELLS * atoms + 1));
    for (let atom = 0; atom < atoms; atom++) {
      const species = basis.speciesOf(atom);
      for (let k = 0; k < species.shellCount; k++) {
        basis.functions += i32(species.shell(k).functions);
        setInt(basis.firstFunctions, ++basis.shells, basis.functions);
      }
      setInt(basis.firstShells, atom + 1, basis.shells);
    }
    basis.momentCount = basis.shells + MULTIPOLES * atoms;
    basis.shellStride = padded(basis.shells);
    return basis;
  }


  @inline
  speciesOf(atom: i32): Species {
    return this.tables.species.elementOf(atom);
  }

  /** The shells of an atom run from its own first to the next one's, and so do the functions of a shell. */
  @inline
  firstShell(atom: i32): i32 {
    return getInt(this.firstShells, atom);
  }


  @inline
  firstFunction(shell: i32): i32 {
    return getInt(this.firstFunctions, shell);
  }


  @inline
  shellRow(matrix: usize, shell: i32): usize {
    return matrix + bytes(shell * this.shellStride);
  }


  @inline
  multipolesOf(vector: usize, atom: i32): usize {
    return vector + bytes(this.shells + MULTIPOLES * atom);
  }
}
