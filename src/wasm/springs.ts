// Networks of springs, as assembly/springs/network.ts lays them out.
import { type Arena, withArena } from "./arena.js";
import { Field } from "./field.js";
import type { Box } from "./neighbours.js";
import type { Vec } from "./vec.js";

/** The doubles in a network's header, and in each entry. */
const ENTRY = 4;

export interface Springs {
  /** A view that lasts until the next `SpringField.build`. */
  network: Float64Array;
  /** Σ stiffness·r² over the stretches, in eV. */
  strain: number;
  /** The least of any distance over its covalent distance, or 1. */
  closest: number;
}

/** Puts springs between one list of atoms, wherever they stand. */
export class SpringField extends Field {
  private capacity: number;

  /** @param still 1 for each atom that is wholly frozen. */
  constructor(radii: Float64Array, still: Uint8Array, periodic: number) {
    const widest = radii.reduce((a, b) => Math.max(a, b));
    const cutoff = 2 * withArena(({ kernels }) => kernels.springReach(widest));
    super(
      { kind: "springs", cutoff, parameters: radii, types: still, typeCount: 1 },
      periodic,
      32 * radii.length,
    );
    this.capacity = 16 * radii.length;
  }

  build(positions: Float64Array, basis: Box["basis"]): Springs {
    const { arena, field, cell, result: links } = this;
    this.place(positions, basis);
    for (;;) {
      const out = arena.scoped(() => arena.vector(ENTRY * (1 + this.capacity)));
      const status = arena.kernels.buildSprings(
        out.pointer,
        this.capacity,
        field,
        this.positions.pointer,
        cell.pointer,
        links.pointer,
      );
      if (this.wantsRetry(status)) continue;
      const [entries, strain, closest] = out.data;
      if (entries <= this.capacity)
        return { network: out.data.subarray(0, ENTRY * (1 + entries)), strain, closest };
      this.capacity = 2 * entries;
    }
  }
}

/** The stiffness of a bond of this length, in eV/Å². */
export function stretchConstant({ kernels }: Arena, distance: number): number {
  return kernels.stretchConstant(distance);
}

/** The matrix softest·I + Σ b·bᵀ of one network at a time, on all the Cartesian coordinates. */
export class SpringMatrix {
  softest = 0;
  private network: Vec;

  constructor(private readonly arena: Arena) {
    this.network = arena.zeros(ENTRY);
  }

  /** It takes new memory if the network has outgrown the old, so the arena must not be set back past this call. */
  set(network: Float64Array, softest: number): void {
    if (network.length > this.network.length)
      this.network = this.arena.vector(Math.ceil(1.2 * network.length));
    this.network.set(network);
    this.softest = softest;
  }

  /** out = matrix·x. */
  apply(out: Vec, x: Vec): Vec {
    x.kernels.applySprings(out.pointer, x.pointer, x.length, this.network.pointer, this.softest);
    return out;
  }

  /** x = matrix⁻¹·x where `mask` is 1, until the residual has fallen to `accuracy` of its first size. */
  solve(x: Vec, mask: Vec, accuracy: number): Vec {
    const { arena, network, softest } = this;
    arena.scoped(() =>
      x.kernels.solveSprings(
        x.pointer,
        x.length,
        network.pointer,
        softest,
        mask.pointer,
        accuracy,
        arena.reserve(24 * x.length),
      ),
    );
    return x;
  }

  /** Adds Σ b·bᵀ to a square matrix. `columns` gives each coordinate's place in it, or −1. */
  addTo(matrix: Vec, columns: Int32Array): void {
    const { arena } = this;
    arena.scoped(() =>
      arena.kernels.assembleSprings(
        matrix.pointer,
        Math.sqrt(matrix.length),
        this.network.pointer,
        arena.integers(columns),
      ),
    );
  }
}
