import type { Entry } from "../molecule/bio-assembly.js";
import { MAX_ATOMS, Molecule } from "../molecule/molecule.js";
import { type Sites, type Typed, blankLike, emptySites, mapSites } from "../molecule/sites.js";
import { InputError } from "../errors.js";
import { fillsCell } from "./crystal.js";
import type { Species } from "./element-label.js";

/** A model takes several kilobytes, however few its atoms. */
const MAX_MODELS = 50_000;

function grown<T extends Typed>(column: T): T {
  const larger = blankLike(column, 2 * column.length);
  larger.set(column);
  return larger;
}

/** Gathers the atoms of one model after another, in columns that are reused. */
export class ModelBuilder {
  count = 0;
  sites: Sites;
  private models = 0;
  private numbers: Uint8Array;
  private positions: Float64Array;
  private readonly isotopes = new Map<number, number>();

  constructor(
    expected: number,
    private readonly name: string | undefined,
  ) {
    const capacity = Math.min(MAX_ATOMS, Math.ceil(expected) + 16);
    this.sites = emptySites(capacity);
    this.numbers = new Uint8Array(capacity);
    this.positions = new Float64Array(3 * capacity);
  }

  /** Adds an atom, and returns its row of `sites`, which is blank, for the caller to fill. */
  add({ number, mass }: Species, x: number, y: number, z: number): number {
    if (this.count === MAX_ATOMS)
      throw new InputError(
        `${this.name ?? "The file"}: a model is over the limit of ${MAX_ATOMS} atoms. Split it.`,
      );
    if (this.count === this.numbers.length) {
      [this.sites, this.numbers, this.positions] = [
        mapSites(this.sites, grown),
        grown(this.numbers),
        grown(this.positions),
      ];
    }
    const atom = this.count++;
    this.numbers[atom] = number;
    this.positions[3 * atom] = x;
    this.positions[3 * atom + 1] = y;
    this.positions[3 * atom + 2] = z;
    if (mass) this.isotopes.set(atom, mass);
    return atom;
  }

  /** The model so far, without bonds. The next atom starts another. */
  finish(cell: number[] | undefined, entry: Entry): Molecule {
    const { count, name } = this;
    if (++this.models > MAX_MODELS)
      throw new InputError(`${name ?? "The file"}: it is over the limit of ${MAX_MODELS} models. Split it.`);
    const pbc = cell !== undefined && fillsCell(entry.spaceGroup);
    // A model that all but fills the columns takes them over, which spares a large file a copy.
    const whole = count > 0.9 * this.numbers.length;
    const init = {
      numbers: this.numbers.subarray(0, count),
      positions: this.positions.subarray(0, 3 * count),
      cell,
      pbc,
      name,
      bonds: [],
    };
    const molecule = new Molecule(init, whole);
    for (const [atom, mass] of this.isotopes) molecule.masses[atom] = mass;
    molecule.sites = mapSites(
      this.sites,
      (column) => (whole ? column.subarray(0, count) : column.slice(0, count)) as typeof column,
    );
    if (whole)
      [this.sites, this.numbers, this.positions] = [emptySites(16), new Uint8Array(16), new Float64Array(48)];
    else mapSites(this.sites, (column) => column.fill(0, 0, count) as typeof column);
    molecule.entry = entry;
    this.count = 0;
    this.isotopes.clear();
    this.sites.anisou.clear();
    return molecule;
  }
}
