import { doubles } from "../checks.js";
import { SYMBOLS } from "./periodic-table.js";
import type { Molecule } from "./molecule.js";
import type { Chain, Residue } from "./residues.js";
import { type Vec3, pointAt } from "../math/vec3.js";

export interface Site {
  serial: number;
  /** The alternate location; empty if there is only one. */
  altLoc: string;
  occupancy: number;
  /** In Å². */
  bFactor: number;
  charge: number;
  /** Whether it is a HETATM. */
  hetero: boolean;
  segment: string;
}

/** A view of one atom of a molecule. It holds no data: reading and writing go to the molecule's arrays. */
export class Atom {
  /** @internal */
  constructor(
    readonly molecule: Molecule,
    readonly index: number,
  ) {}

  get atomicNumber(): number {
    return this.molecule.numbers[this.index];
  }

  get symbol(): string {
    return SYMBOLS[this.atomicNumber];
  }

  /** In amu. */
  get mass(): number {
    return this.molecule.masses[this.index];
  }

  /** A copy of x, y and z, in Å. Assign to it to move the atom. */
  get position(): Vec3 {
    return pointAt(this.molecule.positions, this.index);
  }

  set position(value: ArrayLike<number>) {
    this.molecule.positions.set(doubles(value, `The position of ${this}`, 3), 3 * this.index);
  }

  /** Whether all three coordinates are frozen. `Molecule.frozen` has one flag a coordinate. */
  get frozen(): boolean {
    return pointAt(this.molecule.frozen, this.index).every(Boolean);
  }

  set frozen(value: boolean) {
    this.molecule.frozen.fill(Number(value), 3 * this.index, 3 * this.index + 3);
  }

  /** As in a PDB file: CA, OXT. */
  get name(): string {
    return this.molecule.labelled.name.get(this.index);
  }

  set name(value: string) {
    this.molecule.labelled.name.set(this.index, String(value));
  }

  get residue(): Residue {
    const { residues, residueOf } = this.molecule.hierarchy;
    return residues[residueOf[this.index]];
  }

  get chain(): Chain {
    return this.residue.chain;
  }

  /** A copy of the other fields of its PDB record. */
  get site(): Site {
    const { index } = this;
    const { serial, altLoc, occupancy, bFactor, charge, hetero, segment } = this.molecule.labelled;
    return {
      serial: serial[index],
      altLoc: altLoc.get(index),
      occupancy: occupancy[index],
      bFactor: bFactor[index],
      charge: charge[index],
      hetero: hetero[index] === 1,
      segment: segment.get(index),
    };
  }

  get bondedAtoms(): Atom[] {
    return this.molecule.bondTable.neighbours(this.index).map((index) => this.molecule.atomAt(index));
  }

  /** The symbol and the index, as messages give them: `C3`. */
  toString(): string {
    return `${this.symbol}${this.index}`;
  }
}
