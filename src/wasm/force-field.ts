import { Arena, withArena } from "./arena.js";
import { type Box, LIST_FULL, PAIRS_FULL, growList, refusal } from "./neighbours.js";
import type { Vec } from "./vec.js";

const KINDS = { lj: 0, morse: 1, emt: 2, eam: 3 };

/** A built-in potential, fitted to one list of atoms. Its kernel documents the layout of `parameters`. */
export interface FieldSetup {
  kind: keyof typeof KINDS;
  cutoff: number;
  parameters: ArrayLike<number>;
  /** Each atom's index into the parameters. */
  types: ArrayLike<number>;
  typeCount: number;
}

/** The force kernels on one list of atoms, with the neighbour list that they keep from call to call. */
export class ForceField {
  // Never a large spare arena, which a field that stays in use would keep alive.
  private readonly arena = Arena.acquire(false);
  private readonly field: number;
  private readonly positions: Vec;
  private readonly cell: Vec;
  private readonly result: Vec;
  /** The list, and after it the pairs, lie at the top of the arena, where they can grow. */
  private readonly listStart: number;
  private pairsStart: number;
  private words: number;

  constructor({ kind, cutoff, parameters, types, typeCount }: FieldSetup, periodic: number) {
    const { arena } = this;
    const { kernels } = arena;
    const atoms = types.length;
    this.positions = arena.vector(3 * atoms);
    this.cell = arena.vector(9);
    this.result = arena.zeros(10 + 3 * atoms);
    const block = arena.reserve(kernels.fieldBytes(atoms));
    this.field = kernels.fieldStart(
      block,
      KINDS[kind],
      atoms,
      periodic,
      cutoff,
      arena.integers(types),
      typeCount,
      arena.copyOf(parameters).pointer,
    );
    this.listStart = arena.top;
    this.words = 96 * atoms + 4096;
    kernels.listStorage(kernels.fieldList(this.field), arena.reserve(4 * this.words), this.words);
    this.pairsStart = arena.top;
  }

  /** The energy, nine elements of stress and the forces, in a view that lasts until the next call. Undefined if a number is not finite. */
  evaluate(positions: Float64Array, basis: Box["basis"]): Float64Array | undefined {
    const { kernels } = this.arena;
    if (!(this.positions.set(positions).maxAbs() < Infinity)) return undefined;
    this.cell.set(basis);
    // Each retry gives more room, so the arena's limit ends this loop.
    for (;;) {
      const status = kernels.fieldEvaluate(
        this.result.pointer,
        this.field,
        this.positions.pointer,
        this.cell.pointer,
      );
      if (status === 0) return this.result.maxAbs() < Infinity ? this.result.data : undefined;
      if (status !== LIST_FULL && status !== PAIRS_FULL) throw refusal(status);
      this.makeRoom(status);
    }
  }

  private makeRoom(status: number): void {
    const { arena, field } = this;
    const { kernels } = arena;
    kernels.fieldStorage(field, 0, 0);
    if (status === LIST_FULL) {
      arena.top = this.listStart;
      this.words = growList(arena, kernels.fieldList(field), this.words);
      this.pairsStart = arena.top;
    } else {
      arena.top = this.pairsStart;
      const capacity = Math.ceil(1.1 * kernels.pairsNeeded(field));
      kernels.fieldStorage(field, arena.reserve(56 * capacity + 64), capacity);
    }
  }

  release(): void {
    this.arena.release();
  }
}

/** The Müller–Brown energy at (x, y), and the force in three dimensions. */
export function muellerBrownAt(x: number, y: number): { energy: number; forces: Float64Array } {
  return withArena((arena) => {
    const force = arena.zeros(3);
    return { energy: arena.kernels.muellerBrown(force.pointer, x, y), forces: force.toArray() };
  });
}
