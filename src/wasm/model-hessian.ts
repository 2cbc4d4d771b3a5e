// The terms of Lindh's model Hessian, as assembly/model-hessian/terms.ts lays them out.
import { type Arena, withArena } from "./arena.js";
import { PairSystem } from "./near-pairs.js";
import type { Box } from "./neighbours.js";
import type { Vec } from "./vec.js";

/** The doubles in the terms' header, and in each entry. */
const ENTRY = 4;

export interface LindhTerms {
  /** A view that lasts until the next `LindhSystem.build`. */
  terms: Float64Array;
  /** Σ stiffness·r² over the stretches, in eV. */
  strain: number;
  /** The least of any distance over its covalent distance, or 1. */
  closest: number;
}

/** Finds the terms of one list of atoms, wherever they stand. */
export class LindhSystem extends PairSystem {
  private capacity: number;

  /** @param still 1 for each atom that is wholly frozen. */
  constructor(radii: Float64Array, still: Uint8Array, periodic: number) {
    const widest = radii.reduce((a, b) => Math.max(a, b));
    const cutoff = 2 * withArena(({ kernels }) => kernels.termReach(widest));
    super({ cutoff, parameters: radii, types: still, typeCount: 1 }, periodic, () => 32 * radii.length);
    this.capacity = 16 * radii.length;
  }

  build(positions: Float64Array, basis: Box["basis"]): LindhTerms {
    const { arena, system, cell, result: links } = this;
    this.place(positions, basis);
    for (;;) {
      const out = arena.scoped(() => arena.vector(ENTRY * (1 + this.capacity)));
      const status = arena.kernels.buildLindh(
        out.pointer,
        this.capacity,
        system,
        this.positions.pointer,
        cell.pointer,
        links.pointer,
      );
      if (this.wantsRetry(status)) continue;
      const [entries, strain, closest] = out.data;
      if (entries <= this.capacity)
        return { terms: out.data.subarray(0, ENTRY * (1 + entries)), strain, closest };
      this.capacity = 2 * entries;
    }
  }
}

/** The stiffness of a bond of this length, in eV/Å². */
export function stretchConstant({ kernels }: Arena, distance: number): number {
  return kernels.stretchConstant(distance);
}

/** The matrix softest·I + Σ b·bᵀ of one set of terms at a time, on all the Cartesian coordinates. */
export class LindhMatrix {
  softest = 0;
  private terms: Vec;

  constructor(private readonly arena: Arena) {
    this.terms = arena.zeros(ENTRY);
  }

  /** It takes new memory if the terms have outgrown the old, so the arena must not be set back past this call. */
  set(terms: Float64Array, softest: number): void {
    if (terms.length > this.terms.length) this.terms = this.arena.vector(Math.ceil(1.2 * terms.length));
    this.terms.set(terms);
    this.softest = softest;
  }

  /** How many doubles an array of the terms' values holds. */
  get entries(): number {
    return this.terms.data[0];
  }

  /** Takes the rows of `source`, which were built for `origin`, to other positions in new memory, and writes their values. */
  moveFrom(source: LindhMatrix, origin: Vec, positions: Vec, values: Vec): void {
    const used = source.terms.part(0, ENTRY * (1 + source.entries));
    [this.terms, this.softest] = [this.arena.vector(used.length).copy(used), source.softest];
    values.kernels.moveTerms(
      values.pointer,
      this.terms.pointer,
      source.terms.pointer,
      origin.pointer,
      positions.pointer,
    );
  }

  /** values = B·x, where the matrix is softest·I + Bᵀ·B. */
  valuesOf(values: Vec, x: Vec): Vec {
    x.kernels.termsTimes(values.pointer, this.terms.pointer, x.pointer);
    return values;
  }

  /** out += Bᵀ·values. */
  addRows(out: Vec, values: Vec): Vec {
    out.kernels.addTerms(out.pointer, this.terms.pointer, values.pointer);
    return out;
  }

  /** out = matrix·x. */
  apply(out: Vec, x: Vec): Vec {
    x.kernels.applyLindh(out.pointer, x.pointer, x.length, this.terms.pointer, this.softest);
    return out;
  }

  /** x = matrix⁻¹·x where `mask` is 1, until the residual has fallen to `accuracy` of its first size. */
  solve(x: Vec, mask: Vec, accuracy: number): Vec {
    const { arena, terms, softest } = this;
    arena.scoped(() =>
      x.kernels.solveLindh(
        x.pointer,
        x.length,
        terms.pointer,
        softest,
        mask.pointer,
        accuracy,
        arena.reserve(24 * x.length),
      ),
    );
    return x;
  }

  /** Adds Σ b·bᵀ to the lower triangle of a square matrix. `columns` gives each coordinate's place in it, or −1. */
  addTo(matrix: Vec, columns: Int32Array): void {
    const { arena } = this;
    arena.scoped(() =>
      arena.kernels.assembleLindh(
        matrix.pointer,
        Math.sqrt(matrix.length),
        this.terms.pointer,
        arena.integers(columns),
      ),
    );
  }
}
