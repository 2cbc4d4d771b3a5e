import { perceiveBonds } from "./perceive.js";
import { type Numbers, doubles, isList, knownOptions, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { Atom } from "./atom.js";
import type { BioAssembly, Entry } from "./bio-assembly.js";
import { type Bond, type BondSpec, BondTable } from "./bonds.js";
import { type Periodicity, boxOf } from "./cell.js";
import { MASSES, SYMBOLS, atomicNumber } from "./periodic-table.js";
import { type Chain, type Hierarchy, type Residue, buildHierarchy } from "./residues.js";
import { type Sites, defaultSites, mapSites } from "./sites.js";

export const MAX_ATOMS = 10_000_000;

/** Data with `width` values an atom, in the types of extended XYZ: real, integer, logical (0 or 1) or text. */
export type Column =
  | { type: "R" | "I" | "L"; width: number; values: Float64Array }
  | { type: "S"; width: number; values: string[] };

export type InfoValue = string | number | boolean | number[] | number[][] | string[] | boolean[];

/** The types of what higher layers hang on a molecule. Each adds its own here, so that none is imported. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Attachments {}

export interface MoleculeInit {
  /** Element symbols. Give these or `numbers`. */
  symbols?: readonly string[];
  numbers?: ArrayLike<number>;
  /** In Å: flat, or one row an atom. */
  positions: Numbers;
  /** In amu. The default is the standard atomic weights. */
  masses?: ArrayLike<number>;
  /** Three vectors as rows, in Å. */
  cell?: Numbers;
  /** The default is periodic on all axes if there is a cell. */
  pbc?: boolean | readonly boolean[];
  /** The indices of the atoms that never move. */
  frozenAtoms?: Iterable<number>;
  /** Pairs of indices, each with an optional order. The default is to find the bonds when they are first used. */
  bonds?: Iterable<BondSpec>;
  /** What messages call this structure. */
  name?: string;
}

const INIT_KEYS = [
  "symbols",
  "numbers",
  "positions",
  "masses",
  "cell",
  "pbc",
  "frozenAtoms",
  "bonds",
  "name",
];

function elementsOf({ symbols, numbers }: MoleculeInit): Uint8Array {
  const given = symbols ?? numbers;
  if (!isList(given))
    throw new InputError(
      'A molecule needs an array of symbols, such as ["O", "H", "H"], or of atomic numbers.',
    );
  const elements = new Uint8Array(wholeNumber(given.length, "The number of atoms", 1, MAX_ATOMS));
  for (let i = 0; i < elements.length; i++) {
    const element = given[i];
    const number = typeof element === "string" ? atomicNumber(element) : element;
    if (number === undefined || SYMBOLS[number] === undefined) {
      throw new InputError(
        `Atom ${i} is ${show(element)}, which is no element. Use a symbol such as "Cu", or its number.`,
      );
    }
    elements[i] = number;
  }
  return elements;
}

/** A molecule, surface or crystal. */
export class Molecule {
  /** Atomic numbers. */
  readonly numbers: Uint8Array;
  /** In amu. */
  readonly masses: Float64Array;
  /** One flag a coordinate, laid out as `positions`. A coordinate whose flag is 1 never moves. */
  readonly frozen: Uint8Array;
  /** What messages call this structure; a reader sets it to the file's name. */
  name: string | undefined;
  /** A file's free-text comment. */
  title = "";
  /** Values for the whole structure, such as the `energy` of a frame. */
  readonly info = new Map<string, InfoValue>();
  /** Further values for each atom, such as `forces` and `momenta`. */
  readonly columns = new Map<string, Column>();
  /** What `shakePositions`, `relax` and `runDynamics` hold fixed. */
  constraints: Attachments["constraint"][] = [];
  /** The potential that `birkhoff/geometricmd` uses, and that the solvers use when they are given none. */
  potential: Attachments["potential"] | undefined;

  /** @internal */
  sites: Sites | undefined;
  /** @internal */
  entry: Entry | undefined;
  /** @internal The structure whose bonds this one takes on first use, instead of finding its own. */
  bondSource: Molecule | undefined;

  private grouped: Hierarchy | undefined;
  private readonly coordinates: Float64Array;
  private lattice: Float64Array | undefined;
  private periodic: Periodicity = [false, false, false];
  private views: Atom[] = [];
  private allViewed = false;
  private table: BondTable | undefined;

  /** @throws InputError for an unknown element, a wrong length, a number that is not finite or a singular cell. */
  constructor(init: MoleculeInit);
  /** @internal With `adopt`, typed arrays of positions and of sound atomic numbers become the molecule's own. */
  constructor(init: MoleculeInit, adopt: boolean);
  constructor(init: MoleculeInit, adopt = false) {
    knownOptions(init, "Molecule", INIT_KEYS);
    this.name = init.name;
    const numbers = (this.numbers =
      adopt === true && init.numbers instanceof Uint8Array && init.numbers.length > 0
        ? init.numbers
        : elementsOf(init));
    const count = numbers.length;
    const positions = doubles(init.positions, `positions (for ${count} atoms)`, 3 * count);
    this.coordinates = positions === init.positions && adopt !== true ? positions.slice() : positions;
    const masses = (this.masses = init.masses
      ? doubles(init.masses, "masses", count).slice()
      : new Float64Array(count));
    if (!init.masses) for (let i = 0; i < count; i++) masses[i] = MASSES[numbers[i]];
    this.frozen = new Uint8Array(3 * count);
    for (const index of init.frozenAtoms ?? []) {
      wholeNumber(index, "The index of a frozen atom", 0, count - 1);
      this.frozen.fill(1, 3 * index, 3 * index + 3);
    }
    this.cell = init.cell;
    this.pbc = init.pbc ?? init.cell !== undefined;
    boxOf(this);
    if (init.bonds) this.bonds = init.bonds;
  }

