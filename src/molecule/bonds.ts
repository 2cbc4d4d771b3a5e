import { positive, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import type { Atom } from "./atom.js";
import type { Molecule } from "./molecule.js";

/** A bond, or two atoms or indices with an optional order. */
export type BondSpec = Bond | readonly [a1: Atom | number, a2: Atom | number, order?: number];

/** A view of one bond of a molecule. Make one with `molecule.addBond`. */
export class Bond {
  /** @internal */
  constructor(
    readonly a1: Atom,
    readonly a2: Atom,
    private readonly table: BondTable,
    private readonly index: number,
  ) {}

  get order(): number {
    return this.table.orders[this.index];
  }

  set order(value: number) {
    this.table.orders[this.index] = positive(value, `The order of the bond ${this}`);
  }

  toString(): string {
    return `${this.a1}–${this.a2}`;
  }
}

/** A molecule's bonds in columns. Each atom's bonds are a linked list, so that adding one takes constant time. */
export class BondTable {
  /** The two atoms of bond k are ends[2k] and ends[2k + 1]. */
  ends: number[] = [];
  orders: number[] = [];
  /** The bonds whose first atom gives both electrons to the second. Each has the order 1. */
  dative = new Set<number>();
  /** For each atom its latest end, and for each end the same atom's end before it; each plus 1, and 0 for none. */
  private latest: Int32Array;
  private earlier: number[] = [];
  private views: Bond[] = [];
  private listed: readonly Bond[] | undefined;

  constructor(private readonly molecule: Molecule) {
    this.latest = new Int32Array(molecule.atomCount);
  }

  /** The index of the bond between two atoms, or −1. */
  find(i: number, j: number): number {
    for (let end = this.latest[i] - 1; end >= 0; end = this.earlier[end] - 1)
      if (this.ends[end ^ 1] === j) return end >> 1;
    return -1;
  }

  neighbours(atom: number): number[] {
    const found = [];
    for (let end = this.latest[atom] - 1; end >= 0; end = this.earlier[end] - 1)
      found.push(this.ends[end ^ 1]);
    return found.reverse();
  }

  /** Adds a bond, or sets its order. Returns its index. */
  add(i: number, j: number, order: number): number {
    let index = this.find(i, j);
    if (index < 0) {
      index = this.orders.length;
      this.ends.push(i, j);
      this.earlier.push(this.latest[i], this.latest[j]);
      this.latest[i] = 2 * index + 1;
      this.latest[j] = 2 * index + 2;
      this.listed = undefined;
    }
    this.orders[index] = order;
    return index;
  }

  addChecked(bond: BondSpec): number {
    const [a1, a2, order = 1] = bond instanceof Bond ? [bond.a1.index, bond.a2.index, bond.order] : bond;
    const [i, j] = [a1, a2].map((atom) => {
      if (typeof atom === "number")
        return wholeNumber(atom, "The index of a bonded atom", 0, this.molecule.atomCount - 1);
      if (atom?.molecule === this.molecule) return atom.index;
      throw new InputError(
        `${atom?.molecule ? atom : show(atom)} is no atom of this molecule, so it cannot be bonded here.`,
      );
    });
    if (i === j) throw new InputError(`${this.molecule.atomAt(i)} cannot be bonded to itself.`);
    return this.add(i, j, positive(order, "The order of a bond"));
  }

  bondAt(index: number): Bond {
    const { molecule, ends } = this;
    return (this.views[index] ??= new Bond(
      molecule.atomAt(ends[2 * index]),
      molecule.atomAt(ends[2 * index + 1]),
      this,
      index,
    ));
  }

  /** Frozen, since pushing onto it would bond nothing. */
  list(): readonly Bond[] {
    return (this.listed ??= Object.freeze(this.orders.map((_, index) => this.bondAt(index))));
  }

  copyFor(molecule: Molecule): BondTable {
    const copy = new BondTable(molecule);
    [copy.ends, copy.orders, copy.earlier, copy.latest] = [
      this.ends.slice(),
      this.orders.slice(),
      this.earlier.slice(),
      this.latest.slice(),
    ];
    copy.dative = new Set(this.dative);
    return copy;
  }
}
