import { InputError } from "../errors.js";
import { type Arena, withArena } from "./arena.js";

export const LIST_FULL = 1;
export const PAIRS_FULL = 2;

const REFUSALS: Record<number, string> = {
  3: "an atom has too many neighbours within the cutoff (the limit is 32,767). Is the cell tiny, or the unit not Å? If not, shorten the cutoff.",
  4: "an atom lies too far away: over 900 cells, or 1e9 cutoffs, from the origin. Check its coordinates and the cell.",
  5: "the cell is singular: its vectors span no volume. Give three independent vectors.",
};

/** A cell whose rows along open axes complete the basis, and one bit for each periodic axis. */
export interface Box {
  basis: ArrayLike<number>;
  periodic: number;
  /** What messages call its structure. */
  name?: string;
}

/** The error for a status of the neighbour search. */
export function refusal(status: number, name = "The structure"): InputError {
  return new InputError(`${name}: ${REFUSALS[status]}`);
}

/** Gives a list new room at the top of the arena: what it asked for, and at least twice what it had. */
export function growList(arena: Arena, list: number, words: number): number {
  const capacity = Math.ceil(Math.max(2 * words, 1.1 * arena.kernels.listNeeded(list)));
  arena.kernels.listStorage(list, arena.reserve(4 * capacity), capacity);
  return capacity;
}

/**
 * Every pair, once, that is closer than the sum of its reaches. Each is five integers: i, j, and the whole cell
 * vectors to add to j. The time is linear in the atoms.
 */
export function findPairs(positions: Float64Array, reach: Float64Array, box: Box): Int32Array {
  return withArena((arena) => {
    const { kernels } = arena;
    const atoms = reach.length;
    const input = [box.basis, positions, reach].map((values) => arena.copyOf(values).pointer);
    const list = kernels.listStart(
      arena.reserve(kernels.listBytes(atoms)),
      atoms,
      box.periodic,
      0,
      input[0],
      input[1],
      input[2],
    );
    const top = arena.top;
    let words = 8 * atoms + 256;
    kernels.listStorage(list, arena.reserve(4 * words), words);
    // The room doubles each time, so the arena's limit ends this loop.
    for (let status = kernels.buildList(list); status !== 0; status = kernels.buildList(list)) {
      if (status !== LIST_FULL) throw refusal(status, box.name);
      arena.top = top;
      words = growList(arena, list, words);
    }
    const length = 5 * kernels.listPairCount(list);
    const pairs = arena.reserve(4 * length);
    kernels.flattenList(pairs, list);
    return arena.integerView(pairs, length).slice();
  });
}