  get atomCount(): number {
    return this.numbers.length;
  }

  get symbols(): string[] {
    return Array.from(this.numbers, (number) => SYMBOLS[number]);
  }

  /** x, y and z of each atom in turn, in Å. Write into it, or assign to copy values in. */
  get positions(): Float64Array {
    return this.coordinates;
  }

  set positions(values: Numbers) {
    this.coordinates.set(doubles(values, `positions (for ${this.atomCount} atoms)`, this.coordinates.length));
  }

  /** Three vectors as rows, in Å. Changing it moves no atom, and does not change `pbc`. */
  get cell(): Float64Array | undefined {
    return this.lattice;
  }

  set cell(values: Numbers | undefined) {
    const cell = values === undefined ? undefined : doubles(values, "The cell", 9);
    this.lattice = cell === values ? cell?.slice() : cell;
  }

  /** Whether the structure repeats along each cell vector. */
  get pbc(): Periodicity {
    return this.periodic;
  }

  set pbc(value: boolean | readonly boolean[]) {
    const axes = typeof value === "boolean" ? [value, value, value] : value;
    if (!isList(axes) || axes.length !== 3)
      throw new InputError(`pbc must be one boolean or three, but it is ${show(value)}.`);
    this.periodic = [Boolean(axes[0]), Boolean(axes[1]), Boolean(axes[2])];
  }

  get atoms(): readonly Atom[] {
    if (!this.allViewed) this.views = Array.from(this.numbers, (_, index) => this.atomAt(index));
    this.allViewed = true;
    return this.views;
  }

  /** @internal One atom, without making a view of all the others. */
  atomAt(index: number): Atom {
    return (this.views[index] ??= new Atom(this, index));
  }

  /** @internal */
  get bondTable(): BondTable {
    return (this.table ??= this.bondSource?.bondTable.copyFor(this) ?? perceiveBonds(this));
  }

  /** @internal The bonds, if they have been given or found. */
  get knownBonds(): BondTable | undefined {
    return this.table;
  }

  /** Unless they were given, they are found by `findBonds` on first use, and then kept. Assign to replace them. */
  get bonds(): readonly Bond[] {
    return this.bondTable.list();
  }

  set bonds(bonds: Iterable<BondSpec>) {
    const table = new BondTable(this);
    for (const bond of bonds) table.addChecked(bond);
    this.table = table;
  }

  /** Adds a bond between two atoms or indices, or changes its order if they are bonded. */
  addBond(a1: Atom | number, a2: Atom | number, order = 1): Bond {
    return this.bondTable.bondAt(this.bondTable.addChecked([a1, a2, order]));
  }

  /** Replaces the bonds by single ones between all atoms within `tolerance` Å of the sum of their covalent radii. */
  findBonds(options: { tolerance?: number } = {}): readonly Bond[] {
    knownOptions(options, "findBonds", ["tolerance"]);
    this.table = perceiveBonds(this, options.tolerance);
    return this.bonds;
  }

  /** @internal The sites, which a molecule from another format is given on first use. */
  get labelled(): Sites {
    return (this.sites ??= defaultSites(this.symbols));
  }

  /** @internal */
  get hierarchy(): Hierarchy {
    return (this.grouped ??= buildHierarchy(this, this.labelled));
  }

  /** A molecule that came without any is one residue, UNL, of one chain. */
  get residues(): readonly Residue[] {
    return this.hierarchy.residues;
  }

  get chains(): readonly Chain[] {
    return this.hierarchy.chains;
  }

  /** The biological assemblies that its file describes, by identifier. */
  get assemblies(): Readonly<Record<string, BioAssembly>> {
    return this.entry?.assemblies ?? {};
  }

  /** An independent copy. */
  copy(): Molecule {
    const { numbers, positions, masses, cell, pbc, name } = this;
    const copy = new Molecule({ numbers, positions, masses, cell, pbc, name });
    copy.frozen.set(this.frozen);
    copy.title = this.title;
    copy.potential = this.potential;
    for (const [key, value] of this.info)
      copy.info.set(key, Array.isArray(value) ? structuredClone(value) : value);
    for (const [key, column] of this.columns)
      copy.columns.set(key, { ...column, values: column.values.slice() } as Column);
    copy.sites = this.sites && mapSites(this.sites, (column) => column.slice() as typeof column);
    copy.entry = this.entry;
    copy.bondSource = this.bondSource;
    copy.table = this.table?.copyFor(copy);
    copy.constraints = this.constraints.map((constraint) => constraint.copyFor(copy));
    return copy;
  }
}

/** The column for a POSCAR's flags where they free an atom along oblique directions, which `frozen` cannot say. */
export const OBLIQUE_FLAGS = "selective_dynamics";
