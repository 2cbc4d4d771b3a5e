import { Arena } from "./arena.js";
import { type Box, LIST_FULL, PAIRS_FULL, growList, refusal } from "./neighbours.js";
import type { Vec } from "./vec.js";
import type { Exports } from "../generated/kernels-exports.js";

/** An interaction, fitted to one list of atoms. Its kernel documents the layout of `parameters`. */
export interface PairSetup {
  /** Whether the kernel sums densities, and so needs every pair a second time. */
  manyBody?: boolean;
  cutoff: number;
  parameters: ArrayLike<number>;
  /** Each atom's index into the parameters. */
  types: ArrayLike<number>;
  typeCount: number;
}

/** Kernels over the near pairs of one list of atoms, with the neighbour list that they keep from call to call. */
export class PairSystem {
  // Never a large spare arena, which a system that stays in use would keep alive.
  protected readonly arena = Arena.acquire(false);
  protected readonly system: number;
  protected readonly positions: Vec;
  protected readonly cell: Vec;
  /** For the kernel's own use. */
  protected readonly result: Vec;
  /** The list, and after it the pairs, lie at the top of the arena, where they can grow. */
  private readonly listStart: number;
  private pairsStart: number;
  private words: number;

  constructor(
    { manyBody = false, cutoff, parameters, types, typeCount }: PairSetup,
    periodic: number,
    results: (kernels: Exports) => number,
  ) {
    const { arena } = this;
    const { kernels } = arena;
    const atoms = types.length;
    this.positions = arena.vector(3 * atoms + 3).part(0, 3 * atoms);
    this.cell = arena.vector(9);
    this.result = arena.zeros(results(kernels));
    const block = arena.reserve(kernels.pairSystemBytes(atoms));
    this.system = kernels.pairSystemStart(
      block,
      manyBody,
      atoms,
      periodic,
      cutoff,
      arena.integers(types),
      typeCount,
      arena.copyOf(parameters).pointer,
    );
    this.listStart = arena.top;
    this.words = 96 * atoms + 4096;
    kernels.listStorage(kernels.pairSystemList(this.system), arena.reserve(4 * this.words), this.words);
    this.pairsStart = arena.top;
  }

  /** Copies a structure in, and tells whether its positions are finite. */
  protected place(positions: Float64Array, basis: Box["basis"]): boolean {
    this.cell.set(basis);
    return this.positions.set(positions).maxAbs() < Infinity;
  }

  /** Whether a kernel must be run again. It then has more room, so the arena's limit ends a loop over this. */
  protected wantsRetry(status: number, name?: string): boolean {
    if (status === 0) return false;
    if (status !== LIST_FULL && status !== PAIRS_FULL) throw refusal(status, name);
    const { arena, system } = this;
    const { kernels } = arena;
    kernels.pairSystemStorage(system, 0, 0);
    if (status === LIST_FULL) {
      arena.top = this.listStart;
      this.words = growList(arena, kernels.pairSystemList(system), this.words);
      this.pairsStart = arena.top;
    } else {
      arena.top = this.pairsStart;
      const capacity = Math.ceil(1.1 * kernels.pairsNeeded(system));
      kernels.pairSystemStorage(system, arena.reserve(kernels.pairSystemStorageBytes(capacity)), capacity);
    }
    return true;
  }

  release(): void {
    this.arena.release();
  }
}
